#pragma once

#include <string>

namespace proviso::testing {

inline bool has_text(const std::string& whole, const std::string& part) {
  return whole.find(part) != std::string::npos;
}

}  // namespace proviso::testing
