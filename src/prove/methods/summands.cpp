// A sum is not negative if its parts are not. That pays where the parts share no variable, and
// where one is a little slack added to a claim that is tight without it.

#include <algorithm>

#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

// Lowers `least` to each positive number that is a summand of `expr`, or of -expr if `negated`.
void find_slack(const Expr& expr, bool negated, std::optional<Rational>& least, int depth = 8) {
  if (expr.is_number()) {
    const Rational value = negated ? -expr.number() : expr.number();
    least = value.sign() > 0 ? std::min(value, least.value_or(value)) : least;
  } else if (depth > 0 && (expr.op() == Op::add || expr.op() == Op::sub)) {
    find_slack(expr.operand(0), negated, least, depth - 1);
    find_slack(expr.operand(1), negated != (expr.op() == Op::sub), least, depth - 1);
  }
}

// Drops a small positive constant, or parts a sum of terms in different variables.
Outcome by_summands(Search& search, const Goal& goal) {
  const Expr& claim = goal.claim.expr;
  if (!within(Signs::positive, goal.claim.signs) || claim.is_constant()) {
    return {};
  }
  std::optional<Rational> slack;
  find_slack(claim, false, slack);
  if (slack && *slack <= Rational(1, 100)) {
    const Expr tight = claim - *slack;
    // The premise adds and subtracts the slack, so it would be found there again.
    const bool again = claim.op() == Op::sub && claim.operand(1) == *slack;
    return again ? Outcome{}
                 : search.apply(goal, Combine{tight + *slack, {{tight, Signs::nonnegative}}});
  }
  if (claim.op() != Op::add || goal.claim.signs != Signs::nonnegative) {
    return {};
  }
  const Expr& a = claim.operand(0);
  const Expr& b = claim.operand(1);
  if (a.is_constant() || b.is_constant() ||
      a.variables().size() + b.variables().size() != claim.variables().size()) {
    return {};
  }
  return search.apply(goal, Combine{claim, {{a, Signs::nonnegative}, {b, Signs::nonnegative}}});
}

}  // namespace

Method summands_method() {
  return {
      .name = "summands",
      .meaning = "A small constant is dropped, or terms in different variables are taken apart.",
      .turns = {{.stage = Stage::competing, .place = 30, .run = by_summands}}};
}

}  // namespace proviso::proof
