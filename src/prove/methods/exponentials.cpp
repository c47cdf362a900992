// h + 1 > log2(2^(h+1) - 1) is tight at infinity, and 2^(h+1) > 2^(h+1) - 1 is plain. Rule
// Logarithm leads from the first to the second, so the way back is by contradiction.

#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/limits.hpp"

namespace proviso::proof {
namespace {

bool has_exponential(const Expr& expr) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::any_of(nodes.begin(), nodes.end(),
                     [](const Expr& node) { return !node.is_constant() && is_exponential(node); });
}

// Two products whose logarithms differ by `sum`. Nothing unless it is linear in its logarithms, and
// those with variables have numbers as their coefficients.
std::optional<Logarithm> exponentiated(const Algebra& algebra, Polynomial sum) {
  Logarithm sides{1, 1};
  const auto multiply = [&](const Polynomial& exponent, const auto& raised) {
    const bool gains = exponent.terms().front().coefficient.sign() > 0;
    Expr& side = gains ? sides.larger : sides.smaller;
    side = side * raised(algebra.expr(gains ? exponent : -exponent));
  };
  for (const std::size_t i : algebra.generators_in(sum)) {
    const Expr& atom = algebra.atoms()[i];
    if (!atom.calls(fn::log) || sum.degree(i) == 0) {
      continue;
    }
    const Polynomial exponent = sum.coefficient(i, 1);
    if (sum.degree(i) > 1 || (!atom.is_constant() && !exponent.constant())) {
      return std::nullopt;
    }
    multiply(exponent, [&](const Expr& power) { return pow(atom.operand(), power); });
    sum = sum.coefficient(i, 0);
  }
  if (!sum.is_zero()) {
    multiply(sum, [](const Expr& power) { return exp(power); });
  }
  return sides;
}

// The logarithms of the sides differ by `scale` times the claim, for a positive `scale`.
Outcome by_contradiction(Search& search, const Goal& goal, const Logarithm& sides,
                         const Expr& scale) {
  const Fact plain{sides.larger - sides.smaller, goal.claim.signs};
  // The rule may write a constant otherwise, as log(4) for 2 log(2).
  const Search::Tactic by_denial = [&](const Goal& logarithms) {
    const Expr multiple = scale * goal.claim.expr;
    const Expr gap = normal_form(logarithms.claim.expr - multiple);
    return search.apply(logarithms, Combine{multiple + gap, {{gap, Signs::zero}}},
                        [&](const Goal& tie) { return search.apply(tie, Forget{}); });
  };
  const Search::Tactic from_denial = [&](const Goal& opposite) {
    return search.apply(opposite, sides, by_denial);
  };
  const Search::Tactic absurd = [&](const Goal& denied) {
    return search.apply_each(denied, Lemma{{plain.expr, ~plain.signs}},
                             {from_denial, by_bound(search)});
  };
  return search.apply(goal, Lemma{plain}, [&](const Goal& given) {
    return search.apply_each(given, Cases{given.claim}, {by_bound(search), absurd});
  });
}

// Exponentiates a sum of logarithms, if that leaves a ratio of polynomials or meets other
// exponentials.
Outcome by_exponentials(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  std::vector<Expr> logarithms;
  Rational unit;
  for (const std::size_t i : algebra.generators_in(ratio.above)) {
    if (const Expr& atom = algebra.atoms()[i]; atom.calls(fn::log) && !atom.is_constant()) {
      logarithms.push_back(atom);
      unit = gcd(unit, ratio.above.coefficient(i, 1).constant().value_or(0));
    }
  }
  const Expr below = algebra.expr(ratio.below);
  if (unit.is_zero() || !below.is_constant() || total_degree(algebra, ratio.above) > 1) {
    return {};
  }
  const int sign = evident_signs(search, goal, below) == Signs::negative ? -1 : 1;
  const auto sides = exponentiated(algebra, ratio.above * Polynomial(sign / unit));
  const auto bounds_exponential = [](const Fact& fact) {
    return restricts(fact) && has_exponential(fact.expr);
  };
  if (!sides || !(search.shape(sides->larger - sides->smaller).rational ||
                  std::any_of(logarithms.begin(), logarithms.end(), has_exponential) ||
                  std::any_of(goal.facts.begin(), goal.facts.end(), bounds_exponential))) {
    return {};
  }
  // The rule takes a product apart, so the claim must do so too.
  for (const Expr& node : logarithms) {
    if (std::vector<Expr> bases; logarithm_of(node.operand(), bases) != node) {
      return search.apply(goal, Expand{node, {{node.operand(), 1}}});
    }
  }
  return search.guess([&] { return by_contradiction(search, goal, *sides, sign / unit * below); });
}

}  // namespace

Method exponentials_method() {
  return {.name = "exponentials",
          .meaning = "A sum of logarithms is exponentiated.",
          .turns = {{.stage = Stage::structural,
                     .place = 20,
                     .run = by_exponentials,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
