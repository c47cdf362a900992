// For 0 < x <= 1, x^k times the first k + 1 binomials of row n is at most (1 + x)^n.

#include "prove/search/symbolic.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {

Outcome by_binomial_tail(Search& search, const Goal& goal, const Indexed& terms) {
  const auto weight = coefficient_in(goal.claim.expr, terms.node);
  if (!weight || !terms.last || terms.first != 0 || !terms.term.calls(fn::binomial) ||
      terms.term.operand(1) != terms.index || terms.term.operand(0).mentions(terms.name())) {
    return {};
  }
  const Expr& n = terms.term.operand(0);
  const Expr& k = *terms.last;
  // The last is the best x, and the others leave plainer claims.
  for (const Expr& x : {Expr(1), k / n, k / (n - k)}) {
    const Expr size = x == 1 ? x : pow(x, k);
    const Expr left = substitute(goal.claim.expr, {{terms.node, pow(x + 1, n) / size}});
    if (!is_plausible(search, goal.claiming(left, goal.claim.signs))) {
      continue;
    }
    const Indexed row =
        Indexed::of(goal,
                    terms.rebuilt(x == 1 ? terms.term : terms.term * pow(x, terms.index), 0, n))
            .value();
    const Fact surplus{row.node - size * terms.node, Signs::nonnegative};
    const Search::Tactic by_terms = [&](const Goal& lemma) {
      const Rewrite split = by_splitting(search, row, k);
      return with_value(search, lemma, [&](const Goal& defined) {
        return rewritten(search, defined, {&split, 1}, [&](const Goal& parts) {
          return x == 1 ? by_identity(search)(parts) : by_comparison(search, parts, terms);
        });
      });
    };
    const Search::Tactic from_theorem = [&](const Goal& given) {
      const Expr scale = -*weight / size;
      const Combine rule{left + scale * (surplus.expr - given.facts.back().expr),
                         {surplus, {scale, Signs::nonnegative}, {left, goal.claim.signs}}};
      return search.apply_each(given, rule, {by_terms, on_its_own(search), as_leftover(search)});
    };
    return by_citing(search, goal, {"binomial-theorem", {n, x, 1}, {terms.name()}}, {from_theorem});
  }
  return {};
}

}  // namespace proviso::proof::sums
