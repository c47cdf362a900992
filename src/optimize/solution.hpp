#pragma once

#include <optional>
#include <vector>

#include "optimize/model.hpp"
#include "prove/decision.hpp"

namespace proviso::optimize {

/// A point that is proved to meet the constraints of a Problem.
struct Solution {
  Point point;
  /// The same point, or a rational one within rounding errors of it.
  Guess near;
  /// The objective there is no larger.
  Rational value;
};

/// Nothing unless the point with these exact coordinates is a solution.
std::optional<Solution> solution_at(Model& model, const std::vector<Expr>& values);

/// `near` itself if it is a solution. If it misses some constraints by a hair, as it must an
/// equation with an irrational root, a solution beside it with the unknowns in `held` unchanged:
/// the others are in closed form or, failing that, enclosed. Nothing if none is proved.
std::optional<Solution> solution_near(Model& model, const Guess& near,
                                      const std::vector<bool>& held = {});

/// As solution_near, but it takes enclosures, which are quicker, before closed forms.
std::optional<Solution> any_solution_near(Model& model, const Guess& near);

}  // namespace proviso::optimize
