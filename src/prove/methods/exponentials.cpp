// h + 1 > log2(2^(h+1) - 1) is tight at infinity, and 2^(h+1) > 2^(h+1) - 1 is plain. Rule
// Logarithm leads from the first to the second, so the way back is by contradiction.

#include <algorithm>

#include "prove/methods/expansions.hpp"
#include "prove/methods/methods.hpp"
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
    if (atom.op() != Op::log || sum.degree(i) == 0) {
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

Outcome by_contradiction(Search& search, const Goal& goal, const Logarithm& sides) {
  const Fact plain{sides.larger - sides.smaller, goal.claim.signs};
  const Search::Tactic from_denial = [&](const Goal& opposite) {
    return search.apply(opposite, sides, [&](const Goal& logarithms) {
      return by_matching_fact(search, logarithms);
    });
  };
  const Search::Tactic at_once = [&](const Goal& rest) {
    return Outcome{search.leaf(rest, Bound{})};
  };
  const Search::Tactic absurd = [&](const Goal& denied) {
    return search.apply_each(denied, Lemma{{plain.expr, ~plain.signs}}, {from_denial, at_once});
  };
  return search.apply(goal, Lemma{plain}, [&](const Goal& given) {
    return search.apply_each(given, Cases{given.claim}, {at_once, absurd});
  });
}

}  // namespace

Outcome by_exponentials(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  std::vector<Expr> logarithms;
  for (const std::size_t i : algebra.generators_in(ratio.above)) {
    if (const Expr& atom = algebra.atoms()[i]; atom.op() == Op::log && !atom.is_constant()) {
      logarithms.push_back(atom);
    }
  }
  const auto bounds_exponential = [](const Fact& fact) {
    return restricts(fact) && has_exponential(fact.expr);
  };
  const Expr below = algebra.expr(ratio.below);
  if (logarithms.empty() || !below.is_constant() ||
      (std::none_of(logarithms.begin(), logarithms.end(), has_exponential) &&
       std::none_of(goal.facts.begin(), goal.facts.end(), bounds_exponential))) {
    return {};
  }
  // The rule takes a product apart, so the claim must do so too.
  for (const Expr& node : logarithms) {
    if (std::vector<Expr> bases; logarithm_of(node.operand(), bases) != node) {
      return search.apply(goal, Expand{node, {{node.operand(), 1}}});
    }
  }
  const bool flip = evident_signs(search, goal, below) == Signs::negative;
  const auto sides = exponentiated(algebra, flip ? -ratio.above : ratio.above);
  return sides ? search.guess([&] { return by_contradiction(search, goal, *sides); }) : Outcome{};
}

}  // namespace proviso::proof
