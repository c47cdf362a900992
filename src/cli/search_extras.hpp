#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "scheduling/schedule/instance_file.hpp"

// What the commands that handle instances do before and after their work.

namespace proviso::cli {

/// Writes to standard error, without waiting for the report.
void tell_at_once(const std::string& message);

/// Refuses, before hours are spent, values of `flags` that have no folder. Throws InputError.
void require_output_folders(const Invocation& invocation, const std::vector<std::string>& flags);

/// A file, or else a named instance. Throws InputError.
[[nodiscard]] schedule::InstanceFile load_instance(const std::string& name,
                                                   const schedule::Algorithm& algorithm,
                                                   const Deadline& deadline);

/// The number of cores that --threads lets one process use.
[[nodiscard]] int cores_for(const Invocation& invocation);

/// Warns, with `advice`, if work of `seconds` on one core will keep `cores` busy for an hour.
void warn_if_long(double seconds, int cores, const std::string& advice);

/// Does --save. A failure is reported, but does not cost the user the result of the search.
[[nodiscard]] Outcome with_saved_instance(Outcome outcome, const Invocation& invocation,
                                          const schedule::Instance& jobs,
                                          const schedule::Parameters& parameters);

}  // namespace proviso::cli
