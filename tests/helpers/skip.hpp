#pragma once

#include <string>

namespace proviso::testing {

/// Ends the running test case, which then counts as skipped. Give such a case the tag "[optional]",
/// or ctest reports its whole suite as skipped.
[[noreturn]] void skip_test(const std::string& reason);

}  // namespace proviso::testing
