// A rounded result is one of the two doubles next to the exact one. The sign of its error, which
// a subtraction or a fused multiply-add gives exactly, tells whether to step down.

#include "verify/bounds.hpp"

namespace proviso::verify {
namespace {

// Nearer to 0 than this, a result or its error may have underflowed, or been flushed to 0.
constexpr double least_trusted = 0x1p-900;

double below(double x) { return std::min(std::nextafter(x, -HUGE_VAL), x - least_trusted); }

// For a product or quotient that is not 0. `excess` has the sign of rounded - exact.
double lowered(double rounded, double excess, bool is_positive) {
  if (std::abs(rounded) < least_trusted) {
    return is_positive ? 0 : -2 * least_trusted;
  }
  return excess > 0 || rounded == HUGE_VAL ? below(rounded) : rounded;
}

// Of the two differences, the one with the larger term is exact.
double low_sum(double a, double b) {
  const double sum = a + b;
  return sum - a > b || sum - b > a ? below(sum) : sum;
}

// As the end of an interval, infinity stands for large numbers, so 0 times it is 0.
double low_product(double a, double b) {
  return a == 0 || b == 0 ? 0 : lowered(a * b, std::fma(-a, b, a * b), (a > 0) == (b > 0));
}

double low_reciprocal(double a) {
  return std::isinf(a) ? 0 : lowered(1 / a, std::fma(1 / a, a, -1) * (a > 0 ? 1 : -1), a > 0);
}

double low_double(const Dyadic& x) {
  if (x.sign() == 0 || x.top() < -890) {
    return x.sign() < 0 ? -0x1p-890 : 0;
  }
  if (x.is_infinite() || x.top() > 1000) {
    return x.sign() < 0 ? -HUGE_VAL : 0x1p999;
  }
  const Dyadic near = chopped(x, x.top() - std::numeric_limits<double>::digits, -1);
  return std::ldexp(static_cast<double>(static_cast<std::int64_t>(near.mantissa)),
                    static_cast<int>(near.exponent));
}

Dyadic dyadic_of(double x) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return std::isinf(x) ? infinity(x < 0 ? -1 : 1)
         : x == 0      ? Dyadic{}
                       : Dyadic{static_cast<std::int64_t>(std::ldexp(fraction, 53)), exponent - 53};
}

}  // namespace

Bounds bounds_of(const Interval& a) { return {low_double(a.low), -low_double(-a.high)}; }

Interval interval_of(Bounds a, std::int64_t bits) {
  return {dyadic_of(a.low), dyadic_of(a.high), bits};
}

Bounds operator+(Bounds a, Bounds b) { return {low_sum(a.low, b.low), -low_sum(-a.high, -b.high)}; }

Bounds operator*(Bounds a, Bounds b) {
  if (b.low < 0) {
    const Bounds under = -(a * Bounds{std::max(-b.high, 0.0), -b.low});
    const Bounds over = b.high > 0 ? a * Bounds{0, b.high} : under;
    return {std::min(under.low, over.low), std::max(under.high, over.high)};
  }
  return {low_product(a.low, a.low < 0 ? b.high : b.low),
          -low_product(-a.high, a.high < 0 ? b.low : b.high)};
}

Bounds reciprocal(Bounds a) { return {low_reciprocal(a.high), -low_reciprocal(-a.low)}; }

Bounds square_root(Bounds a) {
  const double low = std::sqrt(a.low);
  const double high = std::sqrt(a.high);
  return {-low_product(-low, low) > a.low ? std::max(below(low), 0.0) : low,
          low_product(high, high) < a.high ? -below(-high) : high};
}

Bounds whole_power(Bounds a, int n) {
  if (n <= 1) {
    return n == 1 ? a : n == 0 ? Bounds{1} : whole_power(reciprocal(a), -n);
  }
  if (n % 2 == 1 && a.low < 0 && a.high > 0) {
    return {whole_power({a.low}, n).low, whole_power({a.high}, n).high};
  }
  const Bounds half = whole_power({std::max({a.low, -a.high, 0.0}), a.size()}, n / 2);
  return n % 2 == 0 ? half * half : half * half * a;
}

}  // namespace proviso::verify
