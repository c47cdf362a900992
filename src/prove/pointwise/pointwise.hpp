#pragma once

#include <span>
#include <vector>

#include "prove/decide.hpp"

namespace proviso {

/// Decides each claim by evaluating it at every point of its range. It shares no reasoning with
/// the provers, and so is a check on them. Throws as decide() does.
[[nodiscard]] std::vector<Decision> decide_pointwise(std::span<const Claim> claims,
                                                     const ProveOptions& options);

}  // namespace proviso
