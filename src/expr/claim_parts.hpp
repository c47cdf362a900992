#pragma once

// The expressions of a claim, read or replaced all at once.

#include <string>
#include <vector>

#include "expr/claim.hpp"

namespace proviso {

/// Every end, side of an assumption and side of a link.
std::vector<Expr> expressions_in(const Claim& claim);
bool mentions(const Claim& claim, const std::string& name);

Comparison substituted(const Comparison& link, const Substitution& substitution);
/// `claim` with the substitution made throughout, and without the variables that it replaces.
Claim substituted(Claim claim, const Substitution& substitution);

/// What it takes for the variable to be in its range, apart from being an integer.
std::vector<Comparison> range_comparisons(const Variable& variable);

}  // namespace proviso
