#include "optimize/convex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "expr/function.hpp"
#include "optimize/contract.hpp"
#include "prove/linear/bent_minimum.hpp"

namespace proviso::optimize {
namespace {

/// y*e(v/y) for y > 0, if `expr` is piecewise linear and does not mention y. At v = 0, y = 0 it is
/// 0.
std::optional<Expr> homogeneous(const Expr& expr, const Expr& y) {
  if (expr.is_constant() || expr.op() == Op::variable) {
    return expr == y ? std::nullopt : std::optional(expr.is_constant() ? expr * y : expr);
  }
  const Op op = expr.op();
  const bool is_scaled =
      (op == Op::mul || op == Op::div) &&
      (expr.operand(1).is_number() || (op == Op::mul && expr.operand(0).is_number()));
  if (!is_scaled && op != Op::add && op != Op::sub && op != Op::neg && !expr.calls(fn::min) &&
      !expr.calls(fn::max) && !expr.calls(fn::abs)) {
    return std::nullopt;
  }
  std::vector<Expr> operands;
  for (const Expr& operand : expr.operands()) {
    const auto own = is_scaled && operand.is_number() ? operand : homogeneous(operand, y);
    if (!own) {
      return std::nullopt;
    }
    operands.push_back(*own);
  }
  return Expr::apply(expr.operation(), operands);
}

/// With exp(y*e(v/y)) for each base^e, if the unknowns stand nowhere else. The base's name is y's.
std::optional<Expr> with_exponentials(const Expr& expr, const Expr& base) {
  Substitution powers;
  Substitution blanks;
  for (const Expr& node : all_parts(expr)) {
    if (node.op() == Op::pow && node.operand(0) == base) {
      if (const std::optional<Expr> exponent = homogeneous(node.operand(1), base)) {
        powers.emplace_back(node, exp(*exponent));
        blanks.emplace_back(node, Expr::pi());
      }
    }
  }
  return substitute(expr, blanks).is_constant() ? std::optional(substitute(expr, powers))
                                                : std::nullopt;
}

bool is_base_of_a_power(const Expr& unknown, const std::vector<Fact>& facts) {
  return std::ranges::any_of(facts, [&](const Fact& fact) {
    return std::ranges::any_of(all_parts(fact.expr), [&](const Expr& node) {
      return node.op() == Op::pow && node.operand(0) == unknown && !node.operand(1).is_constant();
    });
  });
}

}  // namespace

ConvexProblem::ConvexProblem(Model& model, const Deadline& deadline) : search_(deadline) {
  const Problem& problem = model.problem();
  goal_.claim = {problem.objective};
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.guards.empty()) {
      goal_.facts.push_back(constraint.fact);
    }
  }
  const Sides ranges = ranges_within_bounds(problem);
  for (std::size_t j = 0; j < model.size(); ++j) {
    const Unknown& unknown = problem.unknowns[j];
    goal_.box.push_back({unknown.name, {.integer = unknown.integer}});
    if (const auto range = ranges[j].lower()
                               ? goal_.box[j].range.cut(proof::Edge::lower, *handy_lower(ranges[j]))
                               : std::nullopt) {
      goal_.box[j].range = *range;
    }
  }
  for (std::size_t j = 0; j < model.size(); ++j) {
    if (problem.objective == Expr::variable(goal_.box[j].name) &&
        goal_.box[j].range.lower >= Rational(1) &&
        is_base_of_a_power(problem.objective, goal_.facts)) {
      take_logarithm(j);
    }
  }
}

// The image of a feasible point meets these facts: a linear one is multiplied by y >= 0, which may
// be 0, and one that has no such form is left out.
void ConvexProblem::take_logarithm(std::size_t base) {
  base_ = base;
  const Expr y = goal_.claim.expr;
  for (proof::Side& side : goal_.box) {
    side.range = {};
  }
  goal_.box[base].range.lower = 0;
  for (const Fact& fact : std::exchange(goal_.facts, {})) {
    if (const std::optional<Expr> linear = homogeneous(fact.expr, y)) {
      goal_.facts.push_back({*linear, fact.signs | Signs::zero});
    } else if (const std::optional<Expr> curved = with_exponentials(fact.expr, y)) {
      goal_.facts.push_back({*curved, fact.signs});
    }
  }
}

std::optional<Guess> ConvexProblem::best_within(const Rational& size, Budget& budget) {
  proof::Goal bounded = goal_;
  for (proof::Side& side : bounded.box) {
    side.range = side.range.cut(proof::Edge::lower, -size).value_or(side.range);
    side.range = side.range.cut(proof::Edge::upper, size).value_or(side.range);
  }
  search_.allow(budget.left(), 0);
  const std::optional<proof::RoughMinimum> least = rough_minimum(search_, bounded, budget.left());
  budget.spend(budget.left() - search_.work_left());
  if (!least) {
    return std::nullopt;
  }
  Guess guess;
  for (std::size_t j = 0; j < least->at.size(); ++j) {
    const double value = !base_       ? least->at[j]
                         : j == base_ ? std::exp(least->at[j])
                                      : least->at[j] / least->at[*base_];
    if (!std::isfinite(value)) {
      return std::nullopt;
    }
    guess.push_back(Rational::from_double(goal_.box[j].range.integer ? std::round(value) : value));
  }
  return guess;
}

bool ConvexProblem::is_at_least(const Rational& level, Budget& budget) {
  const std::optional<Rational> bar =
      base_ ? enclose(log(Expr(level)), default_precision).value.upper() : level;
  search_.allow(budget.left(), proof::usual_passes.front().guesses);
  const bool is_proved = bar && is_at_least_by_lines(search_, goal_, *bar, budget.left()).proof;
  budget.spend(budget.left() - search_.work_left());
  return is_proved;
}

}  // namespace proviso::optimize
