#pragma once

#include "kernel/evidence.hpp"
#include "support/json.hpp"

namespace proviso {

/// The members of a certificate's entry that prove a verdict, as an object: "expressions", "steps",
/// "proofs" and those about a point. `example` is a refutation of anything on the claim's range,
/// whose point shows that the range is not empty. Precisions are multiplied by `boost`.
Json proof_members(const Claim& claim, const Evidence& evidence, const Evidence* example,
                   int boost);

}  // namespace proviso
