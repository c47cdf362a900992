#pragma once

#include "audit/steps/premises.hpp"

namespace proviso::audit::steps {

/// The claim that `links` follow from `premises`. An equality that can be solved for a name is
/// substituted, the earlier first, and a bound on a name becomes an end of its range.
/// Throws TooLarge.
Claim claim_from(const std::vector<Comparison>& links, const Premises& premises);

/// `claim` at only those points at which all of it has a value.
Claim where_defined(Claim claim);

/// Whether each variable stands at least twice in it, as in a calculation and unlike in a bound.
bool is_calculation(const Comparison& link);

}  // namespace proviso::audit::steps
