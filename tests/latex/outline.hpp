#pragma once

#include <string>

#include "latex/paper.hpp"

namespace proviso::testing {

/// The links, with "; " between them, "?" for one that was not read, and " for " before what is
/// given. Chains are parted by " | ".
std::string outline_of(const latex::Maths& maths);
/// The same for all formulas of a text.
std::string steps_in(const std::string& text);

latex::Paper paper_of(const std::string& text);

}  // namespace proviso::testing
