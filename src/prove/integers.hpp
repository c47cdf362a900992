#pragma once

// What more can be said of goals that share one integer variable.

#include <span>

#include "prove/decision.hpp"
#include "prove/settle.hpp"

namespace proviso::proof {

/// Moves the refutation in `evidence` to the smallest value at which a goal is wrong, as far as
/// that can be found. Tells whether all smaller values were proved to hold.
bool move_to_smallest(Search& search, std::span<const Goal> goals, std::span<const Pass> passes,
                      Evidence& evidence);

/// Exactly the values at which all goals hold; nothing if that was not settled, or has many runs.
std::optional<std::vector<IntegerRun>> holding_set(Search& search, std::span<const Goal> goals,
                                                   const Pass& pass);

}  // namespace proviso::proof
