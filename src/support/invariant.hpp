#pragma once

#include <stdexcept>
#include <string>

namespace proviso {

/// Asserts what the code relies on, in every build: a broken invariant must end the run with an
/// internal error before it can become a verdict. Bad input throws InputError instead.
inline void invariant(bool is_kept, const char* statement) {
  if (!is_kept) {
    throw std::logic_error(std::string("broken invariant: ") + statement);
  }
}

}  // namespace proviso
