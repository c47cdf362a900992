#pragma once

#include <optional>

#include "kernel/evidence.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// Looks for a counterexample where samples seldom fall: in a thin region, on a curve, or in many
/// variables. From seeded starts it minimises by how much a point misses the facts and the opposite
/// of the claim. A later call goes on with further starts.
std::optional<Evidence> hunt_by_penalty(Search& search, const Goal& goal);

}  // namespace proviso::proof
