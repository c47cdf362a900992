#include "prove/decision.hpp"

#include <array>

#include "number/decimal.hpp"

namespace proviso {

const char* name_of(Verdict verdict) {
  constexpr std::array names{"fails", "undefined", "unknown", "holds"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string Coordinate::text() const {
  if (exact) {
    return to_string(*exact);
  }
  return "[" + lower_decimal(enclosure, 20) + ", " + upper_decimal(enclosure, 20) + "]";
}

}  // namespace proviso
