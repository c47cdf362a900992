#pragma once

#include <functional>
#include <string>

#include "support/source.hpp"

namespace proviso::testing {

/// The rendered InputError that `action` throws, or "no error".
inline std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return render_error(error);
  }
  return "no error";
}

inline std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

}  // namespace proviso::testing
