#pragma once

#include <string>

#include "helpers/catch.hpp"

namespace proviso::testing {

inline void check_has(const std::string& text, const std::string& part) {
  CAPTURE(text, part);
  CHECK(text.find(part) != std::string::npos);
}

}  // namespace proviso::testing
