#pragma once

#include <string>

#include "language/constants.hpp"
#include "support/json.hpp"

namespace proviso::report {

/// The report of `eval`, with `digits` significant digits.
std::string value_text(const Evaluation& evaluation, int digits);
Json value_json(const Evaluation& evaluation, int digits);

}  // namespace proviso::report
