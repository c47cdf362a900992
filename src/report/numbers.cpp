#include "report/numbers.hpp"

#include <string_view>

#include "number/decimal.hpp"

namespace proviso::report {
namespace {

constexpr std::string_view about = "≈";

}  // namespace

Json enclosure_json(const Interval& enclosure, const std::optional<Rational>& exact, int digits) {
  if (exact) {
    return enclosure_json(*exact, digits);
  }
  return Json::object(
      {{"lower", lower_decimal(enclosure, digits)}, {"upper", upper_decimal(enclosure, digits)}});
}

Json enclosure_json(const Rational& exact, int digits) {
  return Json::object({{"lower", to_decimal(exact, digits, Rounding::down)},
                       {"upper", to_decimal(exact, digits, Rounding::up)},
                       {"exact", exact.to_string()}});
}

std::string number_text(const Interval& enclosure, const std::optional<Rational>& exact,
                        int digits) {
  if (exact) {
    return number_text(*exact, digits);
  }
  const auto lower = enclosure.lower();
  const auto upper = enclosure.upper();
  if (lower && upper) {
    const std::string nearest = to_decimal(*lower, digits, Rounding::nearest);
    if (nearest == to_decimal(*upper, digits, Rounding::nearest)) {
      return *lower == *upper ? number_text(*lower, digits) : std::string(about) + nearest;
    }
  }
  return "[" + lower_decimal(enclosure, digits) + ", " + upper_decimal(enclosure, digits) + "]";
}

std::string number_text(const Rational& exact, int digits) {
  const std::string nearest = to_decimal(exact, digits, Rounding::nearest);
  const auto room = static_cast<std::size_t>(digits) + 3;
  if (exact.bits() <= static_cast<std::int64_t>(4 * room)) {
    if (std::string text = to_exact_text(exact); text.size() <= room) {
      return text;
    }
  }
  const bool is_exact = round_to_digits(exact, digits, Rounding::nearest) == exact;
  return (is_exact ? "" : std::string(about)) + nearest;
}

std::string equation_text(const std::string& name, const std::string& number) {
  if (number.starts_with(about)) {
    return name + " ≈ " + number.substr(about.size());
  }
  return name + (number.starts_with('[') ? " in " : " = ") + number;
}

}  // namespace proviso::report
