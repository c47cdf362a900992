#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "numeric/linear/solver.hpp"
#include "prove/linear/system.hpp"

namespace proviso::proof::arithmetic {

/// Givens with their weights, and a constant, that add up to 0.
struct Combination {
  std::vector<std::pair<Id, Rational>> weights{};
  Rational constant{};
};

/// A linear program over the columns of a System. Each strict inequality must hold by the amount in
/// column 0, the room, which is maximised: the givens can all be true exactly if that is positive.
class Relaxation {
 public:
  /// With `signed_room` the room may be negative, so that the multipliers are those of the best
  /// bound, and not the first that will do.
  explicit Relaxation(bool signed_room = false);

  /// `form` has the signs `signs`, on the authority of `id`. Signs that are not convex are ignored.
  void require(const Affine<Rational>& form, Signs signs, Id id);
  void add_columns(int total);

  struct Mark {
    std::size_t rows = 0;
    std::size_t bounds = 0;
  };
  [[nodiscard]] Mark mark() const { return {row_ids_.size(), trail_.size()}; }
  /// Takes back what was required since `mark`.
  void undo(const Mark& mark);

  /// Minimises this column over the closure of the region; column 0 maximises the room again.
  void aim_at(int column);

  linear::Solver& solver() { return solver_; }
  [[nodiscard]] Combination combination(const linear::Solution<Rational>& solution) const;

  /// Whether the solution leaves no room.
  static bool is_closed(const linear::Estimate& estimate);
  static bool is_closed(const linear::Solution<Rational>& solution);

 private:
  /// The given that sets a column's bound, and the column's coefficient in it.
  struct Setter {
    Id id = -1;
    Rational coefficient{};
  };
  struct OldBounds {
    int column;
    linear::Bounds<Rational> bounds;
    std::array<Setter, 2> setters;
  };

  bool require_as_bound(const Affine<Rational>& form, Signs signs, Id id);

  linear::Solver solver_;
  linear::Bounds<Rational> room_;
  Ids row_ids_;
  /// For each column: lower, upper.
  std::vector<std::array<Setter, 2>> setters_;
  std::vector<OldBounds> trail_;
};

}  // namespace proviso::proof::arithmetic
