#pragma once

#include <optional>
#include <string>

#include "kernel/evidence.hpp"

namespace proviso {

/// The members of a certificate's entry that prove a verdict, as JSON text: "expressions", "steps",
/// "proofs" and those about a point. `example` is a refutation of anything on the claim's range,
/// whose point shows that the range is not empty. Precisions are multiplied by `boost`.
std::string proof_members(const Claim& claim, const Evidence& evidence, const Evidence* example,
                          int boost);

}  // namespace proviso
