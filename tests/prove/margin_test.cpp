#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "judged.hpp"

namespace proviso::testing {
namespace {

Margin margin_for(const std::string& declarations, const std::string& text) {
  return judged(declarations, text).margin.value();
}

TEST_CASE("a margin says where its infimum is reached or approached") {
  const Margin reached = margin_for("real x in [0, 1]", "(x - 1/3)^2 + 2 > 0");
  CHECK(reached.infimum.exact == Rational(2));
  CHECK(reached.at.at(0).second == "1/3");
  CHECK(reached.attained == true);

  const Margin open = margin_for("real x in (1, 2]", "x > 0");
  CHECK(open.infimum.exact == Rational(1));
  CHECK(open.attained == false);

  const Margin tail = margin_for("integer m in 4..inf", "3/m^2 > 0");
  CHECK(tail.infimum.exact == Rational(0));
  CHECK(tail.at.at(0).second == "inf");
  CHECK(tail.attained == false);
  CHECK(tail.at_lower_end.value().exact == Rational(3, 16));
  CHECK(tail.decay.value().power == 2);

  CHECK(margin_for("real x in [0, 1]", "-1 < x < 3/2").infimum.exact == Rational(1, 2));
  CHECK(!margin_for("integer m in 1..inf", "m < 100").infimum.enclosure.lower());
  CHECK(!judged("real x in [0, 1]", "x != 2").margin);
}

TEST_CASE("the decay of a chain is that of its least link") {
  CHECK(margin_for("integer m in 1..inf", "-1/m^3 < 0 < 1/m").decay.value().power == 3);
  CHECK(!margin_for("integer m in 1..inf", "-exp(-m) < 0 < 1/m").decay);
  CHECK(margin_for("integer m in 1..inf", "1/m <= 0 < 1/m^2").decay.value().power == 1);
}

TEST_CASE("a margin encloses an infimum that samples miss") {
  // The infimum lies between the two decimals.
  const std::array<const char*, 4> known[] = {
      {"real x in (0, inf)", "x^x > 0", "0.69220062755534", "0.69220062755535"},
      {"real x in [0, 2]", "(x^2 - 2)^2 + 1 > 0", "1", "1"},
      {"integer m in 1..inf", "(1 + 1/m)^m < 3", "0.28171817154095", "0.28171817154096"},
      {"real x in [0, 1]", "2 > 1/(1 + 10^60*(x - 0.123456789)^2)", "1", "1"},
      {"real x in [0, 1]", "0 > 5/(1 + 10^60*(x - 0.123456789)^2)", "-5", "-5"},
      {"real x in (0, 1]", "ceil(x) - x > -1", "1", "1"},
      {"real x in [0, 3)", "floor(x) + 2 > x", "1", "1"},
      {"real x in [-1, 1]; real y in [-1, 1]; assume x^2 + y^2 < 1", "x + y < 2",
       "0.58578643762690", "0.58578643762691"}};
  for (const auto& entry : known) {
    CAPTURE(entry[0], entry[1]);
    const Interval truth(Rational::parse(entry[2]), Rational::parse(entry[3]), 128);
    CHECK(intersect(margin_for(entry[0], entry[1]).infimum.enclosure, truth));
  }
}

TEST_CASE("on a finite range, all that is reported agrees with trying each integer") {
  const auto seed = GENERATE(range(0, 60));
  Random random(static_cast<std::uint64_t>(seed));
  const Rational a = random_rational(random, 40, 3);
  const Rational b = random_rational(random, 40, 3);
  const Rational c = random_rational(random, 50, 7);
  const Rational step = random.integer(1, 4);
  const auto f = [&](const auto& x) {
    return (x - a) * (x - b) * (x + c) / (x * x + 1) + floor(x / step) + c;
  };
  const std::int64_t first = random.integer(-40, 40);
  const std::int64_t last = first + random.integer(0, 60);
  const Claim claim{{{"n", true, End{first}, End{last}, {}}},
                    {},
                    {{f(Expr::variable("n")), Relation::greater, 0}}};
  CAPTURE(seed, claim.links[0].left, first, last);
  const Decision decision = judged(claim);

  Rational least = f(Rational(first));
  std::optional<Rational> smallest;
  for (std::int64_t n = last; n >= first; --n) {
    const Rational value = f(Rational(n));
    least = std::min(least, value);
    smallest = value <= 0 ? n : smallest;
    if (decision.holds_on) {
      const auto has_n = [&](const IntegerRun& run) { return run.first <= n && run.last >= n; };
      CHECK(std::any_of(decision.holds_on->begin(), decision.holds_on->end(), has_n) ==
            (value > 0));
    }
  }
  REQUIRE(decision.verdict == (smallest ? Verdict::fails : Verdict::holds));
  CHECK((!smallest || decision.witness.value().point.at(0).exact == Expr(*smallest)));
  CHECK(decision.margin.value().infimum.enclosure.contains(least));
  CHECK(decision.margin->infimum.exact.value_or(least) == least);
}

}  // namespace
}  // namespace proviso::testing
