#pragma once

// What is true of a program in rationals. GLPK's own exact solver rounds its input to doubles, so
// it cannot confirm anything.

#include <optional>
#include <span>

#include "numeric/linear/program.hpp"

namespace proviso::linear {

/// The simplex method in rationals, from `start` if that fits. A good start needs no pivot.
/// The status is `unfinished` only if `budget` runs out.
[[nodiscard]] Solution<Rational> solve_exactly(const Program<Rational>& program, const Basis& start,
                                               Budget& budget);

/// Exact multipliers on the bounds that `estimate` uses, at a fraction of the cost of solving.
/// They show that the program is `infeasible`, or else that no cost is below `value`, which is the
/// optimum if the estimate is right. The result has no point and no basis.
[[nodiscard]] std::optional<Solution<Rational>> confirm_multipliers(
    const Program<Rational>& program, const Estimate& estimate, Budget& budget);

/// A lower bound on the cost from any multipliers of the first rows, with no equation solved
/// (Neumaier and Shcherbina, 2004). Nothing if a column lacks a bound that this needs.
[[nodiscard]] std::optional<Rational> lower_bound(const Program<Rational>& program,
                                                  std::span<const double> multipliers);

}  // namespace proviso::linear
