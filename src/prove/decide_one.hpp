#pragma once

#include "prove/decide.hpp"

namespace proviso {

/// `quick` stops after the first and cheapest pass of `full`.
enum class Thoroughness { quick, brief, full };

/// As decide(), by the provers. `index` is what an EmptyRange reports.
Decision decide_one(const Claim& claim, std::size_t index, const ProveOptions& options,
                    Thoroughness thoroughness);

}  // namespace proviso
