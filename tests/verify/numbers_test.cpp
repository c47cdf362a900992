// The checker's own arithmetic against GMP and MPFR.

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "number/interval.hpp"
#include "verify/interval.hpp"

namespace proviso {
namespace {

verify::Rational for_checker(const Rational& x) {
  return {verify::Integer(x.numerator().to_string()), verify::Integer(x.denominator().to_string())};
}

std::string text_of(const verify::Rational& x) {
  return x.above.str() + (x.is_integer() ? "" : "/" + x.below.str());
}

std::optional<Rational> end_of(const verify::Dyadic& x) {
  if (x.is_infinite()) {
    return std::nullopt;
  }
  return x.sign() == 0 ? 0 : *Rational::parse(x.mantissa.str()) * pow(Rational(2), x.exponent);
}

constexpr Precision oracle_bits = 900;

Interval for_oracle(const verify::Interval& a) {
  return {end_of(a.low), end_of(a.high), oracle_bits};
}

Rational sample_of(Random& random, int least_exponent, int most_exponent) {
  const Rational x = testing::random_rational(random, 4, random.integer(0, 1) == 0 ? 2 : 1000);
  return x * pow(Rational(2),
                 random.integer(0, 2) > 0 ? 0 : random.integer(least_exponent, most_exponent));
}

/// An interval of the checker, sometimes without an end, and a point in it.
struct SampledInterval {
  verify::Interval interval;
  Rational x;

  SampledInterval(Random& random, int bits, int most_exponent)
      : x(sample_of(random, -70, most_exponent)) {
    interval = verify::around(for_checker(x), bits);
    for (std::int64_t i = random.integer(0, 2); i > 0; --i) {
      interval =
          hull(interval, verify::around(for_checker(sample_of(random, -70, most_exponent)), bits));
    }
    interval.low = random.integer(0, 9) == 0 ? verify::infinity(-1) : interval.low;
    interval.high = random.integer(0, 9) == 0 ? verify::infinity(1) : interval.high;
  }
};

TEST_CASE("the checker's fractions agree with GMP's") {
  verify::allow_work(1'000'000'000, {});
  Random random(GENERATE(range(0, 200)));
  const auto large = [&] {
    return pow(testing::random_rational(random, 1000, 1000), random.integer(0, 60));
  };
  const Rational a = large();
  const Rational b = large() * (random.integer(0, 1) == 0 ? a : 1);
  CAPTURE(a, b);
  CHECK(text_of(for_checker(a) + for_checker(b)) == (a + b).to_string());
  CHECK(text_of(for_checker(a) * for_checker(b)) == (a * b).to_string());
  CHECK((b.is_zero() || text_of(for_checker(a) / for_checker(b)) == (a / b).to_string()));
  CHECK(text_of(floor(for_checker(a))) == floor(a).to_string());
  CHECK((for_checker(a) < for_checker(b)) == (a < b));
}

TEST_CASE("the checker's intervals hold every exact result") {
  verify::allow_work(1'000'000'000, {});
  const int seed = GENERATE(range(0, 1000));
  Random random(seed);
  // Few bits, so that rounding the wrong way shows at once.
  const auto bits = static_cast<int>(random.integer(8, 40));
  const SampledInterval a(random, bits, 9);
  const SampledInterval b(random, bits, 5);
  CAPTURE(seed, a.x, b.x);
  CHECK(for_oracle(a.interval + b.interval).contains(a.x + b.x));
  CHECK(for_oracle(a.interval * b.interval).contains(a.x * b.x));
  CHECK((b.x.is_zero() || for_oracle(a.interval / b.interval).contains(a.x / b.x)));
  CHECK(for_oracle(floor(a.interval)).contains(floor(a.x)));
  CHECK(for_oracle(abs(a.interval)).contains(abs(a.x)));

  const Interval x(a.x, oracle_bits);
  const auto meets = [](const verify::Interval& ours, const Interval& exact) {
    return intersect(for_oracle(ours), exact).has_value();
  };
  CHECK(meets(exp(a.interval), exp(x)));
  CHECK(meets(atan(a.interval), atan(x)));
  CHECK(meets(sine(a.interval, 0), sin(x)));
  CHECK(meets(sine(a.interval, 1), cos(x)));
  CHECK(meets(root(a.interval, 3), cbrt(x)));
  CHECK((a.x.sign() <= 0 || meets(log(a.interval), log(x))));
  if (a.x.sign() > 0 || (a.x.is_zero() ? b.x.sign() >= 0 : b.x.is_integer())) {
    CHECK(meets(power(a.interval, for_checker(b.x)), pow(x, b.x)));
    CHECK(meets(power(a.interval, b.interval), pow(x, b.x)));
  }
}

TEST_CASE("the checker's sine is tight where the operand is far longer than the precision") {
  verify::allow_work(1'000'000'000, {});
  const Rational x = 453477 * pow(Rational(2), GENERATE(191, 400, 800));
  const Interval ours = for_oracle(sine(verify::around(for_checker(x), 64), 0));
  CHECK(ours.is_accurate_to(50));
  CHECK(intersect(ours, sin(Interval(x, oracle_bits))));
}

TEST_CASE("the checker's functions are right to nearly all their digits") {
  verify::allow_work(1'000'000'000, {});
  const int seed = GENERATE(range(0, 60));
  Random random(seed);
  const auto bits = static_cast<int>(random.integer(64, 600));
  const Rational x =
      Rational(random.integer(1, 1'000'000)) * pow(Rational(2), random.integer(-90, -8));
  const Rational far = x * pow(Rational(2), 200);
  CAPTURE(seed, bits, x);
  const auto is_tight = [&](const verify::Interval& ours, const Interval& exact) {
    return intersect(for_oracle(ours), exact) && for_oracle(ours).is_accurate_to(bits - 12);
  };
  const verify::Interval ours = verify::around(for_checker(x), bits);
  const Interval exact(x, oracle_bits);
  CHECK(is_tight(exp(-ours), exp(-exact)));
  CHECK(is_tight(log(ours), log(exact)));
  CHECK(is_tight(atan(ours), atan(exact)));
  CHECK(is_tight(sine(ours, 0), sin(exact)));
  CHECK(is_tight(sine(-ours, 1), cos(exact)));
  CHECK(is_tight(sine(verify::around(for_checker(far), bits), 0), sin(Interval(far, oracle_bits))));
  CHECK(is_tight(power(ours, verify::Rational(-6, 25)), pow(exact, Rational(-6, 25))));
  CHECK(is_tight(verify::pi(bits), Interval::pi(oracle_bits)));
}

}  // namespace
}  // namespace proviso
