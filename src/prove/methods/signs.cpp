#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Turns <, <= and a != that seems to keep its sign into > or >=.
std::optional<Combine> turned_upward(Search& search, const Goal& goal) {
  const auto& [expr, wanted] = goal.claim;
  Signs signs = wanted;
  if (wanted == Signs::nonzero) {
    signs = signs_seen(search, goal, expr) & Signs::nonzero;
    if (signs == Signs::positive) {
      return Combine{expr, {{expr, signs}}};
    }
  }
  if (signs == Signs::negative || signs == Signs::nonpositive) {
    return Combine{-1 * -expr, {{-expr, negated(signs)}}};
  }
  return std::nullopt;
}

std::optional<Outcome> by_turning(Search& search, const Goal& goal) {
  if (const Expr& claim = goal.claim.expr;
      claim.op() == Op::pow && is_exponential(claim) && within(Signs::positive, goal.claim.signs) &&
      evident_signs(search, goal, claim.operand(0)) == Signs::positive) {
    return search.apply(goal, Combine{claim, {{claim.operand(0), Signs::positive}}});
  }
  if (const auto upward = turned_upward(search, goal)) {
    return search.apply(goal, *upward);
  }
  return std::nullopt;
}

}  // namespace

Method signs_method() {
  return {
      .name = "signs",
      .meaning = "The claim is turned round, or has the sign of the base of a power.",
      .turns = {{.stage = Stage::normalising, .place = 50, .run = by_turning, .exclusive = true}},
      .routine = true};
}

}  // namespace proviso::proof
