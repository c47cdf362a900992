// Steps that leave a sum or a product as it is, in a plainer form.

#include <algorithm>
#include <map>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// A node of a term that is `then` where the test is true, and `otherwise` elsewhere.
struct Fork {
  Expr node;
  Fact test;
  Expr then;
  Expr otherwise;
};

std::vector<Fork> forks_in(const Indexed& terms) {
  std::vector<Fork> forks;
  for (const Expr& node : subexpressions(terms.term)) {
    if (has_corner(node) && node.mentions(terms.name())) {
      const auto [gap, above, below] = branches_of(node);
      forks.push_back({node, {gap, Signs::nonnegative}, above, below});
    } else if (node.op() == Op::choice && node.parts()[0].op() == Op::truth) {
      const Expr& test = node.parts()[0];
      forks.push_back(
          {node, {test.parts()[0], test.operation().signs}, node.parts()[1], node.parts()[2]});
    }
  }
  return forks;
}

std::optional<Rewrite> on_one_branch(Search& search, const Goal& goal, const Indexed& terms) {
  for (const Fork& fork : forks_in(terms)) {
    for (const Expr& branch : {fork.then, fork.otherwise}) {
      const Goal same = terms.for_each(goal, {fork.node - branch, Signs::zero});
      if (is_plausible(search, same) && is_soon_proved(search, same, same.claim)) {
        return by_reindexing(search, terms,
                             terms.rebuilt(substitute(terms.term, {{fork.node, branch}})));
      }
    }
  }
  return std::nullopt;
}

// The largest linear functions of the index in `expr`, but for those in exponents and numerators.
void find_linear_operands(const Expr& expr, const Expr& index, bool is_inside,
                          std::vector<Expr>& found) {
  if (!expr.mentions(index.name())) {
    return;
  }
  const auto slope = is_inside ? coefficient_in(expr, index) : std::nullopt;
  if (expr.is_opaque() || (slope && (*slope == 1 || *slope == -1))) {
    found.push_back(expr.is_opaque() ? index : canonical(expr));
    return;
  }
  const bool is_power = expr.op() == Op::pow;
  const bool is_natural = is_power && expr.operand(1).is_number() &&
                          expr.operand(1).number().is_integer() &&
                          expr.operand(1).number().sign() > 0;
  for (std::size_t k = 0; k < (is_power ? 1 : expr.operands().size()); ++k) {
    find_linear_operands(expr.operand(k), index,
                         is_inside || expr.op() == Op::call || (is_power && !is_natural) ||
                             (expr.op() == Op::div && k == 1),
                         found);
  }
}

// The sum of 1/(n - i) becomes one of 1/i.
std::optional<Rewrite> by_its_operand(Search& search, const Goal& goal, const Indexed& terms) {
  std::vector<Expr> operands;
  find_linear_operands(terms.term, terms.index, false, operands);
  if (operands.empty() || operands[0] == terms.index ||
      std::ranges::count(operands, operands[0]) != std::ssize(operands)) {
    return std::nullopt;
  }
  const int direction = coefficient_in(operands[0], terms.index) == Expr(1) ? 1 : -1;
  const Expr shift = canonical(-direction * terms.at(operands[0], 0));
  if ((direction < 0 && !terms.last) || !search.kernel().enclose(goal, shift).integer) {
    return std::nullopt;
  }
  std::optional<Expr> from = canonical(terms.at(operands[0], terms.first));
  std::optional<Expr> to =
      terms.last ? std::optional(canonical(terms.at(operands[0], *terms.last))) : std::nullopt;
  if (direction < 0) {
    std::swap(from, to);
  }
  const Expr term = canonical(terms.at(terms.term, direction * terms.index + shift));
  const Expr other = terms.rebuilt(term, from.value(), to);
  return is_indexed(other) ? std::optional(by_reindexing(search, terms, other, direction, shift))
                           : std::nullopt;
}

// The sum of (n - i)/i^2 becomes n times one sum, less another. A series only gives up a factor.
std::optional<Rewrite> with_factors_outside(Search& search, const Goal& goal,
                                            const Indexed& terms) {
  Algebra algebra;
  algebra.ratio(terms.index);
  Factorization inside_sum{1, {}};
  Factorization outside = factorize(algebra.ratio(terms.term));
  std::erase_if(outside.factors, [&](const auto& factor) {
    const bool stays = algebra.expr(factor.first).mentions(terms.name());
    if (stays) {
      inside_sum.factors.push_back(factor);
    }
    return stays;
  });
  const Expr factor = product_of(algebra, outside);
  const Expr term = product_of(algebra, inside_sum);
  std::vector<std::pair<Expr, Expr>> pieces{{factor, term}};
  for (const std::string& name : terms.last ? terms.last->variables() : terms.index.variables()) {
    const auto slope = name == terms.name() || !term.mentions(name)
                           ? std::nullopt
                           : coefficient_in(term, Expr::variable(name));
    if (slope) {
      pieces = {{factor * Expr::variable(name), *slope},
                {factor, canonical(substitute(term, {{Expr::variable(name), 0}}))}};
    }
  }
  const std::vector<Expr> others = discrete_parts(restricting_exprs(goal));
  if (factor == 0 || (pieces.size() == 1 && factor.is_constant() &&
                      (factor == 1 || std::ranges::count_if(others, is_indexed) < 2))) {
    return std::nullopt;
  }
  Expr value = 0;
  Expr whole = terms.node;
  for (const auto& [weight, piece] : pieces) {
    value = value + weight * terms.rebuilt(piece);
    whole = whole + -weight * terms.rebuilt(piece);
  }
  return by_principle(search, terms.node, value, {"telescope-exact", {whole, 0}, {terms.name()}},
                      by_identity(search));
}

}  // namespace

Outcome given_count(Search& search, const Goal& goal, const Indexed& terms, int least,
                    const Search::Tactic& then) {
  const Fact enough{terms.last ? canonical(terms.count() - least) : 1, Signs::nonnegative};
  return is_soon_proved(search, goal, enough)
             ? then(goal)
             : search.apply_each(goal, Cases{enough}, {then, on_its_own(search)});
}

std::optional<Outcome> by_plain_range(Search& search, const Goal& goal, const Indexed& terms) {
  if (!terms.last) {
    return std::nullopt;
  }
  const Fact in_order{terms.count(), Signs::nonnegative};
  const Rewrite empty =
      by_principle(search, terms.node, terms.is_sum() ? 0 : 1, {"empty-range", {terms.node}});
  const Search::Tactic as_empty = [&](const Goal& reversed) {
    return rewritten(search, reversed, {&empty, 1}, on_its_own(search));
  };
  if (search.kernel().evidently(goal, {in_order.expr, Signs::positive})) {
    return std::nullopt;
  }
  if (is_soon_proved(search, goal, {in_order.expr, Signs::nonpositive})) {
    return as_empty(goal);
  }
  return is_soon_proved(search, goal, in_order)
             ? std::nullopt
             : std::optional(search.apply_each(goal, Cases{in_order}, {{}, as_empty}));
}

std::optional<Outcome> by_plain_term(Search& search, const Goal& goal, const Indexed& terms) {
  std::optional<Rewrite> step = on_one_branch(search, goal, terms);
  step = step ? step : by_its_operand(search, goal, terms);
  step = step || !terms.is_sum() ? step : with_factors_outside(search, goal, terms);
  return step ? std::optional(rewritten(search, goal, {&*step, 1}, on_its_own(search)))
              : std::nullopt;
}

Outcome by_corner(Search& search, const Goal& goal, const Indexed& terms) {
  for (const Fork& fork : forks_in(terms)) {
    for (const Expr& root : closed_roots(fork.test.expr, terms.name())) {
      // The index at the root goes with those on its own branch.
      const bool is_whole = search.kernel().enclose(goal, root).integer;
      const Expr before_root = terms.at(fork.test.expr, root - 1);
      const bool joins_head = !is_whole || has_corner(fork.node) ||
                              is_plausible(search, goal.claiming(before_root, fork.test.signs)) ==
                                  overlap(fork.test.signs, Signs::zero);
      Expr before = canonical(!is_whole ? floor(root) : joins_head ? root : root - 1);
      const Fact has_head{canonical(before + 1 - terms.first), Signs::nonnegative};
      const Fact has_tail{terms.last ? canonical(*terms.last - before) : 1, Signs::nonnegative};
      if (has_head.expr == 0 || has_tail.expr == 0) {
        continue;
      }
      for (const Fact& fact : {has_head, has_tail}) {
        if (!is_plausible(search, goal.claiming(fact.expr, fact.signs))) {
          return search.guess([&] { return search.apply(goal, Cases{fact}); });
        }
      }
      const Rewrite step = by_splitting(search, terms, before);
      return search.guess([&] { return rewritten(search, goal, {&step, 1}, on_its_own(search)); });
    }
  }
  return {};
}

}  // namespace proviso::proof::sums
