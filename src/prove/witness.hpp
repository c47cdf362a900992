#pragma once

#include <span>

#include "kernel/evidence.hpp"
#include "prove/decision.hpp"

namespace proviso::proof {

/// A refutation of one of `goals`, which are goals_of(claim), in the claim's own terms. The sides
/// of the false link are enclosed finely enough to show that it is false, if any precision can.
Witness witness_of(const Claim& claim, std::span<const Goal> goals, const Refutation& refutation);

/// Sets left, right and gap for a link that is false at `location`.
void add_sides(Witness& witness, const Comparison& link, const Location& location);

}  // namespace proviso::proof
