// Far out, 1 - erf(a) is smaller than any interval can tell from 0. Its two classical bounds have
// the right order, and no erf.

#include <numeric>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

std::optional<Expr> moving_erf(const Goal& goal) {
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    if (node.calls(*find_function("erf")) && !node.is_constant()) {
      return node;
    }
  }
  return std::nullopt;
}

// The claim is linear in `erf`. It is the claim at one of the bounds, which are the last two facts,
// plus a multiple of that fact.
Outcome by_gaussian_bound(Search& search, const Goal& goal, const Expr& erf) {
  const auto at = [&](const Expr& expr, const Expr& value) {
    return substitute(expr, {{erf, value}});
  };
  const auto is_plausible = [&](const Fact& fact) {
    return !search.glance(goal.claiming(fact.expr, fact.signs)).counterexample;
  };
  for (const Fact& bound : std::span(goal.facts).last(2)) {
    const Expr slope = normal_form(at(bound.expr, 1) - at(bound.expr, 0));
    const Fact there{at(goal.claim.expr, normal_form(-at(bound.expr, 0) / slope)),
                     goal.claim.signs};
    const Fact weight{normal_form((at(goal.claim.expr, 1) - at(goal.claim.expr, 0)) / slope),
                      Signs::nonnegative};
    if (is_plausible(there) && is_plausible(weight)) {
      Forget bounds;
      bounds.keep.resize(goal.facts.size() - 2);
      std::iota(bounds.keep.begin(), bounds.keep.end(), 0);
      return search.apply(goal, Combine{there.expr + weight.expr * bound.expr, {weight, there}},
                          [&](const Goal& part) { return search.apply(part, bounds); });
    }
  }
  return {};
}

std::optional<Outcome> by_gaussian_tail(Search& search, const Goal& goal) {
  const std::optional<Expr> erf = moving_erf(goal);
  if (!erf || is_bounded(moving_sides(goal)) || !within(goal.claim.signs, Signs::nonnegative)) {
    return std::nullopt;
  }
  const Search::Tactic bounded = [&](const Goal& given) {
    return by_gaussian_bound(search, given, *erf);
  };
  return search.apply_each(goal, Cite{"gaussian-tail", {erf->operand()}}, {{}, bounded});
}

}  // namespace

Method gaussian_method() {
  return {.name = "gaussian",
          .meaning = "The tail 1 - erf(x) is replaced by one of its classical bounds.",
          .turns = {{.stage = Stage::competing,
                     .place = 15,
                     .run = by_gaussian_tail,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
