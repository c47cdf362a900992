#pragma once

#include "language/bind.hpp"
#include "prove/decision.hpp"

namespace proviso {

/// A family whose size is a variable has a variable for each member that it can have. This drops
/// those beyond the size from the witness, and from the place of the margin.
void hide_absent_members(const BoundSystem& bound, const BoundCondition& condition,
                         Decision& decision);

}  // namespace proviso
