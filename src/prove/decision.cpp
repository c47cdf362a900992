#include "prove/decision.hpp"

#include <array>

#include "number/decimal.hpp"

namespace proviso {

const char* name_of(Verdict verdict) {
  constexpr std::array names{"fails", "undefined", "unknown", "holds"};
  return names.at(static_cast<std::size_t>(verdict));
}

bool has_lower_top(const Quantity& a, const Quantity& b) {
  const auto top_a = a.exact ? a.exact : a.enclosure.upper();
  const auto top_b = b.exact ? b.exact : b.enclosure.upper();
  return top_a && (!top_b || *top_a < *top_b);
}

std::string Coordinate::text() const {
  if (exact) {
    return to_string(*exact);
  }
  return "[" + lower_decimal(enclosure, 20) + ", " + upper_decimal(enclosure, 20) + "]";
}

}  // namespace proviso
