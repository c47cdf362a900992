#pragma once

#include <span>
#include <string>
#include <vector>

#include "prove/check.hpp"
#include "report/ci.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// A file that an error kept from being checked.
struct UncheckedFile {
  std::string name;
  InputError error;
};

/// The outcome of `check` on all of its files.
struct Checks {
  std::vector<SystemCheck> checks;
  std::vector<UncheckedFile> unchecked;
};

/// The reports of `check`; docs/commands.md describes them.
/// A `brief` text has no rows for the conditions that hold.
std::string check_text(const SystemCheck& check, bool colour, bool brief = false);
Json check_json(const SystemCheck& check);
/// A line that names the files; empty if there are none.
std::string unchecked_text(std::span<const UncheckedFile> files, bool colour);
/// For several files: their verdict together, check_json of each, and the errors.
Json checks_json(const Checks& run);

/// A condition that fails or is undefined is a failure, and one that is unknown an error.
JunitSuite junit_suite(const SystemCheck& check);
JunitSuite junit_suite(const UncheckedFile& file);
/// A test suite for each file, and a test case for each condition and each error.
std::string checks_junit(const Checks& run);
/// Workflow commands of GitHub Actions: an annotation for each condition that does not hold, each
/// error and each caveat.
std::string checks_github(const Checks& run);

/// A row for each method, the one with the most work first.
std::string statistics_text(const MethodStatistics& statistics, bool colour);

/// {"m": "4"}
Json point_json(const Point& point);

}  // namespace proviso::report
