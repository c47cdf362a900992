// Running error analysis: a rounded operation whose result is r errs by at most unit * |r|, unless
// it underflows or overflows. Neither can happen, as each part of a ball is 0 or between `tiny` and
// `huge`, and no term has more than three such factors.

#include "number/ball.hpp"

#include "number/strict_doubles.hpp"

namespace proviso {
namespace {

constexpr double unit = 0x1p-53;
constexpr double tiny = 0x1p-300;
constexpr double huge = 0x1p300;
constexpr double nothing_known = std::numeric_limits<double>::quiet_NaN();

// Knuth's sum without error.
[[gnu::always_inline]] inline DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

// Dekker's product without error, on Veltkamp's halves of 26 bits.
[[gnu::always_inline]] inline DoubleDouble exact_product(double a, double b) {
  const auto halves = [](double x) {
    const double scaled = x * (0x1p27 + 1);
    const double top = scaled - (scaled - x);
    return DoubleDouble{top, x - top};
  };
  const DoubleDouble x = halves(a);
  const DoubleDouble y = halves(b);
  const double product = a * b;
  return {product, (x.high * y.high - product) + x.high * y.low + x.low * y.high + x.low * y.low};
}

// The ball around high + low. `radius` may have come out too small by 30 roundings.
[[gnu::always_inline]] inline Ball finished(double high, double low, double radius) {
  const DoubleDouble sum = exact_sum(high, low);
  const DoubleDouble kept{std::abs(sum.high) < tiny ? 0 : sum.high,
                          std::abs(sum.low) < tiny ? 0 : sum.low};
  const double dropped = std::abs(sum.high - kept.high) + std::abs(sum.low - kept.low);
  const double bound = (radius + dropped) * (1 + 64 * unit);
  const double padded = bound + (bound > 0 ? tiny : 0);
  return {kept, std::abs(kept.high) + padded < huge ? padded : nothing_known};
}

[[gnu::always_inline]] inline Ball opposite(const Ball& a) {
  return {{-a.centre.high, -a.centre.low}, a.radius};
}

[[gnu::always_inline]] inline Ball ball_sum(const Ball& a, const Ball& b) {
  const DoubleDouble highs = exact_sum(a.centre.high, b.centre.high);
  const double lows = a.centre.low + b.centre.low;
  const double rest = highs.low + lows;
  return finished(highs.high, rest, a.radius + b.radius + unit * (std::abs(lows) + std::abs(rest)));
}

[[gnu::always_inline]] inline Ball ball_product(const Ball& a, const Ball& b) {
  const DoubleDouble& x = a.centre;
  const DoubleDouble& y = b.centre;
  const DoubleDouble highs = exact_product(x.high, y.high);
  const double one = x.high * y.low;
  const double other = x.low * y.high;
  const double both = one + other;
  const double rest = highs.low + both;
  const double error = unit * (std::abs(one) + std::abs(other) + std::abs(both) + std::abs(rest)) +
                       std::abs(x.low * y.low);
  return finished(highs.high, rest,
                  error + std::abs(x.high) * b.radius + (std::abs(y.high) + b.radius) * a.radius);
}

// a/b = q + r/b for r = a - q b. With t = r.high/b.high rounded,
// r - t b = (r - r.high) + (r.high - t b.high) - t (b - b.high).
[[gnu::always_inline]] inline Ball ball_quotient(const Ball& a, const Ball& b) {
  const double divisor = b.centre.high;
  const double q = a.centre.high / divisor;
  const Ball r = ball_sum(a, ball_product({{-q, 0}, 0}, b));
  const double t = r.centre.high / divisor;
  const double slack = std::abs(b.centre.low) + b.radius;
  const double error =
      std::abs(r.centre.low) + r.radius + unit * std::abs(r.centre.high) + std::abs(t) * slack;
  const double bound = error / (std::abs(divisor) - slack);
  return finished(q, t, 2 * slack < std::abs(divisor) ? bound : nothing_known);
}

// |sqrt(a) - q| = |a - q^2| / (sqrt(a) + q) for any q > 0; one Newton step supplies q.
Ball ball_root(const Ball& a) {
  if (a.signs() != Signs::positive) {
    return a.signs() == Signs::zero ? a : Ball::unknown();
  }
  const auto residual = [&](const Ball& q) { return ball_sum(a, ball_product(opposite(q), q)); };
  const double guess = std::sqrt(a.centre.high);
  const DoubleDouble q =
      finished(guess, residual({{guess, 0}, 0}).centre.high / (2 * guess), 0).centre;
  const Ball r = residual({q, 0});
  return finished(q.high, q.low, (std::abs(r.centre.high) + r.radius) / q.high);
}

Ball ball_floor(const Ball& a) {
  const double whole = std::floor(a.centre.high);
  const Ball n = finished(whole, whole == a.centre.high ? std::floor(a.centre.low) : 0, 0);
  if (a.radius == 0) {
    return n;
  }
  const Ball fraction = ball_sum(a, opposite(n));
  const bool clear = fraction.signs() == Signs::positive &&
                     ball_sum(fraction, {{-1, 0}, 0}).signs() == Signs::negative;
  return clear ? n : Ball::unknown();
}

// The minimum moves no further than its arguments do.
Ball ball_min(const Ball& a, const Ball& b) {
  const DoubleDouble& least = a.centre < b.centre ? a.centre : b.centre;
  return finished(least.high, least.low, a.radius + b.radius);
}

// The sums and products without error need this, and a program that embeds us may have changed it.
bool rounds_to_nearest() {
  static const volatile double small = 0x1p-60;
  return 1 + small == 1 && 1 - small == 1 && exact_sum(1, small).low == small;
}

template <typename AtPlace>
Balls side_by_side(AtPlace at_place) {
  Balls result;
  for (std::size_t i = 0; i < Balls::size; ++i) {
    result.set(i, at_place(i));
  }
  if (!rounds_to_nearest()) {
    result.radius.fill(nothing_known);
  }
  return result;
}

}  // namespace

Rational DoubleDouble::exact() const {
  return Rational::from_double(high) + Rational::from_double(low);
}

Ball Ball::around(const Interval& interval) {
  const auto exactly = [](double x) { return Interval(Rational::from_double(x), 53); };
  const double high = FastInterval(interval).lower_double();
  if (!(std::abs(high) < huge && interval.upper_double() < huge && rounds_to_nearest())) {
    return unknown();
  }
  const Interval rest = interval - exactly(high);
  const double low = FastInterval(rest).lower_double();
  return finished(high, low, FastInterval(rest - exactly(low)).upper_double());
}

Ball Ball::around(FastInterval interval) {
  const double middle = interval.lower_double() / 2 + interval.upper_double() / 2;
  const double radius = abs(interval - FastInterval::at(middle)).upper_double();
  return rounds_to_nearest() ? finished(middle, 0, radius) : unknown();
}

FastInterval Ball::interval() const {
  return FastInterval::at(centre.high) +
         (FastInterval::at(centre.low) + FastInterval::between(-radius, radius));
}

DoubleDouble Ball::lower() const {
  const double rest = centre.low - radius;
  return exact_sum(centre.high, radius == 0 ? rest : rest - 4 * unit * std::abs(rest));
}

Balls Balls::all(const Ball& ball) {
  return side_by_side([&](std::size_t) { return ball; });
}

Balls operator+(const Balls& a, const Balls& b) {
  return side_by_side([&](std::size_t i) { return ball_sum(a[i], b[i]); });
}

Balls operator-(const Balls& a, const Balls& b) {
  return side_by_side([&](std::size_t i) { return ball_sum(a[i], opposite(b[i])); });
}

Balls operator*(const Balls& a, const Balls& b) {
  return side_by_side([&](std::size_t i) { return ball_product(a[i], b[i]); });
}

Balls operator/(const Balls& a, const Balls& b) {
  return side_by_side([&](std::size_t i) { return ball_quotient(a[i], b[i]); });
}

Balls operator-(const Balls& a) {
  return side_by_side([&](std::size_t i) { return opposite(a[i]); });
}

Balls min(const Balls& a, const Balls& b) {
  return side_by_side([&](std::size_t i) { return ball_min(a[i], b[i]); });
}

Balls max(const Balls& a, const Balls& b) { return -min(-a, -b); }

Balls abs(const Balls& a) {
  return side_by_side([&](std::size_t i) { return a.high[i] < 0 ? opposite(a[i]) : a[i]; });
}

Balls floor(const Balls& a) {
  return side_by_side([&](std::size_t i) { return ball_floor(a[i]); });
}

Balls sqrt(const Balls& a) {
  return side_by_side([&](std::size_t i) { return ball_root(a[i]); });
}

}  // namespace proviso
