#include "verify/interval.hpp"

namespace proviso::verify {
namespace {

Integer shifted(const Integer& n, std::int64_t places) {
  return n.sign() < 0 ? -(-n << places) : n << places;
}

// A bound on x in `direction`, with an exponent small enough that sums of exponents fit.
Dyadic rounded(const Dyadic& x, std::int64_t bits, int direction) {
  constexpr std::int64_t most = std::int64_t{1} << 60;
  spend(100 + 4 * words(x.mantissa));
  if (x.sign() == 0 || x.is_infinite()) {
    return x.sign() == 0 ? Dyadic{} : x;
  }
  if (x.top() > most) {
    return x.sign() == direction ? infinity(direction) : Dyadic{x.sign(), most};
  }
  if (x.top() < -most) {
    return x.sign() == direction ? Dyadic{direction, -most} : Dyadic{};
  }
  return chopped(x, x.top() - bits, direction);
}

Dyadic sum_bound(const Dyadic& a, const Dyadic& b, std::int64_t bits, int direction) {
  if (b.sign() != 0 && (a.sign() == 0 || a.top() < b.top())) {
    return sum_bound(b, a, bits, direction);
  }
  if (b.sign() == 0 || a.is_infinite()) {
    return a;
  }
  // The far digits of a much smaller term would make a long mantissa for nothing.
  const std::int64_t last = std::min(a.exponent, a.top() - bits) - 2;
  const Dyadic small = b.top() < last ? chopped(b, last, direction) : b;
  const std::int64_t exponent = std::min(a.exponent, small.exponent);
  return rounded({shifted(a.mantissa, a.exponent - exponent) +
                      shifted(small.mantissa, small.exponent - exponent),
                  exponent},
                 bits, direction);
}

// As the end of an interval, infinity stands for large numbers, so 0 times it is 0.
Dyadic exact_product(const Dyadic& a, const Dyadic& b) {
  spend(50 + words(a.mantissa) * words(b.mantissa));
  if (a.sign() == 0 || b.sign() == 0) {
    return {};
  }
  return a.is_infinite() || b.is_infinite()
             ? infinity(a.sign() * b.sign())
             : Dyadic{a.mantissa * b.mantissa, a.exponent + b.exponent};
}

// For b >= 0, where 0 stands for small positive numbers.
Dyadic quotient_bound(const Dyadic& a, const Dyadic& b, std::int64_t bits, int direction) {
  if (a.sign() == 0 || b.is_infinite()) {
    return {};
  }
  if (a.is_infinite() || b.sign() == 0) {
    return infinity(a.sign());
  }
  const auto places = std::max<std::int64_t>(0, bits + 2 + length(b.mantissa) - length(a.mantissa));
  const Integer dividend = shifted(a.mantissa, places);
  spend(200 + 6 * words(dividend) * words(b.mantissa));
  Integer quotient;
  Integer remainder;
  divide_qr(dividend, b.mantissa, quotient, remainder);
  quotient += remainder != 0 && a.sign() == direction ? direction : 0;
  return rounded({quotient, a.exponent - places - b.exponent}, bits, direction);
}

}  // namespace

bool operator<(const Dyadic& a, const Dyadic& b) {
  if (a.sign() != b.sign() || a.sign() == 0) {
    return a.sign() < b.sign();
  }
  if (a.top() != b.top()) {
    return (a.top() < b.top()) == (a.sign() > 0);
  }
  return a.exponent < b.exponent ? a.mantissa < shifted(b.mantissa, b.exponent - a.exponent)
                                 : shifted(a.mantissa, a.exponent - b.exponent) < b.mantissa;
}

Dyadic chopped(const Dyadic& x, std::int64_t exponent, int direction) {
  if (x.exponent >= exponent || x.sign() == 0) {
    return x;
  }
  Integer size = abs(x.mantissa);
  const bool grows =
      x.sign() == direction && static_cast<std::int64_t>(lsb(size)) < exponent - x.exponent;
  size >>= std::min(exponent - x.exponent, length(size));
  size += grows ? 1 : 0;
  return {x.sign() < 0 ? -size : size, exponent};
}

Interval around(const Rational& x, std::int64_t bits) {
  return x.is_integer() && x.bits() <= bits ? point({x.above}, bits)
                                            : point({x.above}, bits) / point({x.below}, bits);
}

Interval operator+(const Interval& a, const Interval& b) {
  const std::int64_t bits = std::max(a.bits, b.bits);
  return {sum_bound(a.low, b.low, bits, -1), sum_bound(a.high, b.high, bits, 1), bits};
}

Interval operator*(const Interval& a, const Interval& b) {
  const std::int64_t bits = std::max(a.bits, b.bits);
  const Dyadic lows = exact_product(a.low, b.low);
  const Dyadic highs = exact_product(a.high, b.high);
  if (a.low.sign() >= 0 && b.low.sign() >= 0) {
    return {rounded(lows, bits, -1), rounded(highs, bits, 1), bits};
  }
  const auto [low, high] =
      std::minmax({lows, highs, exact_product(a.low, b.high), exact_product(a.high, b.low)});
  return {rounded(low, bits, -1), rounded(high, bits, 1), bits};
}

Interval operator/(const Interval& a, const Interval& b) {
  const std::int64_t bits = std::max(a.bits, b.bits);
  if (b.low.sign() < 0 && b.high.sign() <= 0) {
    return -a / -b;
  }
  if (b.low.sign() < 0 || b.high.sign() == 0) {
    return whole_line(bits);
  }
  return {quotient_bound(a.low, a.low.sign() < 0 ? b.low : b.high, bits, -1),
          quotient_bound(a.high, a.high.sign() < 0 ? b.high : b.low, bits, 1), bits};
}

}  // namespace proviso::verify
