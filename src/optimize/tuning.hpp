#pragma once

#include <cstddef>
#include <optional>

#include "optimize/program.hpp"
#include "optimize/solution.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// A good point for a condition on a large system with bends whose facts move with the unknowns,
/// and in which one further unknown is the bound: `C <= 1 + gamma`. The others are tuned by the
/// simplex search of Nelder and Mead (1965), on rough worst cases. The point meets the problem of
/// `model`, and should meet the condition. Nothing for any other kind of condition.
std::optional<Solution> tuned_solution(const Program& program, std::size_t condition, Model& model,
                                       int digits, const Deadline& deadline);

}  // namespace proviso::optimize
