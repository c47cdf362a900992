#pragma once

#include <cstdint>

#include "prove/linear/parameters.hpp"

namespace proviso::proof::arithmetic {

/// Settles a goal that is linear once the parameters have values. A linear program at one point of
/// their box shows which facts to add up. Their multipliers are then found as polynomials in the
/// parameters, and prove the goal on the whole box if they keep their signs there. If not, the box
/// is split. Requires that the claim evidently has a value.
/// Once an attempt has proved a part and run out of work, the next has at least `ample_work`.
Outcome by_parametric_search(Search& search, const Goal& goal, const Parameters& parameters,
                             std::int64_t ample_work);

}  // namespace proviso::proof::arithmetic
