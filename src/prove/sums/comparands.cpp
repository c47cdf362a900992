// What a term is compared with, and the proof of that comparison.

#include <utility>

#include "expr/derivative.hpp"
#include "prove/calculus/antiderivative.hpp"
#include "prove/methods/methods.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {

// Those of Euler and Maclaurin, for terms whose derivatives keep their signs.
void add_integrals(const Indexed& terms, const Expr& term, std::vector<Comparand>& all) {
  const auto plain = integral_from(terms, term, 0);
  if (!plain) {
    return;
  }
  all.push_back(*plain);
  all.push_back(integral_from(terms, term, -1).value());
  all.push_back(integral_from(terms, term, {-1, 2}).value());
  all.push_back({plain->primitive - term / 2});
  std::optional<Expr> slope = derivative(term, terms.name());
  for (const int below : {12, -720}) {
    if (slope) {
      all.push_back({all.back().primitive + canonical(*slope) / below});
      slope = derivative(canonical(*slope), terms.name());
      slope = slope ? derivative(canonical(*slope), terms.name()) : slope;
    }
  }
}

std::optional<Comparand> integral_from(const Indexed& terms, const Expr& term,
                                       const Rational& shift) {
  // The other variables count as larger still, as the n of n - i is.
  const Substitution inside{{terms.index, (terms.first.is_number() ? terms.first : 0) + 2}};
  const auto primitive =
      discrete_parts(term).empty() ? antiderivative(term, terms.name(), inside) : std::nullopt;
  if (!primitive) {
    return std::nullopt;
  }
  const Expr& i = terms.index;
  const Expr t = Expr::variable(terms.name() + "_t");
  return Comparand{terms.at(*primitive, i + shift),
                   {{terms.at(*primitive, shift == -1 ? i : i + (1 + shift) * t) -
                         terms.at(*primitive, shift == 0 ? i : i + shift * t),
                     t}}};
}

std::vector<Expr> plainer_terms(const Indexed& terms, const Expr& term) {
  std::vector all{term};
  for (const Expr& node : subexpressions(term)) {
    if (!node.mentions(terms.name())) {
      continue;
    }
    std::vector<Expr> others;
    if (has_corner(node)) {
      others = {branches_of(node).above, branches_of(node).below};
    } else if (is_rounding(node)) {
      others = {node.operand(), node.operand() + (rounds_down(node) ? -1 : 1)};
    } else if (node.calls(fn::sin) || node.calls(fn::cos) ||
               (node.op() == Op::pow && node.operand(0) == -1)) {
      others = {1, -1};
    } else if (node.op() == Op::div && node.operand(1).op() == Op::add) {
      others = {node.operand(0) / node.operand(1).operand(0),
                node.operand(0) / node.operand(1).operand(1)};
    }
    for (const Expr& other : others) {
      all.push_back(substitute(term, {{node, other}}));
    }
  }
  return all;
}

Search::Tactic by_each_term(Search& search, const Expr& term, const Comparand& comparand) {
  // The integral over a part t of the way grows no faster than t times the term.
  const Search::Tactic by_mean_value = [&search, term, comparand](const Goal& goal) {
    const Expr& integral = comparand.partway.value().first;
    const Expr& t = comparand.partway.value().second;
    const Change rule{goal.claim.expr, t * term - integral, {{{t.name(), {0, 1}}, 1}}};
    return search.apply(
        goal, Forget{forgetting(goal, [&](std::size_t k) { return !restricts(goal.facts[k]); })},
        [&](const Goal& plain) {
          return search.apply(plain, rule, [&](const Goal& partway) {
            return with_value(search, partway, [&](const Goal& defined) {
              return search.any_of({[&] {
                                      return search.apply_each(
                                          defined, Monotone{t.name()},
                                          {as_leftover(search), by_identity(search)});
                                    },
                                    [&] { return by_monotonicity(search, defined, t.name()); }});
            });
          });
        });
  };
  const Search::Tactic without_size = [&search, by_mean_value, comparand, term](const Goal& goal) {
    if (!comparand.partway) {
      return by_identity(search)(goal);
    }
    std::vector<Search::Attempt> attempts{[&] { return by_identity(search)(goal); },
                                          [&] { return by_mean_value(goal); }};
    if (goal.claim.expr.variables().size() > 1 && !search.shape(term).rational) {
      std::swap(attempts[0], attempts[1]);
    }
    return search.any_of(attempts);
  };
  return [&search, without_size](const Goal& goal) {
    const Expr& claim = goal.claim.expr;
    if (claim.op() != Op::sub || !claim.operand(1).calls(fn::abs) ||
        !is_plausible(search, goal.claiming(claim.operand(1).operand(), Signs::nonnegative))) {
      return without_size(goal);
    }
    const Expr& inner = claim.operand(1).operand();
    return search.apply(goal, Lemma{{inner, Signs::nonnegative}}, [&](const Goal& given) {
      return search.apply_each(given, Corner{claim.operand(1)},
                               {[&](const Goal& plain) {
                                  const Forget own = forgetting(
                                      plain, [&](std::size_t k) { return k >= goal.facts.size(); });
                                  return search.apply(plain, own, without_size);
                                },
                                by_bound(search)});
    });
  };
}

}  // namespace proviso::proof::sums
