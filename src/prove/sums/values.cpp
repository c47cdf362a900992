// That a claim has a value. Samples of sums and binomials are costly, so each part is asked only
// for what it needs.

#include <algorithm>

#include "expr/domain.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

// An index from k on has no lower end in the box, although k has one.
std::optional<Narrow> missing_lower_end(Search& search, const Goal& goal) {
  const auto lacks_end = [&](const Side& side) {
    return side.range.integer && !side.range.lower && goal.claim.expr.mentions(side.name);
  };
  if (std::ranges::none_of(goal.box, lacks_end)) {
    return std::nullopt;
  }
  for (const Limit& limit : limits_of(search, goal)) {
    const auto least = search.kernel().enclose(goal, limit.value).value.lower();
    if (limit.edge == Edge::lower && least && discrete_parts(limit.value).empty() &&
        lacks_end({limit.variable, *goal.range_of(limit.variable)})) {
      return Narrow{limit.variable, Edge::lower, floor(*least)};
    }
  }
  return std::nullopt;
}

// A fact that gives the node a value, or is a step towards that.
Fact needed_by(Search& search, const Goal& goal, const Expr& node) {
  std::vector<Fact> options;
  if (is_counting(node)) {
    options = {{node.operand(0), Signs::nonnegative}};
  } else if (node.op() == Op::div) {
    options = {{node.operand(1), Signs::positive}, {node.operand(1), Signs::nonzero}};
  } else if (node.op() == Op::pow) {
    options = {{node.operand(0), Signs::positive}, {node.operand(1), Signs::nonnegative}};
  } else if (node.calls(fn::log)) {
    options = {{node.operand(), Signs::positive}};
  }
  for (const Fact& fact : options) {
    if (!search.kernel().evidently(goal, fact) &&
        (options.size() == 1 || is_plausible(search, goal.claiming(fact.expr, fact.signs)))) {
      return fact;
    }
  }
  return {node};
}

}  // namespace

std::optional<Outcome> by_values_of_parts(Search& search, const Goal& goal) {
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  const auto values = search.kernel().enclose(goal.box, goal.facts, nodes, default_precision);
  const auto first = std::ranges::find_if(
      values, [](const Enclosure& value) { return value.defined != Defined::everywhere; });
  if (first == values.end()) {
    return Outcome{search.leaf(goal, Bound{})};
  }
  const Search::Tactic go_on = [&](const Goal& given) {
    const auto outcome = by_values_of_parts(search, given);
    return outcome ? *outcome : search.solve(given);
  };
  if (const auto rule = missing_lower_end(search, goal)) {
    return search.apply_each(goal, *rule, {on_its_own(search), go_on});
  }
  const Fact needed = needed_by(search, goal, nodes[first - values.begin()]);
  if (needed != goal.claim) {
    return search.apply_each(goal, Lemma{needed}, {on_its_own(search), go_on});
  }
  const auto terms = Indexed::of(goal, goal.claim.expr);
  return terms ? std::optional(by_convergence(search, goal, *terms)) : std::nullopt;
}

Outcome with_value(Search& search, const Goal& goal, const Search::Tactic& then) {
  if (const auto rule = missing_lower_end(search, goal)) {
    return search.apply_each(goal, *rule, {on_its_own(search), [&](const Goal& part) {
                                             return with_value(search, part, then);
                                           }});
  }
  const Fact has_value{goal.claim.expr};
  if (std::ranges::find(goal.facts, has_value) != goal.facts.end() || is_total(has_value.expr)) {
    return then(goal);
  }
  const Search::Tactic by_parts = [&](const Goal& lemma) {
    const auto outcome = by_values_of_parts(search, lemma);
    return outcome ? *outcome : on_its_own(search)(lemma);
  };
  return search.apply_each(goal, Lemma{has_value}, {by_parts, then});
}

}  // namespace proviso::proof::sums
