#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "report/optimum.hpp"

namespace proviso::cli {

/// --minimize, --maximize, --vary, --for-all and --digits. None is required.
std::vector<Flag> optimize_flags();

/// Whether any of those flags but --digits was given.
bool asks_to_optimize(const Invocation& invocation);

/// Optimises FILE as the flags say. `explain` adds the gains from dropping conditions and the
/// implied ones, which a table does not show. Throws InputError.
report::OptimumReport run_optimization(const Invocation& invocation, const std::string& file,
                                       bool explain);

ExitStatus exit_status_of(optimize::Status status);

}  // namespace proviso::cli
