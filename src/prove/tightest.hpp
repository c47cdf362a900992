#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "language/bind.hpp"
#include "prove/decision.hpp"

namespace proviso {

/// Whether not even two digits of it are known.
bool is_rough_margin(const Quantity& margin);

/// The index of the condition with the least margin, among those that a chain of shared parameters
/// ties to the results, if these have any. Of equal margins, it has the least at the lower end of
/// the range. Nothing unless all hold, or if rough margins leave the order open. Nothing if that
/// condition only states a parameter's range, as 0 < gamma <= 1/2 does: such a bound may as well
/// lie on the side where the result gets worse.
std::optional<std::size_t> tightest_of(const BoundSystem& bound,
                                       std::span<const Decision> decisions);

}  // namespace proviso
