#pragma once

#include <optional>

#include "audit/equivalence.hpp"

namespace proviso::audit {

/// The pair with its logarithms and powers of positive numbers taken apart, so that polynomial
/// algebra sees that log(xy) is log x + log y and that x^0.24 x^-4.5 is x^-4.26. Some powers become
/// new positive variables, so the range grows: agreement carries over to `pair`, a difference does
/// not. Nothing if no law applies, or if the result would be too large.
/// With `take_logarithms`, a comparison of two positive sides becomes that of their logarithms.
std::optional<Pair> with_power_laws(const Pair& pair, bool take_logarithms = false);

}  // namespace proviso::audit
