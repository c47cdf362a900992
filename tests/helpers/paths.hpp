#pragma once

#include <string>

namespace proviso::testing {

/// The path of `relative` in the checkout, such as "conditions/general.cond".
std::string source_path(const std::string& relative);

/// The path of `relative` in the build folder, such as "proviso".
std::string build_path(const std::string& relative);

}  // namespace proviso::testing
