#include <algorithm>
#include <array>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each ratio inside the claim is put in lowest terms, which takes quadratic time.
constexpr std::size_t max_tail_nodes = 600;
// The first integers are kept apart, as the claim may be false between them.
constexpr int integers_before_tail = 15;
// Boxes find the tails of fewer variables soon enough.
constexpr std::size_t least_dropped_tails = 4;
constexpr std::array tail_starts{1, 2, 4, 16, 256};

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

// A place past which the goal is evident, towards this end of a side that has none there.
std::optional<Rational> start_of_evident_tail(Search& search, const Goal& goal, const Side& side,
                                              Edge edge) {
  const bool upward = edge == Edge::upper;
  for (const int reach : tail_starts) {
    const Rational at = upward ? reach : -reach;
    const auto tail = side.range.cut(upward ? Edge::lower : Edge::upper, at);
    if (side.range.contains(at) &&
        search.kernel().evidently(goal.with(side.name, tail.value()), goal.claim)) {
      return at;
    }
  }
  return std::nullopt;
}

// Bisection would first cut each side at 0, and so make 2^n boxes before it drops one tail.
Outcome by_dropping_tails(Search& search, const Goal& goal) {
  for (const Side& side : moving_sides(goal)) {
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (side.range.end(edge)) {
        continue;
      }
      const auto at = start_of_evident_tail(search, goal, side, edge);
      if (!at) {
        return {};
      }
      std::vector<Search::Tactic> tactics(2, by_bound(search));
      tactics[edge == Edge::lower ? 1 : 0] = [&](const Goal& rest) {
        return by_dropping_tails(search, rest);
      };
      return search.apply_each(goal, Split{side.name, *at}, tactics);
    }
  }
  return search.solve(goal);
}

bool has_many_tails(Search& /*search*/, const Goal& goal) {
  const Box sides = moving_sides(goal);
  return sides.size() >= least_dropped_tails && !is_bounded(sides);
}

// A claim that is clear of 0 at infinity becomes one on a bounded box, by x = 1/t.
Outcome by_closing_tails(Search& search, const Goal& goal) {
  for (const Side& side : moving_sides(goal)) {
    if (!side.range.lower || side.range.upper || is_constrained(goal) ||
        subexpressions(goal.claim.expr).size() > max_tail_nodes ||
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
    const Rational start =
        std::max(*side.range.lower, Rational(0)) + (side.range.integer ? integers_before_tail : 1);
    return search.apply(goal, Split{side.name, start}, inverting);
  }
  return {};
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

Method infinity_method() {
  return {
      .name = "tails",
      .meaning =
          "An endless range is cut off where the claim is evident, or bounded by putting x = 1/t.",
      .turns = {{.stage = Stage::opening,
                 .place = 25,
                 .run = by_dropping_tails,
                 .applies = has_many_tails,
                 .percent = 50},
                {.stage = Stage::restating,
                 .place = 10,
                 .run = by_closing_tails,
                 .applies = has_functions}}};
}

}  // namespace proviso::proof
