#include "helpers/paths.hpp"

#include <cstdlib>
#include <filesystem>

#include "helpers/skip.hpp"

namespace proviso::testing {

std::string source_path(const std::string& relative) { return PROVISO_SOURCE_DIR "/" + relative; }

std::string build_path(const std::string& relative) { return PROVISO_BINARY_DIR "/" + relative; }

std::string shared_path(const std::string& relative) {
  const char* folder = std::getenv("PROVISO_SHARED");
  std::string path = (folder != nullptr ? folder : source_path("../shared")) + "/" + relative;
  if (!std::filesystem::exists(path)) {
    skip_test(path + " is not there");
  }
  return path;
}

}  // namespace proviso::testing
