#include "optimize/box.hpp"

#include <algorithm>
#include <cmath>

namespace proviso::optimize {
namespace {

// The products of two sizes between these are still doubles.
constexpr double farthest_cut = 1e140;
constexpr double nearest_cut = 1e-140;
constexpr std::int64_t max_handy_bits = 1 << 14;

// For a range of positive numbers, or one that starts at 0.
std::optional<Rational> positive_cutting_point(const Interval& a) {
  const double low = a.lower_double();
  const double high = a.upper_double();
  if (std::isinf(high) || (low < 1 && high > 256)) {
    if (low > farthest_cut) {
      return std::nullopt;
    }
    return low < 0.5 ? Rational(1) : Rational::from_double(std::ceil(low * std::max(low, 4.0)));
  }
  if (high < nearest_cut) {
    return std::nullopt;
  }
  if (high > 16 * low) {
    // The floor keeps an end that is all but 0 from drawing the cut to it.
    const double ratio = std::max(std::sqrt(low / high), low < 1e-9 * high && low < 1 ? 0.25 : 0);
    return Rational::from_double(std::exp2(std::floor(std::log2(high * ratio))));
  }
  return a.is_accurate_to(a.precision() - 16) ? std::nullopt : std::optional(centre_of(a));
}

}  // namespace

Sides box_at(const Guess& guess, Precision bits) {
  Sides box;
  box.reserve(guess.size() + 1);
  for (const Rational& value : guess) {
    box.emplace_back(value, bits);
  }
  return box;
}

double width_of(const Interval& a) { return (a + (-a)).upper_double(); }

double magnitude_of(const Interval& a) { return std::max(-a.lower_double(), a.upper_double()); }

double middle_of(const Interval& a) { return a.lower_double() / 2 + a.upper_double() / 2; }

std::optional<Rational> handy_lower(const Interval& a) {
  std::optional<Rational> end = a.lower();
  if (!end || end->bits() <= max_handy_bits) {
    return end;
  }
  const double rough = a.lower_double();
  return std::isfinite(rough) ? std::optional(Rational::from_double(rough)) : std::nullopt;
}

std::optional<Rational> handy_upper(const Interval& a) {
  const auto mirrored = handy_lower(-a);
  return mirrored ? std::optional(-*mirrored) : std::nullopt;
}

Rational centre_of(const Interval& a) {
  const auto lower = handy_lower(a);
  const auto upper = handy_upper(a);
  return lower && upper ? (*lower + *upper) / 2 : lower.value_or(upper.value_or(0));
}

std::optional<Rational> cutting_point(const Interval& a) {
  if (within(a.signs(), Signs::nonnegative)) {
    return positive_cutting_point(a);
  }
  if (within(a.signs(), Signs::nonpositive)) {
    const auto mirrored = positive_cutting_point(-a);
    return mirrored ? std::optional(-*mirrored) : std::nullopt;
  }
  return Rational(0);
}

}  // namespace proviso::optimize
