#pragma once

#include <optional>

#include "optimize/solution.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// A solution near `start` whose coordinates are plain, such as 2, 0.25 or 1/3, and whose objective
/// is about `level` or less.
std::optional<Solution> plain_solution(Model& model, const Guess& start, const Rational& level,
                                       const Deadline& deadline);

/// A solution near `start`, where the objective is about `value`, in decimals with few digits. It
/// gives up at most `room` of the objective for that. Unknowns that equations tie down are solved
/// for.
std::optional<Solution> short_solution(Model& model, const Guess& start, const Rational& value,
                                       const Rational& room, const Deadline& deadline);

}  // namespace proviso::optimize
