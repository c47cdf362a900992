#include "prove/pointwise/pointwise.hpp"

#include "helpers/catch.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

const Expr m = Expr::variable("m");
const Expr k = Expr::variable("k");

Variable range(const std::string& name, const Expr& first, const Expr& last) {
  return {name, true, End{first}, End{last}, {}};
}

Comparison at_least(const Expr& a, const Expr& b) { return {a, Relation::greater_equal, b}; }
Comparison above(const Expr& a, const Expr& b) { return {a, Relation::greater, b}; }

Decision visit(const Claim& claim, const ProveOptions& options = {}) {
  return decide_pointwise({&claim, 1}, options).at(0);
}

Decision on(const Expr& first, const Expr& last, const Comparison& link) {
  return visit({{range("m", first, last)}, {}, {link}});
}

std::string witness_text(const Decision& decision) {
  std::string text;
  for (const Coordinate& coordinate : decision.witness.value().point) {
    text += coordinate.name + "=" + coordinate.text() + " ";
  }
  return text;
}

Comparison condition_six(int power) {
  const Expr alpha = 1 / (4 * pow(m, 2));
  const Expr gamma = Expr(Rational(1, 2)) - 1 / (pow(Expr(4), power) * pow(m, 2));
  return above((2 + pow(Expr(4), Expr(Rational(-71, 4))) * alpha) * gamma, 1);
}

TEST_CASE("a margin far below the precision of a double is found, with its place") {
  const Decision decision = on(4, 1'000'000, condition_six(20));
  REQUIRE(decision.verdict == Verdict::holds);
  const Margin& margin = decision.margin.value();
  CHECK(margin.at.at(0).second == "1000000");
  CHECK(Interval(Rational::parse("7.5345007e-25"), Rational::parse("7.5345009e-25"), 64)
            .contains(margin.infimum.enclosure));
  CHECK(Interval(Rational::parse("4.709062e-14"), Rational::parse("4.709064e-14"), 64)
            .contains(margin.at_lower_end.value().enclosure));
  CHECK(witness_text(on(4, 100, condition_six(19))) == "m=4 ");
}

TEST_CASE("the witness is the smallest, with both sides and the values that do hold") {
  const Decision decision = on(1, 50'000, above((m - 20'000) * (m - 30'000), 0));
  REQUIRE(decision.verdict == Verdict::fails);
  CHECK(witness_text(decision) == "m=20000 ");
  CHECK(decision.witness->smallest == true);
  CHECK(decision.witness->left.value().exact == Rational(0));
  REQUIRE(decision.holds_on.value().size() == 2);
  CHECK(decision.holds_on->at(0).last == Rational(19'999));
  CHECK(decision.holds_on->at(1).first == Rational(30'001));
  CHECK(decision.margin.value().infimum.exact == Rational(-25'000'000));
}

TEST_CASE("a chain names its false link") {
  const Decision decision =
      visit({{range("m", 1, 9)}, {}, {above(m, 0), above(7, m), above(9, m)}});
  CHECK(witness_text(decision) == "m=7 ");
  CHECK(decision.witness->link == 1);
}

TEST_CASE("ties are exact") {
  CHECK(on(1, 300, at_least(m / 3 * 3, m)).verdict == Verdict::holds);
  CHECK(on(1, 30, at_least(sqrt(2 * m), sqrt(Expr(2)) * sqrt(m))).verdict == Verdict::holds);
  CHECK(on(1, 30, above(sqrt(2 * m), sqrt(Expr(2)) * sqrt(m))).verdict == Verdict::fails);
  CHECK(on(1, 600, above(1 + exp(-m), 1)).verdict == Verdict::holds);
  const Decision stuck = on(2, 40, at_least(exp(m) * exp(-m), 1));
  CHECK(stuck.verdict == Verdict::unknown);
  CHECK(stuck.obstacle.value().region == "m = 2");
}

TEST_CASE("a witness after an unsettled point is not called the smallest") {
  const Decision decision = on(1, 9, at_least(exp(m) * exp(-m), 1 + floor(m / 5)));
  CHECK(witness_text(decision) == "m=5 ");
  CHECK(decision.witness->smallest == false);
}

TEST_CASE("a point without a value is reported with the subexpression") {
  const Decision decision = on(1, 9, above(1 + (m - 5) / (m - 5), 0));
  REQUIRE(decision.verdict == Verdict::undefined);
  CHECK(witness_text(decision) == "m=5 ");
  CHECK(decision.witness->subexpression == (m - 5) / (m - 5));
  CHECK_FALSE(decision.margin);
  CHECK(on(1, 9, at_least(0 * sqrt(8 - m), 0)).verdict == Verdict::undefined);
  CHECK(on(1, 9, at_least(pow(1 / (m - 9), 0), 0)).verdict == Verdict::undefined);
  CHECK(visit({{range("m", 1, 9)}, {above(1 / (m - 2), 0)}, {above(m, 0)}}).verdict ==
        Verdict::undefined);
  const Decision end = visit({{range("m", 1, 9), range("k", -9, 6 / (m - 3))}, {}, {above(9, k)}});
  CHECK(end.verdict == Verdict::undefined);
  CHECK(witness_text(end) == "m=3 ");
}

TEST_CASE("an assumption guards the ends and the other assumptions") {
  const Comparison guard{m, Relation::not_equal, 3};
  CHECK(visit({{range("m", 1, 9)}, {above(1 / (m - 3), 0), guard}, {above(m, 3)}}).verdict ==
        Verdict::holds);
  CHECK(visit({{range("m", 1, 9), range("k", -9, 6 / (m - 3))}, {guard}, {above(9, k)}}).verdict ==
        Verdict::holds);
}

TEST_CASE("ends may be open, irrational, huge or dependent") {
  const Variable open{"m", true, End{2, true}, End{sqrt(Expr(8)) * sqrt(Expr(2)), true}, {}};
  CHECK(visit({{open}, {}, {{m, Relation::equal, 3}}}).verdict == Verdict::holds);
  const Expr big = pow(Expr(10), 40);
  CHECK(witness_text(on(big, big + 99, {m, Relation::not_equal, big + 77})) ==
        "m=" + to_string(big + 77) + " ");
  const std::vector triangle{range("m", 0, 200), range("k", 1, m)};
  CHECK(visit({triangle, {}, {at_least(m, k)}}).verdict == Verdict::holds);
  CHECK(witness_text(visit({triangle, {}, {{m * k, Relation::not_equal, 197 * 199}}})) ==
        "m=199 k=197 ");
}

TEST_CASE("lists and assumptions leave points out") {
  const Variable list{"m", true, End{4}, End{10}, {4, 5, 10}};
  CHECK(visit({{list}, {}, {at_least(abs(m - 7), 2)}}).verdict == Verdict::holds);
  CHECK(witness_text(visit({{list}, {}, {above(6, m)}})) == "m=10 ");
  const std::vector square{range("m", 0, 3), range("k", 0, 3)};
  CHECK(visit({square, {above(k, m)}, {at_least(1, 1 / (k - m))}}).verdict == Verdict::holds);
  CHECK_THROWS_AS(visit({square, {above(k, m + 3)}, {above(k, 0)}}), EmptyRange);
  CHECK_THROWS_AS(on(5, 4, above(m, 0)), EmptyRange);
  CHECK(visit({{}, {}, {above(Expr::pi(), 3)}}).verdict == Verdict::holds);
}

TEST_CASE("ranges that cannot be visited are refused") {
  CHECK_THROWS_AS(visit({{{"m", true, End{4}, {}, {}}}, {}, {above(m, 0)}}), InputError);
  CHECK_THROWS_AS(visit({{{"m", false, End{4}, End{5}, {}}}, {}, {above(m, 0)}}), InputError);
  CHECK_THROWS_AS(on(4, pow(Expr(10), 30), above(m, 0)), InputError);
  CHECK_THROWS_AS(visit({{range("m", 1, 1'000'000), range("k", 1, m)}, {}, {above(k, 0)}}),
                  InputError);
}

TEST_CASE("a deadline gives unknown, and keeps a witness that was found") {
  ProveOptions options;
  options.deadline = Deadline::after({});
  const Decision decision = visit({{range("m", 2, 900'000'000)}, {}, {above(m, log(m))}}, options);
  CHECK(decision.verdict == Verdict::unknown);
  CHECK(decision.obstacle.value().limit == Obstacle::Limit::time);
  CHECK(witness_text(on(1, 900'000'000, above(3, m))) == "m=3 ");
}

TEST_CASE("claims decided together, on any number of threads, get what they get alone") {
  std::vector<Claim> claims;
  for (const Comparison& link : {condition_six(20), above(m / 7 - floor(m / 7) + 1, 1 / m),
                                 at_least(abs(m - 33'333), 5), above(sqrt(m), 1)}) {
    claims.push_back({{range("m", 4, 40'000)}, {}, {link}});
  }
  ProveOptions one_thread;
  one_thread.threads = 1;
  const std::vector<Decision> together = decide_pointwise(claims, {});
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const Decision alone = visit(claims[i], one_thread);
    CHECK(alone.verdict == (i == 2 ? Verdict::fails : Verdict::holds));
    CHECK(together[i].verdict == alone.verdict);
    CHECK(together[i].margin.value().at == alone.margin.value().at);
    CHECK(together[i].margin->infimum.enclosure.lower() == alone.margin->infimum.enclosure.lower());
  }
}

}  // namespace
}  // namespace proviso
