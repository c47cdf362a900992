#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// Restates each largest ratio inside the claim in lowest terms, if it mentions `variable`.
// Outer ones come first.
std::vector<Change> in_lowest_terms(Search& search, const Expr& claim,
                                    const std::string& variable) {
  std::vector<Change> changes;
  const std::vector<Expr> nodes = subexpressions(claim);
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    const auto is_operand_of_function = [&](const Expr& parent) {
      const auto operands = parent.operands();
      return std::find(operands.begin(), operands.end(), *node) != operands.end() &&
             !search.shape(parent).rational;
    };
    if (node->mentions(variable) && search.shape(*node).rational &&
        std::any_of(nodes.rbegin(), node, is_operand_of_function)) {
      changes.push_back({*node, normal_form(*node)});
    }
  }
  return changes;
}

// Whether the claim, with 1/t for the variable and in lowest terms, is seen to be clear of 0 at t =
// 0.
bool settles_at_infinity(Search& search, const Goal& goal, const Side& side) {
  const Expr variable = Expr::variable(side.name);
  Expr inverted = substitute(goal.claim.expr, {{variable, 1 / variable}});
  for (const Change& change : in_lowest_terms(search, inverted, side.name)) {
    inverted = substitute(inverted, {{change.target, change.replacement}});
  }
  Assignment point = completed(goal.box, {});
  point[side.name] = 0;
  const Enclosure limit = value_at(search, inverted, sample_at(point));
  return limit.defined == Defined::everywhere && !overlap(limit.signs, Signs::zero);
}

}  // namespace

Outcome by_inversion(Search& search, const Goal& goal, const Side& side,
                     const Search::Tactic& then) {
  const Expr variable = Expr::variable(side.name);
  const std::string name = new_name(goal);
  const Range range{0, 1 / *side.range.lower, true, side.range.lower_open};
  return search.apply(
      goal, Change{variable, 1 / Expr::variable(name), {{{name, range}, 1 / variable}}}, then);
}

Outcome by_closing_tails(Search& search, const Goal& goal) {
  constexpr std::size_t max_nodes = 600;
  for (const Side& side : moving_sides(goal)) {
    if (!side.range.lower || side.range.upper || is_constrained(goal) ||
        subexpressions(goal.claim.expr).size() > max_nodes ||
        !settles_at_infinity(search, goal, side)) {
      continue;
    }
    const Search::Tactic inverting = [&](const Goal& tail) {
      const std::string name = new_name(tail);
      return by_inversion(
          search, tail, {side.name, *tail.range_of(side.name)}, [&](const Goal& near) {
            return by_changes(search, near, in_lowest_terms(search, near.claim.expr, name));
          });
    };
    // The first integers are kept apart, as the claim may be false between them.
    const Rational start = std::max(*side.range.lower, Rational(0)) + (side.range.integer ? 15 : 1);
    return search.apply(goal, Split{side.name, start}, inverting);
  }
  return {};
}

Method infinity_method() {
  return {.name = "tails",
          .meaning = "The substitution x = 1/t turns a tail into a bounded range.",
          .turns = {{.stage = Stage::restating,
                     .place = 10,
                     .run = by_closing_tails,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
