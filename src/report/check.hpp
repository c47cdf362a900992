#pragma once

#include <span>
#include <string>

#include "prove/check.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// The reports of `check`; docs/commands.md describes them.
/// A `brief` text has no rows for the conditions that hold.
std::string check_text(const SystemCheck& check, bool colour, bool brief = false);
Json check_json(const SystemCheck& check);
/// For several files: their verdict together, and check_json of each.
Json checks_json(std::span<const SystemCheck> checks);

/// A test suite for each file, and a test case for each condition.
std::string checks_junit(std::span<const SystemCheck> checks);
/// Workflow commands of GitHub Actions: an annotation for each condition that does not hold.
std::string checks_github(std::span<const SystemCheck> checks);
std::string error_github(const InputError& error);

/// {"m": "4"}
Json point_json(const Point& point);

}  // namespace proviso::report
