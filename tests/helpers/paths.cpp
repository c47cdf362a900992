#include "helpers/paths.hpp"

namespace proviso::testing {

std::string source_path(const std::string& relative) { return PROVISO_SOURCE_DIR "/" + relative; }

std::string build_path(const std::string& relative) { return PROVISO_BINARY_DIR "/" + relative; }

}  // namespace proviso::testing
