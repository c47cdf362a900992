#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "expr/claim.hpp"
#include "optimize/tape.hpp"

namespace proviso::optimize {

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
  struct Row {
    /// An inequality wants a positive sign.
    Fact fact;
    std::size_t place = 0;
    std::vector<std::pair<std::size_t, Signs>> guards{};
    /// An index into the problem's constraints; none if the row is about the level.
    std::optional<std::size_t> constraint{};
  };
  /// Indices into rows().
  using Rows = std::vector<std::size_t>;

  explicit Model(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  /// The number of unknowns, which is also the index of the level.
  [[nodiscard]] std::size_t size() const { return problem_.unknowns.size(); }
  [[nodiscard]] Precision bits() const { return problem_.bits; }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] Rows all_rows() const;
  /// Those that are not about the level.
  [[nodiscard]] Rows constraint_rows() const;
  Tape& tape() { return tape_; }

  /// What it takes to evaluate `rows` and their guards.
  [[nodiscard]] Tape::Plan plan(const Rows& rows) const;

  /// By the tape's last enclosures: whether the row's guards are true on all of the box, whether
  /// one is false on all of it, and whether the row asks nothing more of any point of it.
  [[nodiscard]] bool is_in_force(const Row& row) const;
  [[nodiscard]] bool is_waived(const Row& row) const;
  [[nodiscard]] bool is_met(const Row& row) const;

  /// Encloses the objective over a box of the unknowns.
  Enclosure objective_on(Box box);
  /// The objective's derivatives at a point.
  std::vector<double> objective_gradient(const Guess& at);

 private:
  [[nodiscard]] bool is_true(std::size_t place, Signs signs) const;

  Problem problem_;
  std::vector<Row> rows_;
  Tape tape_;
  Tape::Plan objective_plan_;
};

/// Puts each unknown's value in its place.
Substitution substitution_for(const std::vector<Unknown>& unknowns, std::span<const Expr> values);

}  // namespace proviso::optimize
