#include "expr/expr.hpp"

#include <thread>

#include "expr/claim.hpp"
#include "expr/constant.hpp"
#include "expr/derivative.hpp"
#include "helpers/catch.hpp"
#include "helpers/exact_oracle.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

const Expr x = Expr::variable("x");
const Expr y = Expr::variable("y");

Expr fraction(std::int64_t above, std::int64_t below) { return Rational(above, below); }
bool has_value(const Expr& constant) { return sign_of(constant, 256) != Signs::none; }

TEST_CASE("folding keeps the value of a formula, and where it has none") {
  int without_value = 0;
  for (unsigned seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    const Rational a = testing::random_rational(random, 2, 2);
    const Rational b = testing::random_rational(random, 2, 2);
    const auto sample = testing::random_sample(random, a, b, 4, false);
    const Expr folded = substitute(sample.expr, {{x, a}, {y, b}});
    CAPTURE(seed, sample.expr, a, b);
    if (sample.value) {
      REQUIRE(folded == Expr(*sample.value));
    } else {
      REQUIRE_FALSE(has_value(folded));
      ++without_value;
    }
  }
  CHECK(without_value > 100);
}

TEST_CASE("a power of numbers folds exactly when it is a fraction") {
  for (int base = -9; base <= 9; ++base) {
    for (int sixths = -12; sixths <= 12; ++sixths) {
      const Expr power = pow(fraction(base, 4), fraction(sixths, 6));
      const bool defined = base > 0 || (base == 0 ? sixths >= 0 : sixths % 6 == 0);
      CAPTURE(base, sixths);
      REQUIRE(has_value(power) == defined);
      if (defined) {
        const Rational sixth_power = pow(Rational(base, 4), sixths);
        REQUIRE(power.is_number() == exact_root(sixth_power, 6).has_value());
        REQUIRE(sign_of(pow(power, 6) - sixth_power) == Signs::zero);
        REQUIRE((sign_of(power) == Signs::negative) == (base < 0 && sixths % 12 != 0));
      }
    }
  }
}

TEST_CASE("each rewrite applies where it is valid") {
  CHECK(-(-x) == x);
  for (const Expr& same : {x + 0, 0 + x, x - 0, x * 1, 1 * x, x / 1, pow(x, 1)}) {
    CHECK(same == x);
  }
  for (const Expr& zero : {sin(Expr(0)), atan(Expr(0)), log(Expr(1)), log2(Expr(1))}) {
    CHECK(zero == Expr(0));
  }
  for (const Expr& one : {exp(Expr(0)), cos(Expr(0)), pow(Expr(0), Expr(0))}) {
    CHECK(one == Expr(1));
  }
  CHECK(cbrt(fraction(-8, 27)) == fraction(-2, 3));
  CHECK(pow(pow(Expr(4), fraction(25, 6)), fraction(24, 100)) == Expr(4));
  CHECK(pow(Expr(-1), pow(Expr(10), 30) + 1) == Expr(-1));
  for (int base = 2; base <= 17; ++base) {
    for (int k = -20; k <= 20; ++k) {
      const Expr power = pow(Expr(base), k);
      REQUIRE((k == 0 || log(power) / log(Expr(base)) == Expr(k)));
      REQUIRE_FALSE((log(power * fraction(1000, 999)) / log(Expr(base))).is_number());
    }
  }
}

TEST_CASE("no rewrite hides a missing value") {
  const Expr pole = 1 / x;
  for (const Expr& expr :
       {x / Expr::variable("x"), 0 * pole, pole * 0, 0 / x, pole - 1 / x, pow(pole, 0),
        pow(1, pole), min(pole, pole), pow(sqrt(x - 1), 2), exp(log(x)), log(x) / log(x),
        log(x + 2) / log(x + 1), pow(x, -1), pow(x - 8, fraction(1, 3)),
        pow(pow(x - 2, fraction(1, 2)), 4), log2(x - 8)}) {
    CAPTURE(expr);
    CHECK_FALSE(has_value(substitute(expr, {{x, 0}})));
  }
}

TEST_CASE("substitution is simultaneous, and variables are tracked") {
  CHECK(substitute(x - y, {{x, y}, {y, x}}) == y - x);
  CHECK(substitute(exp(x) + x, {{x, 1}, {exp(x), y}}) == y + 1);
  CHECK((y * x + y).variables() == std::vector<std::string>{"x", "y"});
  CHECK(subexpressions((x + 1) * (x + 1)) == std::vector<Expr>{x, 1, x + 1, (x + 1) * (x + 1)});
}

TEST_CASE("text has the brackets that it needs") {
  CHECK(to_string(x - (y - 1)) == "x - (y - 1)");
  CHECK(to_string(x / (y * 2)) == "x/(y*2)");
  CHECK(to_string(x / fraction(1, 3)) == "x/(1/3)");
  CHECK(to_string(pow(-x, 2) - -pow(x, 2)) == "(-x)^2 - (-x^2)");
  CHECK(to_string(pow(pow(x, y), -2)) == "(x^y)^(-2)");
  CHECK(to_string(pow(-2, x) * min(sqrt(x), Expr::pi())) == "(-2)^x*min(sqrt(x), pi)");
}

TEST_CASE("a margin is positive when the comparison has room") {
  CHECK(Comparison{1, Relation::less, 3}.margin() == Expr(2));
  CHECK(Comparison{1, Relation::greater_equal, 3}.margin() == Expr(-2));
  CHECK(Comparison{x, Relation::less_equal, y}.wanted() == Signs::nonnegative);
  CHECK(Comparison{x, Relation::not_equal, y}.wanted() == Signs::nonzero);
}

TEST_CASE("deep, long and much shared expressions stay within bounds") {
  const auto nested = [](int depth) {
    Expr expr = x;
    for (int i = 0; i < depth; ++i) {
      expr = sin(expr);
    }
    return expr;
  };
  CHECK_THROWS_AS(nested(Expr::max_depth), TooLarge);
  CHECK(substitute(nested(Expr::max_depth - 1), {{x, 0}}) == Expr(0));
  CHECK(substitute(sum(std::vector(100'000, x)), {{x, 2}}) == Expr(200'000));
  Expr doubled = x;
  for (int i = 0; i < 200; ++i) {
    doubled = doubled + doubled;
  }
  CHECK(substitute(doubled, {{x, 1}}) == pow(Expr(2), 200));
  CHECK(to_string(doubled).size() < 2'000'000);
}

TEST_CASE("threads that build and drop the same expressions share their nodes") {
  std::vector<std::vector<Expr>> kept(4);
  std::vector<std::thread> threads;
  threads.reserve(kept.size());
  for (std::vector<Expr>& mine : kept) {
    threads.emplace_back([&mine] {
      for (unsigned round = 0; round < 3000; ++round) {
        Random random(round % 50);
        const Expr expr = testing::random_sample(random, 1, 1, 3, true).expr;
        if (round >= 2950) {
          mine.push_back(expr);
        }
      }
    });
  }
  for (std::thread& thread : threads) {
    thread.join();
  }
  CHECK(std::count(kept.begin(), kept.end(), kept[0]) == 4);
}

// A central difference with step h is within a constant times h^2 of the derivative.
void require_slope(const Expr& expr, const Rational& a, const Rational& b) {
  const Rational h = pow(Rational(2), -100);
  const auto at = [&](const Expr& e, const Rational& point) {
    return enclose(substitute(e, {{x, point}, {y, b}}), 400);
  };
  const auto formula = derivative(expr, "x");
  if (!formula) {
    return;
  }
  const std::array parts{at(*formula, a), at(expr, a - h), at(expr, a + h)};
  if (std::all_of(parts.begin(), parts.end(),
                  [](const Enclosure& part) { return part.defined == Defined::everywhere; })) {
    const Interval slope = (parts[2].value - parts[1].value) / Interval(2 * h, 400);
    CAPTURE(expr, *formula, a, b, slope);
    REQUIRE(intersect(slope - parts[0].value, Interval(-h, h, 400)));
  }
}

TEST_CASE("derivatives agree with difference quotients") {
  for (const Expr& expr : {sin(x * y), cos(x * x), atan(2 * x), exp(-x), log(x * x), cbrt(x - 3),
                           pow(x, x), pow(y, x), pow(x, y), tan(x)}) {
    REQUIRE(has_value(substitute(derivative(expr, "x").value(), {{x, fraction(5, 7)}, {y, 3}})));
    require_slope(expr, {5, 7}, 3);
  }
  for (unsigned seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const Rational a = testing::random_rational(random, 2, 3);
    const Rational b = testing::random_rational(random, 2, 3);
    require_slope(testing::random_sample(random, a, b, 3, true).expr, a, b);
  }
}

TEST_CASE("a derivative has no value at a corner, and does not exist across a jump") {
  for (const Expr& expr : {abs(x), min(x, 0), max(x, -x), sqrt(x), cbrt(x), sqrt(x * x)}) {
    CHECK_FALSE(has_value(substitute(derivative(expr, "x").value(), {{x, 0}})));
  }
  CHECK_FALSE(derivative(x + floor(x), "x"));
  CHECK(derivative(x * ceil(y), "x") == ceil(y));
}

}  // namespace
}  // namespace proviso
