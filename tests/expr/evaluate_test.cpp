#include "expr/evaluate.hpp"

#include "expr/binder_enclosure.hpp"
#include "expr/constant.hpp"
#include "expr/function.hpp"
#include "helpers/catch.hpp"
#include "helpers/exact_oracle.hpp"

namespace proviso {
namespace {

const std::vector<std::string> sample_names{"x", "y"};

Expr ten_to(int exponent) { return pow(Expr(10), exponent); }
Expr root(int n) { return sqrt(Expr(n)); }

// A set of signs that has the sign of `value` in it.
Signs signs_around(Random& random, const Rational& value) {
  return signs_of(value.sign()) | static_cast<Signs>(random.integer(0, 7));
}

Enclosure side_around(Random& random, const Rational& value, Precision bits) {
  const auto end = [&](int side) {
    const Rational reach = random.one_in(2) ? 0 : abs(testing::random_rational(random, 2, 4));
    return random.one_in(12) ? std::nullopt : std::optional(value + side * reach);
  };
  const auto low = end(-1);
  return {Interval(low, end(1), bits), signs_around(random, value), Defined::everywhere,
          value.is_integer() && random.one_in(2)};
}

void require_encloses(const Enclosure& enclosure, const std::optional<Rational>& value) {
  CAPTURE(enclosure.value);
  if (!value) {
    REQUIRE(enclosure.defined != Defined::everywhere);
    return;
  }
  REQUIRE(enclosure.defined != Defined::nowhere);
  REQUIRE(enclosure.value.contains(*value));
  REQUIRE(overlap(enclosure.signs, signs_of(value->sign())));
  REQUIRE((!enclosure.integer || value->is_integer()));
}

TEST_CASE("an enclosure on a box agrees with exact evaluation at a point in it") {
  for (unsigned seed = 0; seed < 8000; ++seed) {
    Random random(seed);
    const Rational x = testing::random_rational(random, 2, 3);
    const Rational y = testing::random_rational(random, 2, 3);
    const auto bits = static_cast<Precision>(random.integer(2, 24));
    const std::vector box{side_around(random, x, bits), side_around(random, y, bits)};
    // The same seed at a lower depth gives a formula that shares parts with the first.
    Random twin = random;
    const auto sample = testing::random_sample(random, x, y, 3, true);
    const auto known = testing::random_sample(twin, x, y, 2 + static_cast<int>(seed % 2), true);
    std::vector<Fact> given;
    if (known.value && random.one_in(2)) {
      given.push_back({known.expr, signs_around(random, *known.value)});
    }
    CAPTURE(seed, sample.expr, x, y);
    require_encloses(Evaluator({&sample.expr, 1}, sample_names, given)(box, bits)[0], sample.value);
  }
}

TEST_CASE("the value of a constant is exact where it is a fraction, and always enclosed") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const Rational x = testing::random_rational(random, 3, 5);
    const Rational y = testing::random_rational(random, 3, 5);
    const auto sample = testing::random_sample(random, x, y, 3, true);
    const Expr constant =
        substitute(sample.expr, {{Expr::variable("x"), x}, {Expr::variable("y"), y}});
    const Value value = value_of(constant, 17, 512);
    CAPTURE(seed, constant);
    require_encloses(value.enclosure, sample.value);
    REQUIRE((!value.exact || value.exact == sample.value));
    REQUIRE((!sample.value || overlap(sign_of(constant - *sample.value, 512), Signs::zero)));
  }
}

TEST_CASE("definedness and signs are as sharp as the box and the facts allow") {
  const Expr x = Expr::variable("x");
  const auto on = [](const Expr& expr, int low, int high, const std::vector<Fact>& given = {}) {
    return Evaluator({&expr, 1}, {"x"}, given)(std::vector{Interval(low, high, 64)}, 64)[0];
  };
  CHECK(on(1 / x, 0, 1).defined == Defined::perhaps);
  CHECK(on(0 * (1 / x), 0, 0).defined == Defined::nowhere);
  CHECK(on(sqrt(x), -1, 4).defined == Defined::perhaps);
  CHECK(on(sqrt(x), -2, -1).defined == Defined::nowhere);
  CHECK(on(log(x), -1, 0).defined == Defined::nowhere);
  CHECK(on(pow(-2, floor(x)), -3, 3).defined == Defined::everywhere);
  CHECK(on(1 / x, 0, 1, {{x, Signs::positive}}).defined == Defined::everywhere);
  CHECK(on(x * x, -1, 1).signs == Signs::nonnegative);
  CHECK(on(x, 1, 2, {{x, Signs::negative}}).signs == Signs::none);
}

TEST_CASE("algebraic ties are exact, and near ties are told apart") {
  const Expr gamma = (5 + root(177)) / 38;
  const Expr alpha = (15 - root(177)) / 24;
  const Expr pi = Expr::pi();
  for (const Expr& zero :
       {root(2) + root(3) - sqrt(5 + 2 * root(6)), gamma * (2 - alpha) / (1 - alpha) - 1,
        3 * (1 - 2 * gamma) + (12 * alpha + 1) * gamma - 1,
        cbrt(2 + root(5)) + cbrt(2 - root(5)) - 1, cos(pi / 5) - (1 + root(5)) / 4, sin(7 * pi),
        tan(pi / 4) - 1, floor(root(2) * root(8)) - 4, min(root(8), 2 * root(2)) - root(8),
        cbrt(cbrt(Expr(2)) - 1) - (1 - cbrt(Expr(2)) + cbrt(Expr(4))) / cbrt(Expr(9))}) {
    CAPTURE(zero);
    CHECK(sign_of(zero) == Signs::zero);
    CHECK(sign_of(1 / zero) == Signs::none);
    CHECK(sign_of(zero + ten_to(-40)) == Signs::positive);
    CHECK(sign_of(zero - ten_to(-3000)) == Signs::negative);
    CHECK(value_of(zero + Rational(2, 7)).exact == Rational(2, 7));
  }
}

TEST_CASE("the closest approximations of a root are not taken for it") {
  // p^2 - 2 q^2 = -1, 1, -1, ...: no fraction of its size is nearer to the root of 2 than p/q.
  Rational p = 1;
  Rational q = 1;
  for (int i = 0; i < 300; ++i) {
    const Signs expected = i % 2 == 0 ? Signs::negative : Signs::positive;
    REQUIRE(sign_of(p - q * root(2)) == expected);
    REQUIRE(sign_of(p / q - root(2)) == expected);
    REQUIRE(sign_of(floor(q * root(2)) - p) == (i % 2 == 0 ? Signs::zero : Signs::negative));
    p += 2 * q;
    q = p - q;
  }
  for (int digits = 1; digits < 200; digits += 7) {
    const Expr n = ten_to(digits);
    REQUIRE(sign_of(sqrt(n + 1) + sqrt(n - 1) - 2 * sqrt(n)) == Signs::negative);
    REQUIRE(sign_of(cbrt(pow(n, 3) + 1) - n) == Signs::positive);
    REQUIRE_FALSE(value_of(sqrt(n * n + 1)).exact);
  }
}

TEST_CASE("precision rises until the sign is known, and a tie that cannot be shown stays open") {
  const Expr tiny = pow(Expr(2), -200);
  CHECK(sign_of(exp(tiny) - 1 - tiny) == Signs::positive);
  CHECK(sign_of(exp(Expr::pi() * root(163)) - Rational(262'537'412'640'768'744)) ==
        Signs::negative);
  CHECK(sign_of(sin(ten_to(22))) == Signs::negative);
  const Expr tie = exp(Expr(1)) * exp(Expr(-1)) - 1;
  CHECK(sign_of(tie, 1024) == Signs::any);
  CHECK(value_of(2 + 1 / tie, 17, 1024).culprit == 1 / tie);
  CHECK(value_of(2 + log(1 - root(2))).culprit == log(1 - root(2)));
  CHECK(value_of(exp(tiny) - 1, 50).enclosure.value.is_accurate_to(166));
}

TEST_CASE("a call counts more work only on operands that take far longer than usual") {
  const auto extra_work = [](const Function& f, const Rational& a, const Rational& b,
                             Precision bits = default_precision) {
    const std::int64_t before = binder_work_done();
    CHECK(f.enclose(Interval(a, bits), Interval(b, bits)).signs() == Signs::positive);
    return binder_work_done() - before;
  };
  CHECK(extra_work(fn::factorial, 100, 0) == 0);
  CHECK(extra_work(fn::factorial, 100'000, 0) > fn::factorial.cost);
  CHECK(extra_work(fn::binomial, 100'000, 2) == 0);
  CHECK(extra_work(fn::binomial, 100'000, 99'998) == 0);
  CHECK(extra_work(fn::binomial, 100'000, 50'000) > fn::binomial.cost);
  CHECK(extra_work(*find_function("erf"), 1, 0) == 0);
  CHECK(extra_work(*find_function("erf"), 1, 0, 8192) > find_function("erf")->cost);
}

TEST_CASE("huge and tiny constants get an answer without being written out") {
  const Expr tower = pow(Expr(9), pow(Expr(9), pow(Expr(9), Expr(9))));
  CHECK(sign_of(tower - ten_to(1000)) == Signs::positive);
  CHECK(sign_of(exp(-tower)) == Signs::positive);
  CHECK(overlap(sign_of(1 / tower), Signs::positive));
  CHECK(overlap(sign_of(tower + 1 - tower), Signs::positive));
  CHECK(sign_of(sin(tower) + 2) == Signs::positive);
  CHECK(sign_of(pow(Expr(Rational(1, 3)), ten_to(8))) == Signs::positive);
  CHECK(sign_of(pow(1 + ten_to(-40), ten_to(40)) - exp(Expr(1))) == Signs::negative);
  CHECK_FALSE(value_of(tower).exact);
}

}  // namespace
}  // namespace proviso
