#pragma once

#include <optional>
#include <vector>

#include "optimize/model.hpp"
#include "optimize/program.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// What a condition asks of the unknowns at its worst points.
struct WorstCases {
  std::vector<Constraint> constraints;
  /// Whether they say all that the condition does.
  bool is_exact = true;
};

/// For a condition on a system of facts in which the unknowns only move the bound, as c does in
/// `x + y <= c`: its worst point is the same for all their values. Nothing for any other condition.
std::optional<WorstCases> fixed_worst_cases(const Program& program, std::size_t condition,
                                            const Deadline& deadline);

/// For a claim about finitely many integer points: a few of those at which it is violated most, as
/// values of its variables. `unknowns` gives all other names values. Nothing for any other claim.
std::optional<std::vector<std::vector<Expr>>> most_violated_points(const Claim& claim,
                                                                   const Substitution& unknowns,
                                                                   const Deadline& deadline);

}  // namespace proviso::optimize
