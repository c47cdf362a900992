#pragma once

#include <optional>
#include <string>

#include "prove/decide.hpp"

namespace proviso::survey {

/// `claim` with `value` in the place of `name`. If that is one of its variables, what its range
/// demands of `value` becomes an assumption. Requires an integer for an integer variable, and a
/// listed value for one with a list.
Claim pinned(Claim claim, const std::string& name, const Expr& value);

/// `claim` with each variable that has only one value replaced by it.
Claim without_single_values(Claim claim);

/// Drops the assumptions without variables that are true. False if one of them is false.
bool drop_settled_assumptions(Claim& claim);

/// Whether a link, an assumption or an end of a range has `name` in it.
bool mentions(const Claim& claim, const std::string& name);

/// The least integer that a lower end allows.
Expr first_integer(const End& lower);

/// What the prover finds with little work; nothing if the claim's range is empty.
std::optional<Decision> decide_quickly(const Claim& claim, const ProveOptions& options);

}  // namespace proviso::survey
