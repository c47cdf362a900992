// Each rule is applied where it is right, and where it would prove something false.

#include "kernel/kernel.hpp"

#include "helpers/catch.hpp"
#include "kernel/evidence.hpp"
#include "prove/judged.hpp"

namespace proviso::proof {
namespace {

const Expr var_x = Expr::variable("x");
const Expr var_t = Expr::variable("t");
const Rational one_half(1, 2);

Goal goal_from(const std::string& declarations, const std::string& text) {
  return goals_of(testing::claim_from(declarations, text)).back();
}

Goal on_unit(const std::string& text) { return goal_from("real x in [0, 1]", text); }

bool applies(const Goal& goal, const Rule& rule) {
  return Kernel().premises(goal, rule, default_precision).has_value();
}

/// A line for each premise: its box, its facts, its claim and the signs wanted.
std::vector<std::string> premises_of(const Goal& goal, const Rule& rule) {
  const std::array names{"none", "<0", "=0", "<=0", ">0", "!=0", ">=0", "any"};
  std::vector<std::string> lines;
  const std::vector<Goal> premises = Kernel().premises(goal, rule, default_precision).value();
  for (const Goal& premise : premises) {
    std::string line = describe(premise.box);
    for (const Fact& fact : premise.facts) {
      line += ", " + to_string(fact.expr) + " " + names.at(static_cast<std::size_t>(fact.signs));
    }
    lines.push_back(line + ": " + to_string(premise.claim.expr) + " " +
                    names.at(static_cast<std::size_t>(premise.claim.signs)));
  }
  return lines;
}

using Lines = std::vector<std::string>;

TEST_CASE("a leaf needs a value everywhere, and strictness at closed ends") {
  CHECK(applies(on_unit("x >= 0"), Bound{}));
  CHECK(!applies(on_unit("x > 0"), Bound{}));
  CHECK(applies(goal_from("real x in (0, 1]", "1/x > 0"), Bound{}));
  CHECK(!applies(on_unit("1/x > 0"), Bound{}));
  CHECK(!applies(on_unit("sqrt(x - 1/2) >= 0"), Bound{}));

  CHECK(applies(on_unit("x^2 - x + 0.26 > 0"), Taylor{2}));
  CHECK(!applies(on_unit("x^2 - x + 0.24 > 0"), Taylor{2}));
  CHECK(!applies(on_unit("x + 1 > 0"), Taylor{0}));
  CHECK(!applies(on_unit("abs(x - 1/3) + 9 > 0"), Taylor{1}));
  CHECK(!applies(on_unit("floor(x) < 1"), Taylor{1}));
  CHECK(!applies(goal_from("real x in [0, inf)", "x + 1 > 0"), Taylor{1}));

  CHECK(applies(on_unit("x - x^2 >= 0"), Coefficients{}));
  CHECK(applies(goal_from("real x in (0, 1)", "x - x^2 > 0"), Coefficients{}));
  CHECK(!applies(goal_from("real x in (0, 1]", "x - x^2 > 0"), Coefficients{}));
  CHECK(!applies(goal_from("real x in [0, 1)", "x - x^2 > 0"), Coefficients{}));
  CHECK(!applies(goal_from("real x in [0, inf); real y in [0, inf)", "x + y > 0"), Coefficients{}));
  CHECK(!applies(goal_from("real x in (-inf, inf)", "x^3 + 1 > 0"), Coefficients{}));
  CHECK(!applies(on_unit("1/x - 1/x >= 0"), Coefficients{}));
}

TEST_CASE("the rules on the box lose no point") {
  CHECK(premises_of(on_unit("x >= 0"), Split{"x", one_half, true}) ==
        Lines{"x in [0, 1/2): x >=0", "x = 1/2: x >=0", "x in (1/2, 1]: x >=0"});
  const Goal integers = goal_from("integer x in 1..6", "x > 0");
  CHECK(premises_of(integers, Split{"x", 2}) == Lines{"x in 1..2: x >0", "x in 3..6: x >0"});
  CHECK(premises_of(integers, Split{"x", 9}) == Lines{"x in 1..6: x >0"});
  CHECK(!applies(integers, Split{"y", 2}));
  CHECK(premises_of(integers, Narrow{"x", Edge::lower, 2, true}) ==
        Lines{"x in 1..6: x - 2 >0", "x in 3..6: x >0"});
  CHECK(premises_of(integers, Narrow{"x", Edge::lower, 7}) == Lines{"x in 1..6: x - 7 >=0"});
  CHECK(premises_of(integers, Pin{}) == Lines{"x in 1..6: x >0"});
  CHECK(premises_of(goal_from("integer x in 3..3", "x > 0"), Pin{}) == Lines{"x = 3: 3 >0"});
  CHECK(premises_of(integers, Residues{"x", 2, "t"}) ==
        Lines{"x in 1..6, t in 1..3: 2*t >0", "x in 1..6, t in 0..2: 2*t + 1 >0"});
  CHECK(!applies(integers, Residues{"x", 0, "t"}));
  CHECK(!applies(integers, Residues{"x", 2, "x"}));
  CHECK(!applies(on_unit("x >= 0"), Residues{"x", 2, "t"}));
}

TEST_CASE("a fact is never had for nothing") {
  const Goal goal = on_unit("x >= 0");
  CHECK(premises_of(goal, Cases{{var_x, Signs::positive}}) ==
        Lines{"x in [0, 1], x >0: x >=0", "x in [0, 1], x <=0: x >=0"});
  CHECK(!applies(goal, Cases{{1 / var_x, Signs::positive}}));
  CHECK(premises_of(goal, Lemma{{var_x, Signs::negative}}) ==
        Lines{"x in [0, 1]: x <0", "x in [0, 1], x <0: x >=0"});
  CHECK(premises_of(goal.given({var_x, Signs::zero}), Forget{}) == Lines{"x in [0, 1]: x >=0"});
  CHECK(!applies(goal, Forget{{0}}));
}

TEST_CASE("a substitution must be justified, and its variable new") {
  const Goal goal = on_unit("x >= 0");
  CHECK(premises_of(goal, Change{var_x, 1}) ==
        Lines{"x in [0, 1]: 1 - x =0", "x in [0, 1]: 1 >=0"});
  CHECK(premises_of(goal, Change{var_x, var_t, {{{"t", {0, std::nullopt, true}}, var_x}}}) ==
        Lines{"x in [0, 1]: x >0", "x in [0, 1]: x - x =0", "x in [0, 1], t in (0, inf): t >=0"});
  CHECK(!applies(goal, Change{var_x, var_x, {{{"x", {}}, 1}}}));
  CHECK(!applies(goal, Change{var_x, var_t, {{{"t", {}}, var_t}}}));
  CHECK(!applies(goal, Change{var_x, var_t, {{{"t", {.integer = true}}, var_x}}}));
  CHECK(premises_of(goal, Between{"x", 0, 2, true, false, "t"}) ==
        Lines{"x in [0, 1]: x >0", "x in [0, 1]: 2 - x >=0", "x in [0, 1], t in (0, 1]: t*2 >=0"});
  CHECK(!applies(goal, Between{"x", 0, 2, false, false, "x"}));
  CHECK(!applies(goal, Between{"x", var_t, 2, false, false, "t"}));
}

TEST_CASE("corners keep both sides") {
  CHECK(premises_of(on_unit("min(x, 1) >= 0"), Corner{min(var_x, 1)}) ==
        Lines{"x in [0, 1], x - 1 >=0: 1 >=0", "x in [0, 1], x - 1 <0: x >=0"});
  CHECK(premises_of(on_unit("ceil(x) >= 0"), Corner{ceil(var_x), "t"}) ==
        Lines{"x in [0, 1], t in [0, 1): x + t >=0"});
  CHECK(!applies(on_unit("floor(x) >= 0"), Corner{floor(var_x), "x"}));
  CHECK(!applies(on_unit("min(1/x, 1) >= 0"), Corner{min(1 / var_x, 1)}));
  CHECK(!applies(on_unit("exp(x) >= 0"), Corner{exp(var_x)}));
  CHECK(premises_of(on_unit("floor(x) >= 0"), Round{floor(var_x), 0}) ==
        Lines{"x in [0, 1]: x >=0", "x in [0, 1]: 1 - x >0", "x in [0, 1]: 0 >=0"});
  CHECK(!applies(on_unit("floor(x) = x"), Round{floor(var_x), var_x}));
  CHECK(!applies(on_unit("abs(x) = 0"), Round{abs(var_x), 0}));
}

TEST_CASE("a series needs a smooth function and room for its remainder") {
  const Goal goal = on_unit("exp(x) >= 0");
  // The second derivative over 2 runs from 1/2 to e/2.
  CHECK(applies(goal, Series{exp(var_x), 0, 2, {"t", {one_half, Rational(136, 100)}}}));
  CHECK(!applies(goal, Series{exp(var_x), 0, 2, {"t", {one_half, Rational(135, 100)}}}));
  CHECK(!applies(goal, Series{exp(var_x), 0, 2, {"t", {one_half, 2, true}}}));
  CHECK(!applies(goal, Series{exp(var_x), -1, 2, {"t", {one_half, 2}}}));
  CHECK(!applies(goal, Series{exp(var_x), 0, 2, {"x", {}}}));
  CHECK(!applies(goal, Series{exp(var_x), 0, 0, {"t", {}}}));
  CHECK(!applies(goal, Series{sqrt(var_x), 1, 1, {"t", {}}}));
  CHECK(!applies(goal, Series{log(var_x + 1), -1, 1, {"t", {}}}));
  CHECK(!applies(goal, Series{abs(var_x), 0, 1, {"t", {}}}));
}

TEST_CASE("an identity holds only where both sides have a value") {
  const Goal square = on_unit("x^2 - x + 1/4 >= 0");
  CHECK(applies(square, Combine{pow(var_x - one_half, 2)}));
  CHECK(!applies(square, Combine{pow(var_x - 1, 2)}));
  CHECK(!applies(on_unit("x^2 - x + 1/4 > 0"), Combine{pow(var_x - one_half, 2)}));
  CHECK(!applies(on_unit("x/x > 0"), Combine{1}));
  CHECK(!applies(goal_from("real x in [-1, 1]", "sqrt(x^2) - x = 0"), Combine{0}));
  CHECK(premises_of(on_unit("2*x - 2 > 0"),
                    Combine{2 * (var_x - 1), {{var_x - 1, Signs::positive}}}) ==
        Lines{"x in [0, 1]: x - 1 >0"});
}

TEST_CASE("monotonicity needs continuity, an end and the right direction") {
  const Monotone rising{"x", Edge::lower, Signs::positive, Signs::nonnegative};
  CHECK(premises_of(goal_from("real x in (0, 1]; assume x > 1/2", "x > 0"), rising) ==
        Lines{"x in [0, 1]: x any", "x in (0, 1): 1 >0", "x = 0: x >=0"});
  CHECK(premises_of(goal_from("integer x in 0..1", "x >= 0"), rising).at(1) == "x in (0, 1): 1 >0");
  CHECK(!applies(on_unit("x > 0"), rising));
  CHECK(!applies(on_unit("x >= 0"), Monotone{"x", Edge::upper, Signs::positive}));
  CHECK(!applies(goal_from("real x in (-inf, 1]", "x >= 0"), rising));
  CHECK(!applies(on_unit("x - floor(x) >= 0"), rising));
  CHECK(!applies(on_unit("x + 0^x >= 1"), rising));
}

TEST_CASE("integrality, powers and logarithms ask for what they use") {
  CHECK(premises_of(goal_from("integer x in 0..1", "x >= 0"), Integrality{}) ==
        Lines{"x in 0..1: x + 1 >0"});
  CHECK(!applies(goal_from("integer x in 0..1", "x > 0"), Integrality{}));
  CHECK(!applies(goal_from("integer x in -1..1", "x/2 >= 0"), Integrality{}));
  CHECK(!applies(goal_from("integer x in -1..1", "-2^x >= 0"), Integrality{}));
  CHECK(!applies(on_unit("x >= 0"), Integrality{}));

  const Goal goal = on_unit("x > 2");
  CHECK(premises_of(goal, Raise{var_x, 2}) ==
        Lines{"x in [0, 1]: x >=0", "x in [0, 1]: 2 >=0", "x in [0, 1]: x^2 - 4 >0"});
  CHECK(!applies(goal, Raise{var_x, 1}));
  CHECK(!applies(goal, Raise{var_x, 2, 0}));
  CHECK(premises_of(on_unit("x^2 > 2"), Logarithm{pow(var_x, 2), 2}) ==
        Lines{"x in [0, 1]: x >0", "x in [0, 1]: 2*log(x) - log(2) >0"});
  CHECK(!applies(goal, Logarithm{var_x, 1}));

  const Goal negative = goal_from("real x in [-2, -1]", "log(x^2) >= 0");
  CHECK(premises_of(negative, Expand{log(pow(var_x, 2)), {{var_x, 2}}}) ==
        Lines{"x in [-2, -1]: x >0", "x in [-2, -1]: 2*log(x) >=0"});
  CHECK(!applies(negative, Expand{log(pow(var_x, 2)), {{-var_x, 3}}}));
  CHECK(!applies(negative, Expand{exp(var_x), {{var_x, 1}}}));
}

TEST_CASE("a proof with a part missing, or for another goal, is refused") {
  const Claim claim = testing::claim_from("real x in (-inf, inf)", "exp(x) >= 1 + x");
  const Derivation whole = testing::judged(claim).evidence->proofs.at(0)->derivation();
  CHECK(Kernel().replay(goals_of(claim).at(0), whole));
  Tree pruned = *whole;
  pruned.premises.pop_back();
  CHECK(!Kernel().replay(goals_of(claim).at(0), std::make_shared<const Tree>(pruned)));
  CHECK(!Kernel().replay(goals_of(claim).at(0), nullptr));
  CHECK(!Kernel().replay(goal_from("real x in (-inf, inf)", "exp(x) > 1 + x"), whole));
  CHECK(!Kernel().replay(goal_from("real x in (-inf, inf)", "exp(x) >= 1 + x + 1e-40"), whole));
}

TEST_CASE("a witness must be a point of the range") {
  Kernel kernel;
  const Goal integers = goal_from("integer x in 1..6", "x > 3");
  CHECK(goals_at(kernel, integers, {{{var_x, 1}}}, {}));
  CHECK(!goals_at(kernel, integers, {{{var_x, 0}}}, {}));
  CHECK(!goals_at(kernel, integers, {{{var_x, Rational(3, 2)}}}, {}));
  CHECK(!goals_at(kernel, integers, {}, {}));
  CHECK(!goals_at(kernel, integers, {{}, {{"x", 1, 2, 2 * var_x - 3}}}, {}));
  CHECK(!goals_at(kernel, on_unit("x > 3"), {{}, {{"x", 0, 1, floor(var_x) - one_half}}}, {}));
  CHECK(!kernel.evidently(
      {}, goals_at(kernel, on_unit("x > 3"), {{{var_x, 2}}}, {}).value().at(1).claim));
}

}  // namespace
}  // namespace proviso::proof
