#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "expr/claim.hpp"
#include "expr/evaluate.hpp"
#include "numeric/linear/proposer.hpp"
#include "numeric/slopes.hpp"
#include "optimize/box.hpp"

namespace proviso::optimize {

using Form = numeric::SlopeForm<Interval>;

/// At a feasible point `fact` is true, or one of `guards` is not.
struct Constraint {
  Fact fact;
  std::vector<Fact> guards{};
  /// The condition that it comes from; none for a bound of the search.
  std::optional<std::size_t> condition{};
  /// Whether it is that condition at one of its many points.
  bool sampled = false;

  friend bool operator==(const Constraint&, const Constraint&) = default;
};

Fact fact_of(const Comparison& comparison);

/// Minimise `objective` over the points at which it has a value and finitely many constraints hold.
struct Problem {
  std::vector<Unknown> unknowns;
  std::vector<Constraint> constraints;
  Expr objective;
  Precision bits = default_precision;
};

/// A Problem laid out for the search. Its boxes have one more side, the last: the level, which the
/// objective may not pass.
class Model {
 public:
  /// A constraint, or one smooth piece of it: max(a, b) <= c is a <= c and b <= c.
  struct FactRow {
    /// An inequality wants a positive sign.
    Fact fact;
    std::size_t place = 0;
    std::vector<std::pair<std::size_t, Signs>> guards{};
    /// An index into the problem's constraints; none if the row is about the level.
    std::optional<std::size_t> constraint{};
    /// Whether it is a formula, which has no slope to follow. Its grade is another row.
    bool is_formula = false;
  };
  /// Indices into rows().
  using Rows = std::vector<std::size_t>;

  explicit Model(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// The number of unknowns, which is also the index of the level.
  [[nodiscard]] std::size_t size() const { return problem_.unknowns.size(); }
  [[nodiscard]] Precision bits() const { return problem_.bits; }
  [[nodiscard]] const std::vector<FactRow>& rows() const { return rows_; }
  [[nodiscard]] Rows all_rows() const;
  /// Those that are not about the level.
  [[nodiscard]] Rows constraint_rows() const;

  /// What it takes to evaluate `rows` and their guards.
  [[nodiscard]] Tape::Plan plan(const Rows& rows) const;

  /// The numeric engine on the rows. It keeps its last enclosures and forms.
  void enclose(const Sides& box, const Tape::Plan& plan) { ranges_.enclose(box, plan); }
  [[nodiscard]] const Enclosure& range(std::size_t place) const { return ranges_.range(place); }
  numeric::Contractor<Interval>& contractor() { return ranges_; }
  bool linearise(const Sides& centre, const Tape::Plan& plan) {
    return slopes_.linearise(ranges_, centre, plan);
  }
  /// Encloses and differentiates at a point of the unknowns, with the level 0.
  void differentiate_at(const Guess& point, const Tape::Plan& plan);
  void differentiate(const Tape::Plan& plan) { slopes_.differentiate(ranges_, plan); }
  [[nodiscard]] Form form(std::size_t place) const { return slopes_.form(place); }
  [[nodiscard]] const std::vector<std::size_t>& unknowns_at(std::size_t place) const {
    return slopes_.variables_at(place);
  }
  [[nodiscard]] const Tape& tape() const { return ranges_.tape(); }

  /// Solves a linear program on the model's account.
  linear::Estimate estimate(linear::Proposer& program, const linear::Basis* start = nullptr);
  /// The work done so far, in units of about one interval addition.
  [[nodiscard]] std::int64_t work() const;
  void add_work(std::int64_t operations) { own_work_ += operations; }

  /// By the last enclosures: whether the row's guards are true on all of the box, whether
  /// one is false on all of it, and whether the row asks nothing more of any point of it.
  [[nodiscard]] bool is_in_force(const FactRow& row) const;
  [[nodiscard]] bool is_waived(const FactRow& row) const;
  [[nodiscard]] bool is_met(const FactRow& row) const;

  /// Encloses the objective over a box of the unknowns.
  Enclosure objective_on(Sides box);
  /// The objective's derivatives at a point.
  std::vector<double> objective_gradient(const Guess& at);

 private:
  [[nodiscard]] bool is_true(std::size_t place, Signs signs) const;

  Problem problem_;
  std::vector<FactRow> rows_;
  numeric::Contractor<Interval> ranges_;
  numeric::Slopes<Interval> slopes_;
  Tape::Plan objective_plan_;
  std::int64_t own_work_ = 0;
};

/// Puts each unknown's value in its place.
Substitution substitution_for(const std::vector<Unknown>& unknowns, std::span<const Expr> values);

}  // namespace proviso::optimize
