#include "scheduling/schedule/real.hpp"

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "scheduling/schedule/samples.hpp"
#include "scheduling/schedule/scaled_ball.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// Numerators and denominators of all lengths up to a machine word.
Rational word_fraction(Random& random) {
  const auto word = [&] {
    return static_cast<std::int64_t>(random.next() >> random.integer(1, 63));
  };
  return Rational(random.one_in(2) ? word() : -word(), std::max<std::int64_t>(1, word()));
}

TEST_CASE("fractions agree with GMP across the limit of a machine word") {
  Random random(1);
  for (int i = 0; i < 5000; ++i) {
    const Rational a = word_fraction(random);
    const Rational b = random.one_in(8) ? -a : word_fraction(random);
    CAPTURE(a, b);
    const Fraction sum = Fraction(a) + Fraction(b);
    REQUIRE(sum.rational() == a + b);
    REQUIRE((!sum.is_small() || Rational(sum.denominator()) == (a + b).denominator()));
    REQUIRE((sum * Fraction(a) + -Fraction(b)).rational() == (a + b) * a - b);
    REQUIRE(order(sum, Fraction(a)) == b.sign());
    REQUIRE((a.is_zero() || (inverse(Fraction(a)) * a).is_one()));
  }
  REQUIRE((-Fraction(INT64_MIN)).rational() == pow(Rational(2), 63));
}

TEST_CASE("a ball contains the exact result, and is narrow") {
  Random random(2);
  for (int i = 0; i < 2000; ++i) {
    const Rational a = word_fraction(random);
    const Rational b = random.one_in(4) ? a + Rational(1, 1'000'000'007) : word_fraction(random);
    const ScaledBall x{Fraction(a)};
    const ScaledBall y{Fraction(b)};
    CAPTURE(a, b);
    REQUIRE(((x - y) * x + y).interval().contains((a - b) * a + b));
    REQUIRE((x * y).interval().is_accurate_to(45));
    REQUIRE((b.is_zero() || (x / y).interval().contains(a / b)));
    REQUIRE((a == b || (x / (x - y)).interval().contains(a / (a - b))));

    const Rational exponent = testing::random_rational(random, random.one_in(2) ? 3 : 100'000, 999);
    const Interval power = exp2(ScaledBall(Fraction(exponent))).interval();
    CAPTURE(exponent);
    REQUIRE(power.contains(pow(Interval(2, 200), Interval(exponent, 200))));
    REQUIRE(power.is_accurate_to(28));
  }
}

TEST_CASE("reals settle ties by identity, by cancelling and by algebra") {
  const Real pi = Real::of(Expr::pi());
  const Real root = Real::of(sqrt(Expr(2)));
  REQUIRE(order((pi + root) - root, pi) == 0);
  REQUIRE(order(pi + pi, Real::of(2 * Expr::pi())) == 0);
  REQUIRE(order(root + root, Real::of(sqrt(Expr(8)))) == 0);
  REQUIRE((root * root).quantity().exact == Rational(2));
  REQUIRE_FALSE(root.quantity().exact);
  REQUIRE(order(pi + Real::of(exp(Expr(-5000))), pi) == 1);
  REQUIRE(order(root, testing::number("1.41421356237309504880168872420969807857")) == -1);
  REQUIRE_THROWS_AS(Real::of(log(Expr(0))), InputError);
}

TEST_CASE("a tie that cannot be shown is reported, not guessed") {
  const Real one = Real::of(pow(sin(Expr(1)), 2) + pow(cos(Expr(1)), 2));
  REQUIRE_FALSE(is_known(compare(one, 1)));
  REQUIRE_THROWS_AS(order(one, 1), Unsettled);
}

TEST_CASE("a long chain of sums is compared, enclosed and freed without recursion") {
  const Real step = Real::of(sqrt(Expr(2)));
  Real total;
  for (int i = 0; i < 200'000; ++i) {
    total = total + step;
  }
  REQUIRE(order(total + Real::of(exp(Expr(-300))), total + Real::of(exp(Expr(-301)))) == 1);
  REQUIRE(testing::agrees(total / 200'000, "1.41421356237309504880"));
}

}  // namespace
}  // namespace proviso::schedule
