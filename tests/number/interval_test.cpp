// Few bits, so that rounding the wrong way shows at once. The oracles use fractions alone.

#include "number/interval.hpp"

#include <algorithm>
#include <functional>
#include <thread>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"

namespace proviso {
namespace {

Rational two_to(std::int64_t exponent) { return pow(Rational(2), exponent); }

// The greatest number of `bits` binary digits that is at most x.
Rational rounded_down(const Rational& x, Precision bits) {
  Rational step = two_to(x.numerator().bits() - x.denominator().bits() - bits);
  while (abs(x) >= step * two_to(bits)) {
    step *= 2;
  }
  return floor(x / step) * step;
}

// `result` must be the narrowest interval around `values`, each being known to within `slack`.
void require_hull(const Interval& result, const std::vector<Rational>& values,
                  const Rational& slack = 0) {
  const auto ends = std::minmax_element(values.begin(), values.end());
  const Precision bits = result.precision();
  const Rational low = *ends.first;
  const Rational high = *ends.second;
  CAPTURE(result, bits, low, high);
  REQUIRE(result.lower().value() <= low + slack);
  REQUIRE(result.upper().value() >= high - slack);
  REQUIRE(result.lower().value() >= rounded_down(low - slack, bits));
  REQUIRE(result.upper().value() <= -rounded_down(-high - slack, bits));
}

struct Operand {
  Interval interval;
  Rational low;
  Rational high;
};

Operand random_operand(Random& random, std::int64_t limit) {
  const auto end = [&] {
    return random.one_in(6) ? 0 : testing::random_rational(random, limit, 50);
  };
  const Rational a = end();
  const Rational b = random.one_in(4) ? a : end();
  const auto bits = static_cast<Precision>(random.integer(2, 24));
  const Interval interval(std::min(a, b), std::max(a, b), bits);
  return {interval, *interval.lower(), *interval.upper()};
}

// The ends, and 0 if it is between them: where a power or a modulus is extreme.
std::vector<Rational> at_extremes(const Operand& a,
                                  const std::function<Rational(const Rational&)>& f) {
  return {f(a.low), f(a.high), f(std::clamp(Rational(0), a.low, a.high))};
}

// The series below are good to series_error for arguments up to 16.
const Rational series_error = two_to(-70);

Rational shortened(const Rational& x) {
  static const Rational scale = two_to(128);
  return floor(x * scale) / scale;
}

// The sum of weights[n mod 4] x^n/n!.
Rational taylor(const Rational& x, const std::array<int, 4>& weights) {
  Rational total;
  Rational term = 1;
  for (std::size_t n = 0; n < 100; ++n) {
    total += term * weights[n % 4];
    term = shortened(term * x / (n + 1));
  }
  return total;
}

Rational exp_series(const Rational& x) { return taylor(x, {1, 1, 1, 1}); }

// Euler's series for the arctangent, and the same one for artanh.
Rational euler_series(const Rational& x, int sign) {
  const Rational ratio = sign * x * x / (1 + sign * x * x);
  Rational total;
  Rational term = x / (1 + sign * x * x);
  for (int n = 1; n < 90; ++n) {
    total += term;
    term = shortened(term * ratio * Rational(2 * std::int64_t{n}, 2 * n + 1));
  }
  return total;
}

const Rational half_pi = 2 * euler_series(1, 1);

Rational atan_series(const Rational& x) {
  return abs(x) <= 1 ? euler_series(x, 1) : half_pi * x.sign() - euler_series(1 / x, 1);
}

Rational log_series(const Rational& x) {
  static const Rational log_two = 2 * euler_series({1, 3}, -1);
  const std::int64_t shift = x.numerator().bits() - x.denominator().bits();
  const Rational reduced = x / two_to(shift);
  return shift * log_two + 2 * euler_series((reduced - 1) / (reduced + 1), -1);
}

TEST_CASE("a fraction becomes the narrowest interval around it") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const Rational x = testing::random_rational(random, 1000, 1000);
    require_hull(Interval(x, static_cast<Precision>(random.integer(2, 70))), {x});
  }
  require_hull(Interval::pi(40), {2 * half_pi}, series_error);
}

TEST_CASE("arithmetic gives the narrowest interval around every exact result") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const Operand a = random_operand(random, 20);
    const Operand b = random_operand(random, 20);
    const Interval& x = a.interval;
    const Interval& y = b.interval;
    CAPTURE(seed, x, y);
    require_hull(x + y, {a.low + b.low, a.high + b.high});
    require_hull(x - y, {a.low - b.high, a.high - b.low});
    require_hull(x * y, {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high});
    if (b.low * b.high > 0) {
      require_hull(x / y, {a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high});
    }
    require_hull(-x, {-a.low, -a.high});
    require_hull(abs(x), at_extremes(a, [](const Rational& v) { return abs(v); }));
    require_hull(floor(x), {floor(a.low), floor(a.high)});
    require_hull(ceil(x), {ceil(a.low), ceil(a.high)});
    require_hull(min(x, y), {std::min(a.low, b.low), std::min(a.high, b.high)});
    require_hull(max(x, y), {std::max(a.low, b.low), std::max(a.high, b.high)});
    require_hull(hull(x, y), {a.low, a.high, b.low, b.high});
    const std::int64_t n = random.integer(0, 7);
    require_hull(pow(x, n), at_extremes(a, [&](const Rational& v) { return pow(v, n); }));

    const bool meet = a.low <= b.high && b.low <= a.high;
    REQUIRE(intersect(x, y).has_value() == meet);
    if (meet) {
      require_hull(*intersect(x, y), {std::max(a.low, b.low), std::min(a.high, b.high)});
    }
    REQUIRE(compare(x, y) ==
            (signs_of((a.low - b.high).sign()) | signs_of((a.high - b.low).sign()) |
             (meet ? Signs::zero : Signs::none)));
    REQUIRE((x * y).precision() == std::max(x.precision(), y.precision()));
    REQUIRE(pow(x, y).precision() == std::max(x.precision(), y.precision()));
  }
}

TEST_CASE("functions give the narrowest interval around their power series") {
  for (unsigned seed = 0; seed < 250; ++seed) {
    Random random(seed);
    const Operand a = random_operand(random, seed % 2 == 0 ? 2 : 12);
    const Interval& x = a.interval;
    CAPTURE(seed, x);
    require_hull(exp(x), {exp_series(a.low), exp_series(a.high)}, series_error);
    require_hull(atan(x), {atan_series(a.low), atan_series(a.high)}, series_error);
    if (a.low > 0) {
      require_hull(log(x), {log_series(a.low), log_series(a.high)}, series_error);
    }
    std::vector sines{taylor(a.low, {0, 1, 0, -1}), taylor(a.high, {0, 1, 0, -1})};
    std::vector cosines{taylor(a.low, {1, 0, -1, 0}), taylor(a.high, {1, 0, -1, 0})};
    for (int k = -12; k <= 12; ++k) {
      if (x.contains(k * half_pi)) {
        (k % 2 == 0 ? cosines : sines).emplace_back((k + 12) % 4 < 2 ? 1 : -1);
      }
    }
    require_hull(sin(x), sines, series_error);
    require_hull(cos(x), cosines, series_error);
  }
}

TEST_CASE("roots and fractional powers contain the exact value and stay narrow") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const auto bits = static_cast<Precision>(random.integer(12, 30));
    const Rational root(random.integer(1, 40), random.integer(1, 40));
    const std::int64_t degree = random.one_in(5) ? 67 : random.integer(1, 6);
    const std::int64_t count = random.integer(-5, 5);
    const Interval base(pow(root, degree), bits);
    const Rational exponent(count, degree);
    CAPTURE(root, exponent, bits);
    for (const Interval& power : {pow(base, exponent), pow(base, Interval(exponent, bits))}) {
      REQUIRE(power.contains(pow(root, count)));
      REQUIRE(power.is_accurate_to(bits - 7));
    }
    const Interval cube_root = cbrt(Interval(-pow(root, 3), bits));
    REQUIRE((cube_root.contains(-root) && cube_root.is_accurate_to(bits - 3)));
  }
}

TEST_CASE("quotients and powers are contained across zero and out to infinity") {
  for (unsigned seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    const auto widened = [&](const Rational& point) {
      const auto end = [&](int side) {
        return random.one_in(4) ? std::nullopt : std::optional(point + side * random.integer(0, 3));
      };
      const auto low = end(-1);
      return Interval(low, end(1), static_cast<Precision>(random.integer(2, 12)));
    };
    const Rational p(random.integer(-6, 6), 2);
    const std::int64_t q = random.integer(-3, 3);
    const Interval x = widened(p);
    const Interval y = widened(q);
    CAPTURE(seed, x, y, p, q);
    REQUIRE((x + y).contains(p + q));
    REQUIRE((x - y).contains(p - q));
    REQUIRE((x * y).contains(p * q));
    REQUIRE((q == 0 || (x / y).contains(p / q)));
    if (p != 0 || q >= 0) {
      REQUIRE(pow(x, y).contains(pow(p, q)));
      REQUIRE(pow(x, q).contains(pow(p, q)));
      REQUIRE(pow(widened(p * p), Rational(q, 2)).contains(pow(abs(p), q)));
    }
  }
}

TEST_CASE("the traps of MPFI and of Boost's wrapper are closed") {
  const auto between = [](int low, int high) { return Interval(low, high, 53); };
  CHECK_THROWS_AS(between(2, 1), std::invalid_argument);
  CHECK(Interval(Rational(1, 3), 53).contains(Rational(1, 3)));
  CHECK(between(-1, 1).signs() == Signs::any);
  CHECK(compare(between(0, 1), between(0, 1)) == Signs::any);
  CHECK(compare(between(1, 1), between(1, 1)) == Signs::zero);
  CHECK((between(1, 1) / between(0, 1)).lower() == Rational(1));
  CHECK((between(1, 1) / between(-1, 0)).upper() == Rational(-1));
  CHECK((between(1, 1) / between(-1, 1)).signs() == Signs::any);
  require_hull(pow(between(-1, 4), Rational(1, 2)), {0, 2});
  CHECK(log(between(-1, 1)).signs() == Signs::nonpositive);
  CHECK((Interval() * Interval::whole()).signs() == Signs::zero);
  CHECK((Interval::whole() - Interval::whole()).signs() == Signs::any);
  require_hull(pow(Interval(), Interval()), {1});
}

// Ends past MPFR's exponent range, and arguments that it would take minutes to reduce.
std::vector<Interval> extreme_results() {
  const Interval huge = exp(Interval(500'000'000, 64));
  const Interval tiny = Interval(1, 64) / huge;
  return {huge * huge,
          tiny * tiny,
          pow(huge, huge),
          pow(tiny, huge),
          sin(huge),
          sin(tiny),
          cos(hull(-tiny, tiny)),
          atan(huge),
          log(tiny),
          sin(hull(tiny, Interval(3, 64))),
          cos(hull(-tiny, Interval(3, 64))),
          floor(huge)};
}

TEST_CASE("overflow and underflow round outward, on every thread") {
  std::vector<Interval> elsewhere;
  std::thread([&] { elsewhere = extreme_results(); }).join();
  const std::vector<Interval> results = extreme_results();
  for (std::size_t i = 0; i < results.size(); ++i) {
    CHECK((results[i].contains(elsewhere[i]) && elsewhere[i].contains(results[i])));
  }
  for (const Interval& overflowed : {results[0], results[2]}) {
    CHECK((overflowed.signs() == Signs::positive && !overflowed.is_bounded()));
    CHECK((overflowed.lower() > two_to(1000) && !overflowed.upper()));
  }
  for (const Interval& underflowed : {results[1], results[3]}) {
    CHECK(underflowed.signs() == Signs::nonnegative);
    CHECK((underflowed.upper() > Rational(0) && underflowed.upper_double() > 0));
  }
  require_hull(results[4], {-1, 1});
  CHECK(results[5].signs() == Signs::positive);
  CHECK((results[6].contains(1) && !results[6].is_point()));
  CHECK(results[8].contains(-500'000'000));
}

TEST_CASE("sine and cosine answer next to the least number that MPFR has") {
  const Interval underflowed = exp(Interval(-10'000'000'000, 64));
  for (const Interval& x : {underflowed, -underflowed, hull(-underflowed, underflowed)}) {
    CHECK(within(x.signs(), sin(x).signs()));
    CHECK(Interval(-two_to(-1000), two_to(-1000), 64).contains(sin(x)));
    CHECK((cos(x).contains(1) && cos(x).is_accurate_to(60)));
  }
}

TEST_CASE("a power with an exponent of thousands of digits is enclosed") {
  // (1 + 1/n)^n is within 3/n of e.
  const Rational n = two_to(60'000);
  const Interval power = pow(Interval(-1 - 1 / n, 61'000), n + 1);
  CHECK(Interval(-exp_series(1) - series_error, -exp_series(1) + series_error, 90).contains(power));
}

TEST_CASE("an interval that was moved from can be assigned to") {
  std::vector<Interval> intervals{Interval(1, 8), Interval(Rational(1, 3), 200)};
  const Interval taken = std::move(intervals[0]);
  intervals[0] = intervals[1];
  intervals[1] = taken;
  CHECK(intervals[0].is_accurate_to(190));
  require_hull(intervals[1], {1});
}

}  // namespace
}  // namespace proviso
