#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "prove/linear/bend.hpp"

namespace proviso::proof::arithmetic {

/// Goes on where LinearSearch meets a bend. A solution outside the curve is cut off by a tangent.
/// For one inside, the operand's range is split, and the piece with the solution gets its secant.
/// Each line that the proof uses is a lemma at its head.
class CurveSearch : public LinearSearch {
 public:
  /// `bends` are the goal's.
  CurveSearch(Search& search, const Goal& goal, std::vector<Bend> bends, std::int64_t work,
              std::int64_t unbounded_work);

  /// As settle, with a counterexample only if it is confirmed.
  Outcome decide();

 protected:
  void assume_first_lines();
  /// Assumes a tangent for each bend that the point is plainly outside of. Tells whether any is
  /// new.
  bool assume_tangents(const std::vector<double>& point);
  /// A lemma, not yet assumed, that cuts off a point with a nonlinear flaw.
  std::optional<Id> line_against(const Flaw& flaw, const std::vector<double>& point);

 private:
  /// A bend at a solution: u, what stands for f(u), and by how much the term is too high.
  struct Reading {
    double place = 0;
    double height = 0;
    double excess = 0;
  };
  /// The givens for a bend's a, q and q*f(u).
  struct Terms {
    Id above;
    Id scale;
    Id whole;
  };

  bool tighten(const Finding& finding) override;
  SharedPlan refine(const Finding& finding) override;
  Derivation proof_of_lemma(Id id) override;
  [[nodiscard]] Signs required_signs(Id id) const override;

  [[nodiscard]] Reading reading_of(std::size_t bend, const std::vector<double>& point) const;
  [[nodiscard]] std::size_t culprit_of(const Flaw& flaw, const std::vector<double>& point) const;
  Id lemma_of(std::size_t bend, const Border& border);
  /// The columns of the facts that have no slack, if no fact has cases.
  [[nodiscard]] std::set<int> pressing_columns(const std::vector<double>& point) const;

  void find_definitions();
  void look_inside(double room);
  void try_exact_point();

  std::vector<Bend> bends_;
  std::vector<Terms> terms_;
  std::map<std::pair<std::size_t, const Border*>, Id> lemma_ids_;
  /// The bend and the line of each lemma, and of each fact in its cases.
  std::map<Id, std::pair<std::size_t, const Border*>> origins_;
  /// The facts x = e that a rational point cannot meet, in order.
  std::vector<std::pair<std::string, Expr>> definitions_;
  /// Whether it seeks a witness only, with room in the inequalities that the lines' errors touch.
  bool is_inside_ = false;
  /// The solutions whose only flaw was in a bend. A witness is sought at the 1st, 2nd, 4th and so
  /// on.
  std::uint64_t near_misses_ = 0;
};

/// Whether the goal has so many real variables that boxes are of no use.
bool is_past_boxes(const Goal& goal);

}  // namespace proviso::proof::arithmetic
