#include "expr/logic.hpp"

#include "expr/binder.hpp"
#include "expr/constant.hpp"
#include "expr/derivative.hpp"
#include "expr/domain.hpp"
#include "helpers/catch.hpp"
#include "support/random.hpp"

namespace proviso {
namespace {

const Expr logic_x = Expr::variable("x");
const Expr logic_n = Expr::variable("n");
const Expr logic_i = Expr::variable("i");

/// A formula in x, and what it is at one integer: 0 false, 1 neither, 2 true. In that order, `and`
/// is the least and `or` the greatest.
struct Judged {
  Expr formula;
  int truth;
};

Judged random_formula(Random& random, std::int64_t point, int depth) {
  if (depth == 0) {
    const std::int64_t at = random.integer(-2, 2);
    return random.one_in(2)
               ? Judged{truth_of(Fact{logic_x - at, Signs::nonnegative}), point >= at ? 2 : 0}
               : Judged{truth_of(Fact{1 / (logic_x - at), Signs::positive}), point == at  ? 1
                                                                             : point > at ? 2
                                                                                          : 0};
  }
  const Judged a = random_formula(random, point, depth - 1);
  const Judged b = random_formula(random, point, depth - 1);
  switch (random.integer(0, 4)) {
    case 0: return {all_of(std::array{a.formula, b.formula}), std::min(a.truth, b.truth)};
    case 1: return {any_of(std::array{a.formula, b.formula}), std::max(a.truth, b.truth)};
    case 2: return {implication(a.formula, b.formula), std::max(2 - a.truth, b.truth)};
    case 3: return {negation(a.formula), 2 - a.truth};
    default:
      return {truth_of(Fact{choice(a.formula, b.formula, 1), Signs::positive}),
              a.truth == 2 ? b.truth : 2 - a.truth};
  }
}

TEST_CASE("formulas follow Kleene's logic, at points and on boxes") {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const std::int64_t point = random.integer(-2, 2);
    const auto [formula, truth] = random_formula(random, point, 3);
    CAPTURE(seed, formula, point, truth);
    const std::array signs{Signs::zero, Signs::none, Signs::positive};
    const Signs expected = signs.at(static_cast<std::size_t>(truth));
    REQUIRE(sign_of(substitute(formula, {{logic_x, point}})) == expected);
    REQUIRE((sign_of(substitute(lacks_value(formula), {{logic_x, point}})) == Signs::positive) ==
            (truth == 1));

    const Rational lower = point - random.integer(0, 1);
    const std::vector box{Interval(lower, Rational(point + random.integer(0, 1)), 64)};
    const Enclosure found = Evaluator({&formula, 1}, {"x"})(box, 64).front();
    REQUIRE(found.defined != (truth == 1 ? Defined::everywhere : Defined::nowhere));
    REQUIRE(within(expected, found.signs));
  }
}

TEST_CASE("that a formula is true gives no value to its parts") {
  const Expr inverse = 1 / logic_x;
  const Expr either =
      any_of(std::array{truth_of(Fact{logic_x, Signs::zero}), truth_of(Fact{inverse, Signs::any})});
  const std::vector given{Fact{either, Signs::positive}};
  const std::vector box{Interval(Rational(-1), Rational(1), 64)};
  CHECK(Evaluator({&inverse, 1}, {"x"}, given)(box, 64).front().defined == Defined::perhaps);
  CHECK(subexpressions(either) == std::vector{either});
  CHECK(!derivative(choice(either, logic_x, 0), "x"));
}

Expr bound_over(const char* binder, const Expr& index, const Expr& last, const Expr& body) {
  return bind_variable(*find_binder(binder), {index.name(), true, End{1}, End{last}, {}}, body);
}

TEST_CASE("a binder is an atom until its range is known, and then unfolds") {
  const Expr squares = bound_over("sum", logic_i, logic_n, logic_x * pow(logic_i, 2));
  CHECK(squares.variables() == std::vector<std::string>{"n", "x"});
  CHECK(squares.operands().empty());
  CHECK(squares ==
        bound_over("sum", Expr::variable("k"), logic_n, logic_x * pow(Expr::variable("k"), 2)));
  CHECK(to_string(squares) == "sum(i in 1..n, x*i^2)");
  CHECK(substitute(squares, {{logic_n, 10}, {logic_x, 1}}) == 385);
  CHECK(substitute(squares, {{logic_n, 0}}) == 0);
  const Expr million = substitute(squares, {{logic_n, 1'000'000}, {logic_x, 1}});
  CHECK(million.op() == Op::binder);
  CHECK(enclose(million, 64).value.contains(Interval(Rational(333'333'833'333'500'000), 64)));
  CHECK(bound_over("prod", logic_i, 5, logic_i) == 120);
}

TEST_CASE("substitution neither reaches nor captures a bound variable") {
  const Expr scaled = bound_over("sum", logic_i, logic_n, logic_i * logic_x);
  CHECK(substitute(scaled, {{logic_i, 7}}) == scaled);
  const Expr outer_i = substitute(scaled, {{logic_x, logic_i}});
  CHECK(substitute(outer_i, {{logic_n, 3}, {logic_i, 10}}) == 60);
  // A copy of the sum in its own body binds the same name again.
  CHECK(substitute(substitute(scaled, {{logic_x, scaled}}), {{logic_n, 3}, {logic_x, 1}}) == 36);
  const Expr triangle =
      bound_over("sum", logic_i, logic_n, bound_over("sum", logic_i, logic_i, logic_i));
  CHECK(substitute(triangle, {{logic_n, 3}}) == 1 + 3 + 6);
}

TEST_CASE("negating a quantifier gives its dual") {
  const Expr small = truth_of(Fact{3 - logic_i, Signs::nonnegative});
  const Expr all_small = bound_over("forall", logic_i, logic_n, small);
  CHECK(negation(all_small) == bound_over("exists", logic_i, logic_n, negation(small)));
  CHECK(substitute(all_small, {{logic_n, 3}}) == 1);
  CHECK(substitute(negation(all_small), {{logic_n, 4}}) == 1);
  CHECK(substitute(negation(all_small), {{logic_n, 0}}) == 0);
}

}  // namespace
}  // namespace proviso
