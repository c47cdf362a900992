#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "language/bind.hpp"
#include "prove/decision.hpp"

namespace proviso {

/// The index of the condition with the least margin, among those that use a parameter of the
/// results if the results have any. Of margins that are equal, or that their enclosures do not
/// separate, it has the least at the lower end of the range.
/// Nothing unless all hold. Nothing if that condition only states a parameter's range, as
/// 0 < gamma <= 1/2 does: such a bound may as well lie on the side where the result gets worse.
std::optional<std::size_t> tightest_of(const BoundSystem& bound,
                                       std::span<const Decision> decisions);

}  // namespace proviso
