#pragma once

#include <string>
#include <vector>

#include "helpers/paths.hpp"
#include "language/bind.hpp"
#include "language/load.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::testing {

inline std::string shipped() { return source_path("conditions"); }

/// Binds `text` as the file "f".
inline BoundSystem bound_text(const std::string& text, BindOptions options = {}) {
  return bind_system(parse_system(decode_source("f", text, Quotes::keep), shipped()),
                     std::move(options));
}

inline std::string ids_of(const System& system) {
  std::vector<std::string> ids;
  ids.reserve(system.conditions.size());
  for (const Condition& condition : system.conditions) {
    ids.push_back(condition.id);
  }
  return joined(ids, " ");
}

}  // namespace proviso::testing
