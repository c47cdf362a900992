#pragma once

#include <optional>

#include "audit/equivalence.hpp"

namespace proviso::audit {

/// Looks for a rational point that separates the statements: first among round numbers, then on the
/// way from a point where both are true to one where both are false. Finding none proves nothing.
std::optional<Separation> find_separation(const Pair& pair, const Deadline& deadline);

}  // namespace proviso::audit
