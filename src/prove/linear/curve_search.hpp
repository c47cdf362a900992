#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "prove/linear/bend.hpp"

namespace proviso::proof::arithmetic {

/// Goes on where LinearSearch meets a bend. A solution outside the curve is cut off by a tangent.
/// For one inside, the operand's range is split, and the piece with the solution gets its secant.
/// Each line that the proof uses is a lemma at its head.
class CurveSearch final : public LinearSearch {
 public:
  /// `bends` are the goal's.
  CurveSearch(Search& search, const Goal& goal, std::vector<Bend> bends, std::int64_t work,
              std::int64_t unbounded_work);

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
  bool assume_if_new(std::size_t bend, const Border* border);

  void find_definitions();
  void look_inside();
  void try_exact_point();

  std::vector<Bend> bends_;
  std::vector<Terms> terms_;
  std::map<std::pair<std::size_t, const Border*>, Id> lemma_ids_;
  std::map<Id, std::pair<std::size_t, const Border*>> origins_;
  /// The facts x = e that a rational point cannot meet, in order.
  std::vector<std::pair<std::string, Expr>> definitions_;
  /// Whether it seeks a witness only, with room in the inequalities that the lines' errors touch.
  bool is_inside_ = false;
  std::uint64_t near_misses_ = 0;
};

}  // namespace proviso::proof::arithmetic
