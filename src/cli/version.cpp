#include "cli/version.hpp"

#include <fmt/format.h>
#include <glpk.h>
#include <oneapi/tbb/version.h>

#include <CLI/Version.hpp>

#include "number/versions.hpp"
#include "support/text.hpp"

namespace proviso::cli {

std::string version_text() {
  return fmt::format(
      "proviso {}\n{}\nGLPK {}.{}, oneTBB {}.{}, CLI11 {}, nlohmann/json {}, fmt {}.{}\n",
      PROVISO_VERSION, joined(number_library_versions(), ", "), GLP_MAJOR_VERSION,
      GLP_MINOR_VERSION, TBB_VERSION_MAJOR, TBB_VERSION_MINOR, CLI11_VERSION, PROVISO_JSON_VERSION,
      FMT_VERSION / 10'000, FMT_VERSION / 100 % 100);
}

}  // namespace proviso::cli
