#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "optimize/model.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

struct Consultation {
  bool proved = false;
  /// A point that speaks against it, or one right beside such a point.
  std::optional<std::vector<Expr>> counterexample;
};

/// Asks the provers of `check` to show that the objective is at least `level` at every feasible
/// point of `box` or, without a level, that there is no such point. They settle what no cutting
/// can: infinite sides, poles, and constraints that touch. The work is charged to the model.
Consultation consult(Model& model, const Sides& box, const std::optional<Rational>& level,
                     std::int64_t work, const Deadline& deadline);

}  // namespace proviso::optimize
