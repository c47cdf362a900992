#pragma once

#include "audit/ranges.hpp"

namespace proviso::audit {

/// Gives values to the statements that lack a name which another statement of their condition has.
/// All statements of one display get the same value: that of its tags, or else the integer that
/// explains the most of them.
void infer_special_cases(Audit& audit, Ranges& ranges, const ProveOptions& options);

}  // namespace proviso::audit
