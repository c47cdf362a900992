// The elementary functions from their power series, with no call to the C library that rounds.
//
// Let u = 2^-52, the most by which one operation errs relative to its result in any rounding mode.
// Each series is cut where its tail is below u/8 of its sum. The comments add up the errors, and
// every result is widened by 16 u.

#include <algorithm>
#include <array>
#include <cmath>

#include "number/fast_interval.hpp"
#include "number/strict_doubles.hpp"

namespace proviso {
namespace {

// ln 2 and pi/2 as a head of 32 bits, so that small multiples of it are exact, and a tail.
constexpr double ln2_head = 0x1.62e42feep-1;
constexpr double ln2_tail = 0x1.a39ef35793c76p-33;
constexpr double quarter_turn_head = 0x1.921fb544p0;
constexpr double quarter_turn_tail = 0x1.0b4611a626331p-34;
constexpr double largest_quick_angle = 0x1p20;

FastInterval widened(double value) {
  return FastInterval::at(value) * FastInterval::between(1 - 0x1p-48, 1 + 0x1p-48);
}

// Entry k is 1/(first + step k)!; the factorials are exact up to 22!.
template <std::size_t count>
constexpr std::array<double, count> inverse_factorials(int first, int step) {
  std::array<double, count> result{};
  for (std::size_t k = 0; k < count; ++k) {
    double product = 1;
    for (int factor = 2; factor <= first + step * static_cast<int>(k); ++factor) {
      product *= factor;
    }
    result[k] = 1 / product;
  }
  return result;
}

constexpr auto exp_series = inverse_factorials<15>(0, 1);
constexpr auto cos_series = inverse_factorials<10>(0, 2);
constexpr auto sin_series = inverse_factorials<10>(1, 2);
constexpr std::array odd_series{1.0,      1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,  1.0 / 11,
                                1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23};

// Horner's scheme. The term of degree k errs by at most (2k + 2) u.
template <std::size_t count>
double series_at(const std::array<double, count>& coefficients, double x) {
  double sum = 0;
  for (std::size_t k = count; k-- > 0;) {
    sum = coefficients[k] + x * sum;
  }
  return sum;
}

// e^x = 2^k e^r with |r| < 0.35. The error is u from r and 6 u from the series.
FastInterval exp_at(double x) {
  const FastInterval one = FastInterval::at(1);
  if (x == 0) {
    return one;
  }
  if (std::abs(x) > 600) {
    return x < 0 ? FastInterval::between(0, 0x1p-865) : FastInterval::between(0x1p865, HUGE_VAL);
  }
  const double k = std::floor(x / ln2_head + 0.5);
  const double r = (x - k * ln2_head) - k * ln2_tail;
  const FastInterval value = widened(std::ldexp(series_at(exp_series, r), static_cast<int>(k)));
  return x > 0 ? max(value, one) : min(value, one);
}

// log(2^k m) = k log 2 + 2 atanh(s), with s = (m - 1)/(m + 1) and |s| < 0.172. The second term errs
// by 6 u, and is at most half of the first, which errs by u: under 10 u in all.
FastInterval log_at(double x) {
  if (x == 0 || std::isinf(x)) {
    return FastInterval::whole();
  }
  int exponent = 0;
  double m = std::frexp(x, &exponent);
  if (m < 0.7071) {
    m *= 2;
    --exponent;
  }
  const double k = exponent;
  const double s = (m - 1) / (m + 1);
  return widened(k * ln2_head + (k * ln2_tail + 2 * s * series_at(odd_series, s * s)));
}

// Halving the angle twice, at 3.5 u each, leaves a tangent below 0.2, whose series errs by 3.5 u.
// A reciprocal and its complement add 3 u.
FastInterval atan_at(double x) {
  if (std::abs(x) < 0x1p-30) {
    return widened(x);
  }
  const bool steep = std::abs(x) > 1;
  double t = steep ? 1 / std::min(std::abs(x), 0x1p100) : std::abs(x);
  for (int halvings = 0; halvings < 2; ++halvings) {
    t /= 1 + std::sqrt(1 + t * t);
  }
  const double angle = 4 * t * series_at(odd_series, -t * t);
  return widened(std::copysign(steep ? quarter_turn_head + (quarter_turn_tail - angle) : angle, x));
}

// sin(x + quarters pi/2), where x = k pi/2 + r with |r| < 0.79. The series errs by 7 u, and r by
// u |r| + 2^-84 |k|.
FastInterval wave_at(double x, std::int64_t quarters) {
  if (x == 0) {
    return FastInterval::at(static_cast<double>(quarters));
  }
  const double k = std::floor(x / quarter_turn_head + 0.5);
  const double r = (x - k * quarter_turn_head) - k * quarter_turn_tail;
  const auto quadrant = static_cast<std::uint64_t>(static_cast<std::int64_t>(k) + quarters) % 4;
  const double value =
      quadrant % 2 == 0 ? r * series_at(sin_series, -r * r) : series_at(cos_series, -r * r);
  const double slack = std::abs(k) * 0x1p-80;
  return widened(quadrant < 2 ? value : -value) + FastInterval::between(-slack, slack);
}

// Between its extremes, at the odd numbers of quarter turns, the wave is monotone.
FastInterval quick_wave(FastInterval a, std::int64_t quarters) {
  const FastInterval full = FastInterval::between(-1, 1);
  const FastInterval turns = a * FastInterval::at(2) / FastInterval::pi();
  const auto first = static_cast<std::int64_t>(std::ceil(turns.lower_double())) + quarters;
  const auto last = static_cast<std::int64_t>(std::floor(turns.upper_double())) + quarters;
  FastInterval result = wave_at(a.lower_double(), quarters);
  result = a.is_point() ? result : hull(result, wave_at(a.upper_double(), quarters));
  for (std::int64_t k = first; k <= std::min(last, first + 3); ++k) {
    if (k % 2 != 0) {
      result = hull(result, FastInterval::at((k - 1) % 4 == 0 ? 1 : -1));
    }
  }
  return intersect(result, full).value_or(full);
}

bool is_quick_angle(FastInterval a) { return abs(a).upper_double() < largest_quick_angle; }

FastInterval rising(FastInterval a, FastInterval (*at)(double)) {
  const FastInterval low = at(a.lower_double());
  return a.is_point()
             ? low
             : FastInterval::between(low.lower_double(), at(a.upper_double()).upper_double());
}

bool is_small_integer(double x) { return std::abs(x) <= 4096 && x == std::floor(x); }

// For a base >= 0. An integer at an end of the exponent gives an exact end where it can, as in 2^n.
FastInterval quick_power(FastInterval base, FastInterval exponent) {
  const double low = exponent.lower_double();
  const double high = exponent.upper_double();
  if (base.lower_double() > 0 && is_small_integer(low) && is_small_integer(high)) {
    return hull(integer_power(base, static_cast<std::int64_t>(low)),
                integer_power(base, static_cast<std::int64_t>(high)));
  }
  return exp(exponent * log(base));
}

}  // namespace

FastInterval exp(FastInterval a) { return rising(a, exp_at); }
FastInterval atan(FastInterval a) { return rising(a, atan_at); }
FastInterval log(FastInterval a) { return rising(max(a, FastInterval()), log_at); }

FastInterval sin(FastInterval a) {
  return is_quick_angle(a) ? quick_wave(a, 0) : FastInterval(sin(a.interval()));
}

FastInterval cos(FastInterval a) {
  return is_quick_angle(a) ? quick_wave(a, 1) : FastInterval(cos(a.interval()));
}

FastInterval cbrt(FastInterval a) {
  // The C library proposes each end, and cubing confirms it.
  return rising(a, [](double x) {
    const FastInterval guess = FastInterval::at(std::round(std::cbrt(x)));
    const FastInterval cube = integer_power(guess, 3);
    if (cube.is_point() && cube.lower_double() == x) {
      return guess;
    }
    const FastInterval root = widened(std::cbrt(x));
    const auto cubed = [](double end) { return integer_power(FastInterval::at(end), 3); };
    const bool confirmed = cubed(root.lower_double()).upper_double() <= x &&
                           x <= cubed(root.upper_double()).lower_double();
    return confirmed ? root : FastInterval(cbrt(FastInterval::at(x).interval()));
  });
}

FastInterval pow(FastInterval base, const Rational& exponent) {
  const FastInterval near(exponent, FastInterval::bits);
  if (near.is_point() && is_small_integer(2 * near.lower_double())) {
    const auto halves = static_cast<std::int64_t>(2 * near.lower_double());
    return halves % 2 == 0 ? integer_power(base, halves / 2) : integer_power(sqrt(base), halves);
  }
  if (exponent.is_integer() || base.upper_double() <= 0) {
    return FastInterval(pow(base.interval(), exponent));
  }
  return quick_power(max(base, FastInterval()), near);
}

FastInterval pow(FastInterval base, FastInterval exponent) {
  if (exponent.is_point() && is_small_integer(exponent.lower_double())) {
    return integer_power(base, static_cast<std::int64_t>(exponent.lower_double()));
  }
  // At a base of 0, the logarithm's infinite end gives the limits, and 0^0 = 1.
  return base.lower_double() >= 0 && base.upper_double() > 0
             ? quick_power(base, exponent)
             : FastInterval(pow(base.interval(), exponent.interval()));
}

}  // namespace proviso
