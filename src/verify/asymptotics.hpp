#pragma once

#include "verify/goal.hpp"

namespace proviso::verify {

/// Facts about the other variables under which each of `wanted` is true for all large x. Throws
/// Wrong if leading terms do not show that. Where the sign of an expression matters, the next
/// binary digit of `signs` says whether it is negative, and that becomes one of the facts.
std::vector<Fact> conditions_at_infinity(const std::vector<Fact>& wanted, Expr x, Integer signs);

}  // namespace proviso::verify
