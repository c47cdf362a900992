#pragma once

#include <string>

#include "audit/audit.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// Which of the formulas that are not conditions the text lists.
enum class OtherFormulas { none, unreadable, all };

std::string audit_text(const audit::Audit& audit, OtherFormulas listed, bool colour);

/// "The statements differ for Condition 1."
std::string conclusion_text(const audit::Audit& audit);

Json audit_json(const audit::Audit& audit);

}  // namespace proviso::report
