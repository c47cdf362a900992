#pragma once

#include "audit/check.hpp"
#include "cli/invocation.hpp"

/// The two runs of `audit`, for an invocation with its flags. Both throw InputError.
namespace proviso::cli {

audit::Audit audit_of(const Invocation& invocation);
audit::PaperCheck checked_paper(const Invocation& invocation);

}  // namespace proviso::cli
