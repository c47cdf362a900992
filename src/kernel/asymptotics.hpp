#pragma once

// Leading terms as a variable grows and all others stay fixed. docs/quantifiers.md has the rules,
// and the checker's verify/asymptotics.cpp asks the same questions in the same order.

#include <functional>
#include <optional>
#include <vector>

#include "expr/fact.hpp"

namespace proviso::proof {

/// Facts about the other variables under which each of `wanted` is true for all large `variable`;
/// nothing if leading terms do not show that. `is_negative` is asked once about each expression
/// whose sign matters, and its answer becomes one of the facts.
std::optional<std::vector<Fact>> conditions_at_infinity(
    const std::vector<Fact>& wanted, const Expr& variable,
    const std::function<bool(const Expr&)>& is_negative);

}  // namespace proviso::proof
