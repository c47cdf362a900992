#pragma once

#include <string>

namespace proviso::testing {

/// The path of `relative` in the checkout, such as "conditions/general.cond".
std::string source_path(const std::string& relative);

/// The path of `relative` in the build folder, such as "proviso".
std::string build_path(const std::string& relative);

/// The path of `relative` among the material that is not ours to ship: in the folder that
/// PROVISO_SHARED names, or else in shared/ beside the checkout. Skips the test if it is not there.
std::string shared_path(const std::string& relative);

}  // namespace proviso::testing
