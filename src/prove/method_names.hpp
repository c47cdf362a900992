#pragma once

#include <string>

#include "kernel/evidence.hpp"

namespace proviso::proof {

/// The one or two methods that did the most telling work, by the names that the manual uses.
std::string method_names(const Evidence& evidence, std::size_t variables);

}  // namespace proviso::proof
