#pragma once

#include "expr/claim.hpp"

namespace proviso::optimize {

/// A claim that holds exactly where this one does, in which the variable of each outermost `forall`
/// is one of its own, and so can be sampled. A range that may be empty is left alone.
Claim with_forall_as_variables(Claim claim);

}  // namespace proviso::optimize
