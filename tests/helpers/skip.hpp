#pragma once

#include <string>

namespace proviso::testing {

/// Ends the running test case, which then counts as skipped. Give such a case the tag "[optional]",
/// or ctest reports its whole suite as skipped.
[[noreturn]] void skip_test(const std::string& reason);
/// The same for a judge that the user chose to do without. The rest of the suite still counts.
[[noreturn]] void skip_for_missing(const std::string& program);

}  // namespace proviso::testing
