#pragma once

#include "audit/audit.hpp"

namespace proviso::audit {

/// Sorts the formulas into `audit`'s conditions and others, and adds the references.
void collect_conditions(std::vector<latex::Formula> formulas, const AuditOptions& options,
                        Audit& audit);

}  // namespace proviso::audit
