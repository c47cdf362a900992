#pragma once

#include <string>
#include <vector>

namespace proviso {

/// The libraries behind the numbers, as loaded: "GMP 6.2.1", "MPFR 4.2.0" and so on.
std::vector<std::string> number_library_versions();

}  // namespace proviso
