#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each divisor is a derivative to weigh, and the later ones seldom help.
constexpr std::size_t max_divisors = 3;

Outcome by_slope(Search& search, const Goal& goal, const std::string& variable) {
  const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, variable);
  const Range& range = *goal.range_of(variable);
  const Signs wanted = goal.claim.signs;
  Signs seen = slope ? signs_seen(search, goal, *slope) : Signs::any;
  if (seen == Signs::zero) {
    seen = signs_seen(search, goal, normal_form(*slope));
  }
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
  const Goal face = goal.with(variable, {range.end(rule.from), range.end(rule.from)});
  if (wanted == Signs::zero) {
    rule.slope = Signs::zero;
  } else if (wanted == Signs::positive && range.is_open(rule.from)) {
    if (signs_seen(search, face, goal.claim.expr) != Signs::positive) {
      rule.slope = rule.slope & Signs::nonzero;
      rule.at_end = Signs::nonnegative;
    }
  }
  // At an open end the claim may have no value, and then the rule is of no use.
  if (range.is_open(rule.from) &&
      search.kernel().enclose(face, goal.claim.expr).defined == Defined::nowhere) {
    return {};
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
        atom.calls(fn::exp) || atom.op() == Op::pow ? leading * pow(atom, degree) : leading;
    if (atom.op() != Op::variable && divisor.mentions(variable)) {
      const bool vanishes = atom.calls(fn::log) || atom.calls(fn::atan);
      divisors.insert(vanishes ? divisors.begin() : divisors.end(), divisor);
    }
  }
  divisors.resize(std::min(divisors.size(), max_divisors));
  return divisors;
}

Outcome by_slope_over(Search& search, const Goal& goal, const std::string& variable,
                      const Expr& divisor) {
  const Signs sign = signs_seen(search, goal, divisor);
  if (sign != Signs::positive && sign != Signs::negative) {
    return {};
  }
  const Expr size = sign == Signs::positive ? divisor : -divisor;
  const Expr quotient = goal.claim.expr / size;
  return search.apply(
      goal, Combine{size * quotient, {{size, Signs::positive}, {quotient, goal.claim.signs}}},
      [&](const Goal& divided) { return by_slope(search, divided, variable); });
}

}  // namespace

Outcome by_monotonicity(Search& search, const Goal& goal, const std::string& variable,
                        bool only_simpler) {
  const Expr& claim = goal.claim.expr;
  if (search.shape(claim).rational) {
    return by_slope(search, goal, variable);
  }
  std::vector<Expr> divisors = isolating_divisors(claim, variable);
  divisors.insert(divisors.begin(), 1);
  std::multimap<int, Expr> by_weight;
  const int weight = function_weight(claim);
  for (const Expr& divisor : divisors) {
    if (const std::optional<Expr> slope = search.kernel().slope(claim / divisor, variable)) {
      by_weight.emplace(std::min(function_weight(*slope) / varying_function_weight,
                                 weight / varying_function_weight),
                        divisor);
    }
  }
  std::vector<Search::Attempt> attempts;
  for (const auto& entry : by_weight) {
    if (!only_simpler || entry.first < weight / varying_function_weight) {
      attempts.emplace_back([&] {
        return entry.second == 1 ? by_slope(search, goal, variable)
                                 : by_slope_over(search, goal, variable, entry.second);
      });
    }
  }
  return search.any_of(attempts);
}

// For a concave f with f(a) >= 0, f(x)/(x - a) falls, so it is least at the upper end.
Outcome by_concavity(Search& search, const Goal& goal, const std::string& variable) {
  const Range& range = *goal.range_of(variable);
  const std::optional<Expr> slope = search.kernel().slope(goal.claim.expr, variable);
  if (!range.is_bounded() || range.integer || !slope ||
      !within(Signs::nonzero, signs_seen(search, goal, *slope)) ||
      overlap(signs_seen(search, goal, *search.kernel().slope(*slope, variable)),
              Signs::positive)) {
    return {};
  }
  const Search::Tactic beyond = [&](const Goal& part) {
    return by_slope_over(search, part, variable, Expr::variable(variable) - *range.lower);
  };
  return search.apply(goal, Split{variable, *range.lower, true}, beyond);
}

Method monotonicity_method() {
  return {.name = "monotonicity",
          .meaning = "The margin is monotone or concave in a variable, so it is least at an end."};
}

}  // namespace proviso::proof
