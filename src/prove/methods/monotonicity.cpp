#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

Outcome by_slope(Search& search, const Goal& goal, const std::string& variable) {
  const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, variable);
  const Range& range = *goal.range_of(variable);
  const Signs wanted = goal.claim.signs;
  const Signs seen = slope ? signs_seen(search, goal, *slope) : Signs::any;
  if (within(Signs::nonzero, seen) || wanted == Signs::nonzero) {
    return {};
  }
  const bool falls =
      overlap(seen, Signs::negative) || (!overlap(seen, Signs::positive) && !range.lower);
  Monotone rule{variable, falls ? Edge::upper : Edge::lower,
                falls ? Signs::nonpositive : Signs::nonnegative, wanted};
  if (!range.end(rule.from)) {
    return {};
  }
  if (wanted == Signs::zero) {
    rule.slope = Signs::zero;
  } else if (wanted == Signs::positive && range.is_open(rule.from)) {
    const Goal face = goal.with(variable, {range.end(rule.from), range.end(rule.from)});
    if (signs_seen(search, face, goal.claim.expr) != Signs::positive) {
      rule.slope = rule.slope & Signs::nonzero;
      rule.at_end = Signs::nonnegative;
    }
  }
  return search.guess([&] { return search.apply(goal, rule); });
}

// Dividing by these leaves a function with a constant coefficient, so that differentiating removes
// it if it is a logarithm or an arctangent, and removes its term if it is an exponential.
std::vector<Expr> isolating_divisors(const Expr& claim, const std::string& variable) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(claim);
  std::vector<Expr> divisors;
  for (const std::size_t i : generators_mentioning(algebra, ratio.above, variable)) {
    const Expr& atom = algebra.atoms()[i];
    const std::int64_t degree = ratio.above.degree(i);
    const Expr leading = algebra.expr(Ratio{ratio.above.coefficient(i, degree), ratio.below});
    const Expr divisor =
        atom.op() == Op::exp || atom.op() == Op::pow ? leading * pow(atom, degree) : leading;
    if (atom.op() != Op::variable && divisor.mentions(variable)) {
      const bool vanishes = atom.op() == Op::log || atom.op() == Op::atan;
      divisors.insert(vanishes ? divisors.begin() : divisors.end(), divisor);
    }
  }
  divisors.resize(std::min<std::size_t>(divisors.size(), 3));
  return divisors;
}

}  // namespace

Outcome by_monotonicity(Search& search, const Goal& goal, const std::string& variable) {
  Outcome outcome = by_slope(search, goal, variable);
  if (outcome.settled() || search.shape(goal.claim.expr).rational) {
    return outcome;
  }
  for (const Expr& divisor : isolating_divisors(goal.claim.expr, variable)) {
    const Signs sign = signs_seen(search, goal, divisor);
    if (sign != Signs::positive && sign != Signs::negative) {
      continue;
    }
    const Expr size = sign == Signs::positive ? divisor : -divisor;
    const Expr quotient = goal.claim.expr / size;
    outcome = search.apply(
        goal, Combine{size * quotient, {{size, Signs::positive}, {quotient, goal.claim.signs}}},
        [&](const Goal& divided) { return by_slope(search, divided, variable); });
    if (outcome.settled()) {
      break;
    }
  }
  return outcome;
}

}  // namespace proviso::proof
