#include "kernel/linear.hpp"

#include <utility>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {
namespace {

std::optional<Fact> item_of(const std::vector<Fact>& facts, std::size_t index) {
  return index < facts.size() ? std::optional(facts[index]) : std::nullopt;
}

std::optional<Fact> end_fact(const Goal& goal, const Expr& variable, Edge edge) {
  const Range* range = variable.op() == Op::variable ? goal.range_of(variable.name()) : nullptr;
  if (range == nullptr || !range->end(edge)) {
    return std::nullopt;
  }
  return Fact{distance(edge, variable, *range->end(edge)), inside(range->is_open(edge))};
}

}  // namespace

std::vector<Range> parts_of(const Range& range, const Split& rule) {
  const auto from = range.cut(Edge::lower, rule.at);
  std::vector<Range> parts;
  for (const auto& part :
       {range.cut(Edge::upper, rule.at, rule.isolate),
        rule.isolate && from ? from->cut(Edge::upper, rule.at) : std::nullopt,
        rule.isolate || range.integer ? range.cut(Edge::lower, rule.at, true) : from}) {
    if (part) {
      parts.push_back(*part);
    }
  }
  return parts;
}

CaseList cases_of(const Fact& fact) {
  CaseList cases;
  if (const std::optional<Expr> formula = formula_in(fact)) {
    for (const Expr& alternative : alternatives_of(*formula)) {
      cases.push_back(conjuncts_of(alternative));
    }
  } else if (fact.signs == Signs::nonzero) {
    cases = {{{fact.expr, Signs::positive}}, {{fact.expr, Signs::negative}}};
  }
  return cases;
}

CaseList pieces_of(const Expr& node) {
  if (has_corner(node)) {
    const auto [gap, above, below] = branches_of(node);
    return {{{gap, Signs::nonnegative}, {node - above, Signs::zero}},
            {{gap, Signs::negative}, {node - below, Signs::zero}}};
  }
  if (node.op() != Op::choice) {
    return {};
  }
  const Expr test = as_formula(node.parts()[0]);
  CaseList pieces{conjuncts_of(test), conjuncts_of(negation(test))};
  pieces[0].push_back({node - node.parts()[1], Signs::zero});
  pieces[1].push_back({node - node.parts()[2], Signs::zero});
  return pieces;
}

std::vector<Fact> inequalities_of(const Expr& node) {
  if (node.calls(fn::floor) || node.calls(fn::ceil)) {
    const Expr gap = node.calls(fn::floor) ? node.operand() - node : node - node.operand();
    return {{gap, Signs::nonnegative}, {1 - gap, Signs::positive}};
  }
  if (!node.calls(fn::abs) && !node.calls(fn::max) && !node.calls(fn::min)) {
    return {};
  }
  const Expr& a = node.operand();
  const Expr b = node.calls(fn::abs) ? -a : node.operand(1);
  if (node.calls(fn::min)) {
    return {{a - node, Signs::nonnegative}, {b - node, Signs::nonnegative}};
  }
  return {{node - a, Signs::nonnegative}, {node - b, Signs::nonnegative}};
}

std::optional<Fact> fact_of(const Goal& goal, const Linear& rule, const Linear::Factor& factor) {
  switch (factor.source) {
    case Linear::Source::fact: return item_of(goal.facts, factor.index);
    case Linear::Source::lower_end: return end_fact(goal, factor.subject, Edge::lower);
    case Linear::Source::upper_end: return end_fact(goal, factor.subject, Edge::upper);
    case Linear::Source::part: return item_of(rule.parts, factor.index);
    case Linear::Source::law: return item_of(inequalities_of(factor.subject), factor.index);
  }
  return std::nullopt;
}

// Each factor has a value at a point of the region, so no divisor in it is 0 there.
bool is_contradiction(const Goal& goal, const Linear& rule, Expander& expander) {
  SparsePolynomial sum;
  Signs sum_has = Signs::zero;
  const SparsePolynomial one{{Monomial{}, 1}};
  for (const Linear::Term& term : rule.terms) {
    Signs signs = signs_of(term.weight.sign());
    const SparsePolynomial* product = &one;
    SparsePolynomial longer;
    for (const Linear::Factor& factor : term.factors) {
      const std::optional<Fact> fact = fact_of(goal, rule, factor);
      if (!fact) {
        return false;
      }
      signs = product_signs(signs, fact->signs);
      const SparsePolynomial& form = expander.expand(fact->expr);
      product = product == &one ? &form : &(longer = expander.times(*product, form));
    }
    add_multiple(sum, term.weight, *product);
    sum_has = sum_signs(sum_has, signs);
  }
  return !overlap(sum_has, Signs::zero) && expander.cleared(std::move(sum)).above.empty();
}

}  // namespace proviso::proof
