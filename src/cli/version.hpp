#pragma once

#include <string>

namespace proviso::cli {

/// What --version prints: Proviso's version on the first line, then the libraries'.
std::string version_text();

}  // namespace proviso::cli
