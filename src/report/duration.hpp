#pragma once

#include <string>

namespace proviso::report {

/// "about 3 days", for a guess of an hour or more.
std::string rough_duration(double seconds);

}  // namespace proviso::report
