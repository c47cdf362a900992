#pragma once

#include "verify/rational.hpp"

namespace proviso::verify {

/// The fraction mantissa * 2^exponent, or an infinity of the mantissa's sign.
struct Dyadic {
  static constexpr std::int64_t infinite = std::int64_t{1} << 62;
  Integer mantissa;
  std::int64_t exponent = 0;

  [[nodiscard]] int sign() const { return mantissa.sign(); }
  [[nodiscard]] bool is_infinite() const { return exponent == infinite; }
  /// Unless it is 0, its size is at least 2^(top - 1) and less than 2^top.
  [[nodiscard]] std::int64_t top() const { return exponent + length(mantissa); }
  Dyadic operator-() const { return {-mantissa, exponent}; }
};
inline Dyadic infinity(int sign) { return {sign, Dyadic::infinite}; }
bool operator<(const Dyadic& a, const Dyadic& b);
/// The next multiple of 2^exponent in the direction +1 or -1; x itself if it is one.
Dyadic chopped(const Dyadic& x, std::int64_t exponent, int direction);

/// The reals from `low` to `high`. The result of each operation holds the exact result for all
/// operands at which there is one. Its ends are moved outward to `bits` binary digits.
struct Interval {
  Dyadic low;
  Dyadic high;
  std::int64_t bits = 2;

  [[nodiscard]] bool is_point() const { return !(low < high); }
};
inline Interval point(const Dyadic& x, std::int64_t bits) { return {x, x, bits}; }
inline Interval whole_line(std::int64_t bits) { return {infinity(-1), infinity(1), bits}; }
Interval around(const Rational& x, std::int64_t bits);

Interval operator+(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
inline Interval operator-(const Interval& a) { return {-a.high, -a.low, a.bits}; }
inline Interval operator-(const Interval& a, const Interval& b) { return a + -b; }

inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high), a.bits};
}
inline Interval max(const Interval& a, const Interval& b) {
  return {std::max(a.low, b.low), std::max(a.high, b.high), a.bits};
}
inline Interval min(const Interval& a, const Interval& b) { return -max(-a, -b); }
inline Interval abs(const Interval& a) { return max(max(a, -a), {}); }
inline Interval floor(const Interval& a) {
  return {chopped(a.low, 0, -1), chopped(a.high, 0, -1), a.bits};
}
inline Interval ceil(const Interval& a) { return -floor(-a); }

/// The range of a nondecreasing function, from its enclosures at the ends.
template <typename AtPoint>
Interval increasing(const Interval& a, AtPoint at) {
  const Interval first = at(a.low, a.bits);
  return {first.low, a.is_point() ? first.high : at(a.high, a.bits).high, a.bits};
}
inline Interval constant(std::int64_t n) { return point({n}, 2); }

// These are in elementary.cpp.
Interval pi(std::int64_t bits);
Interval power(const Interval& base, const Rational& exponent);
Interval power(const Interval& base, const Interval& exponent);
/// The root of the size, with the sign of the operand.
Interval root(const Interval& a, std::int64_t degree);
Interval exp(const Interval& a);
Interval log(const Interval& a);
Interval atan(const Interval& a);
/// sin(a + quarters * pi/2), for quarters = 0 or 1.
Interval sine(const Interval& a, int quarters);
/// So that the work counted for a certificate does not depend on those checked before it.
void forget_function_values();

}  // namespace proviso::verify
