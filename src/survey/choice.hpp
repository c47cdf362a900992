#pragma once

#include <string>
#include <vector>

#include "language/bind.hpp"

namespace proviso::survey {

/// The variables with more than one value that some inequality depends on, the most used first.
std::vector<std::string> ranging_names(const BoundSystem& bound);

/// The two parameters on which the most inequalities depend, in the order of declaration; fewer if
/// there are not two.
std::vector<std::string> main_parameters(const BoundSystem& bound);

/// Settings that put each variable outside sections at its lower end, where that is a number.
std::vector<Setting> lower_end_settings(const BoundSystem& bound);

}  // namespace proviso::survey
