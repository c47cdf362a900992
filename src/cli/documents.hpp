#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/command.hpp"

/// What the commands that write part of a paper have in common.
namespace proviso::cli {

/// --only and --check, and --standalone for a command that writes LaTeX.
Flag only_flag();
Flag staleness_flag();
Flag standalone_flag();

/// --format if it is given; else the format that `endings` has for the name of --output; else the
/// default.
std::string document_format(const Invocation& invocation,
                            const std::map<std::string, std::string>& endings);

/// How `found`, the file at `path` or null, departs from `wanted`; empty if it does not. Both are
/// decoded, so that the line ends of a checkout on Windows make no difference.
std::string staleness_of(const std::string& path, const std::shared_ptr<const Source>& found,
                         const std::string& wanted);

/// Runs `write`. With --check, compares its output with the file at --output instead of passing it
/// on, and the status says only whether that file is current.
Outcome written_or_checked(const Invocation& invocation, Outcome (*write)(const Invocation&));

}  // namespace proviso::cli
