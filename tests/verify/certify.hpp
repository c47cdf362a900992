#pragma once

#include <algorithm>
#include <filesystem>

#include "export/certificate.hpp"
#include "helpers/paths.hpp"
#include "language/load.hpp"
#include "support/source.hpp"
#include "verify/verify.hpp"

namespace proviso::testing {

/// The files with this extension under a folder of the checkout, sorted.
inline std::vector<std::string> files_under(const std::string& folder,
                                            const std::string& extension) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path(folder))) {
    if (entry.path().extension() == extension) {
      paths.push_back(entry.path());
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

inline BoundSystem bound_text(const std::string& text, const BindOptions& options = {}) {
  return bind_system(
      parse_system(decode_source("test.cond", text, Quotes::keep), source_path("conditions")),
      options);
}

inline SystemCheck checked_with_evidence(BoundSystem bound) {
  return check_system(std::move(bound),
                      {.deadline = {}, .margins = false, .keep_evidence = true, .threads = 1});
}

inline verify::Result result_for(Verdict verdict) {
  constexpr std::array results{verify::Result::fails, verify::Result::undefined,
                               verify::Result::no_certificate, verify::Result::holds};
  return results.at(static_cast<std::size_t>(verdict));
}

}  // namespace proviso::testing
