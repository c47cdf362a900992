#include "expr/function.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

// Lists of facts, any one of which gives the operation a value.
std::vector<std::vector<Fact>> obligations_of(const Expr& node, bool integer_exponent) {
  const Expr& a = node.operands().front();
  const Expr& b = node.operands().back();
  if (node.op() == Op::div) {
    return {{{b, Signs::nonzero}}};
  }
  if (const std::optional<Fact> domain = domain_of(node)) {
    if (node.function().domain.is_counting) {
      return {{{a, Signs::nonnegative}}, {*domain}};
    }
    return {{*domain}};
  }
  if (integer_exponent) {
    return {{{b, Signs::nonnegative}}, {{a, Signs::nonzero}}};
  }
  if (b.is_number()) {
    return {{{a, b.number().sign() > 0 ? Signs::nonnegative : Signs::positive}}};
  }
  return {{{a, Signs::positive}}, {{a, Signs::nonnegative}, {b, Signs::nonnegative}}};
}

// Any goal: shows that each division, logarithm and power has a value.
Outcome by_obligations(Search& search, const Goal& goal) {
  const Expr& claim = goal.claim.expr;
  if (restricts(goal.claim)) {
    return search.apply(goal, Lemma{{claim}}, [&](const Goal& rest) { return search.solve(rest); });
  }
  const std::vector<Expr> nodes = subexpressions(claim);
  const auto values = search.kernel().enclose(goal.box, goal.facts, nodes, default_precision);
  std::size_t first = 0;
  while (first < nodes.size() && values[first].defined == Defined::everywhere) {
    ++first;
  }
  if (first == nodes.size()) {
    return {search.leaf(goal, Bound{})};
  }
  if (nodes[first] != claim) {
    return search.apply(goal, Lemma{{nodes[first]}},
                        [&](const Goal& rest) { return by_obligations(search, rest); });
  }
  if (claim.is_opaque()) {
    return {};
  }
  const bool integer_exponent = search.kernel().enclose(goal, claim.operands().back()).integer;
  Outcome outcome;
  for (const std::vector<Fact>& facts : obligations_of(claim, integer_exponent)) {
    if ((outcome = given_lemmas(search, goal, facts, by_bound(search))).settled()) {
      break;
    }
  }
  return outcome;
}

bool may_lack_value(Search& search, const Goal& goal) {
  return !restricts(goal.claim) || !search.kernel().evidently(goal, {goal.claim.expr});
}

}  // namespace

Method definedness_method() {
  return {.name = "definedness",
          .meaning = "Each division, logarithm and power is shown to have a value.",
          .turns = {{.stage = Stage::normalising,
                     .place = 20,
                     .run = by_obligations,
                     .applies = may_lack_value,
                     .exclusive = true}},
          .routine = true};
}

}  // namespace proviso::proof
