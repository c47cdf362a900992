#include "optimize/explain.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "expr/domain.hpp"
#include "expr/logic.hpp"

namespace proviso::optimize {
namespace {

/// Whether, near `at`, the problem has a point at `level` with one row replaced by `fact`.
bool can_replace(const Model& model, std::size_t replaced, const Fact& fact, const Guess& at,
                 const Rational& level) {
  Problem problem = model.problem();
  problem.constraints.clear();
  for (const std::size_t index : model.constraint_rows()) {
    const Model::FactRow& row = model.rows()[index];
    problem.constraints.push_back(
        {index == replaced ? fact : row.fact, model.problem().constraints[*row.constraint].guards});
  }
  Model changed(std::move(problem));
  return repair_within(changed, at, level).has_value();
}

/// Requires that the model was differentiated at `at`.
bool is_tight(Model& model, std::size_t index, const Guess& at, const Rational& level) {
  const Model::FactRow& row = model.rows()[index];
  if (row.fact.expr.is_constant() || row.is_formula || model.is_waived(row)) {
    return false;
  }
  const Form form = model.form(row.place);
  const double reach = reach_of(form.slopes, absolute_scale(model, at));
  const bool at_edge = overlap(form.constant.signs(), Signs::zero);
  if (row.fact.signs == Signs::zero) {
    return true;
  }
  // An instance such as 0*x >= 0 says nothing about x.
  if ((reach == 0 && model.problem().constraints[*row.constraint].sampled && at_edge &&
       std::all_of(form.slopes.begin(), form.slopes.end(),
                   [](const Interval& slope) { return slope.signs() == Signs::zero; })) ||
      (!at_edge && std::abs(middle_of(form.constant)) > reach / 64)) {
    return false;
  }
  const Rational slack = centre_of(form.constant);
  const bool is_below = row.fact.signs == Signs::nonzero && slack.sign() < 0;
  const Expr margin = is_below ? -row.fact.expr : row.fact.expr;
  const bool is_over = !is_below && slack.sign() < 0;
  if (!at_edge && !is_over &&
      !can_replace(model, index, {Expr(abs(slack) / 1024) - margin, Signs::nonnegative}, at,
                   level)) {
    return false;
  }
  const double clearance = std::isfinite(reach) ? reach / 1024 + (reach < 1e-20 ? 1e-9 : 0) : 1e-3;
  return !can_replace(model, index,
                      {margin - Expr(Rational::from_double(clearance)), Signs::nonnegative}, at,
                      level);
}

/// Facts of which one is true wherever `expr` has no value.
std::vector<Fact> ways_to_be_undefined(const Expr& expr) {
  if (expr.binder_depth() > 0) {
    return {{1, Signs::positive}};
  }
  const Expr lack = lacks_value(expr);
  std::vector<Fact> ways;
  for (const Expr& way : lack == 0 ? std::vector<Expr>() : alternatives_of(lack)) {
    ways.push_back({way, Signs::positive});
  }
  return ways;
}

/// Whether every point of `claim`'s range gives one of `other`'s.
bool covers_range(const Claim& other, const Claim& claim) {
  const auto has_variable = [&](const Variable& variable) {
    return std::any_of(claim.variables.begin(), claim.variables.end(),
                       [&](const Variable& own) { return own == variable; });
  };
  const auto has_assumption = [&](const Comparison& link) {
    return std::any_of(claim.assumptions.begin(), claim.assumptions.end(),
                       [&](const Comparison& own) { return fact_of(own) == fact_of(link); });
  };
  return std::all_of(other.variables.begin(), other.variables.end(), has_variable) &&
         std::all_of(other.assumptions.begin(), other.assumptions.end(), has_assumption);
}

/// What the other conditions say about the unknowns and one point of `claim`'s range.
Problem premises_for(const Solver& solver, const Claim& claim,
                     const std::vector<std::size_t>& others) {
  Problem problem = solver.problem(others, 0);
  std::vector<Comparison> known = claim.assumptions;
  for (const Variable& variable : claim.variables) {
    problem.unknowns.push_back({variable.name, variable.integer});
    const std::vector<Comparison> range = range_comparisons(variable);
    known.insert(known.end(), range.begin(), range.end());
  }
  for (const std::size_t index : others) {
    const Claim& other = solver.program().conditions[index].claim;
    if (!other.variables.empty() && covers_range(other, claim)) {
      known.insert(known.end(), other.links.begin(), other.links.end());
    }
  }
  for (const Comparison& link : known) {
    problem.constraints.push_back({fact_of(link)});
  }
  return problem;
}

bool is_implied(const Solver& solver, std::size_t index, const std::vector<std::size_t>& others,
                Budget& budget) {
  const Claim& claim = solver.program().conditions[index].claim;
  for (const Expr& part : expressions_in({claim.variables, claim.assumptions, {}})) {
    if (!part.is_constant() && !ways_to_be_undefined(part).empty()) {
      return false;
    }
  }
  std::vector<Fact> failures;
  for (const Comparison& link : claim.links) {
    failures.push_back(denied(fact_of(link)));
    const std::vector<Fact> ways = ways_to_be_undefined(link.margin());
    failures.insert(failures.end(), ways.begin(), ways.end());
  }
  const Problem premises = premises_for(solver, claim, others);
  return std::all_of(failures.begin(), failures.end(), [&](const Fact& failure) {
    Problem problem = premises;
    problem.constraints.push_back({failure});
    Model model(std::move(problem));
    BranchAndBound search(model);
    budget.spend(model.work());
    search.run({{1, 1}}, budget);
    return search.is_infeasible();
  });
}

}  // namespace

std::vector<std::size_t> conditions_without(const Program& program,
                                            const std::vector<std::size_t>& left_out) {
  std::vector<std::size_t> conditions;
  for (std::size_t index = 0; index < program.conditions.size(); ++index) {
    if (!std::binary_search(left_out.begin(), left_out.end(), index)) {
      conditions.push_back(index);
    }
  }
  return conditions;
}

Tight tight_at(const Solver& solver, const Task& task, const Optimum& optimum,
               const Deadline& deadline) {
  if (!optimum.sharpest || !optimum.lower) {
    return {};
  }
  const Solution& best = *optimum.sharpest;
  const Rational level = best.value + std::max<Rational>(best.value - *optimum.lower, 0);
  Model model(solver.problem(task.conditions, task.objective));
  const Model::Rows rows = model.constraint_rows();
  model.differentiate_at(best.near, model.plan(rows));
  std::set<std::size_t> conditions;
  std::set<std::size_t> bounds;
  Deadline grace;
  for (const std::size_t index : rows) {
    if (!grace.is_set() && deadline.passed()) {
      grace = Deadline::after(std::chrono::milliseconds(200));
    }
    if (grace.passed()) {
      return {};
    }
    const std::size_t constraint = *model.rows()[index].constraint;
    const std::optional<std::size_t> condition = model.problem().constraints[constraint].condition;
    std::set<std::size_t>& found = condition ? conditions : bounds;
    if (!found.contains(condition.value_or(constraint)) &&
        is_tight(model, index, best.near, level)) {
      found.insert(condition.value_or(constraint));
    }
  }
  return {{conditions.begin(), conditions.end()}, {bounds.begin(), bounds.end()}};
}

std::vector<std::size_t> implied_among(const Solver& solver,
                                       const std::vector<std::size_t>& candidates,
                                       std::int64_t work_each, Budget& budget) {
  std::vector<std::size_t> implied;
  for (auto index = candidates.rbegin(); index != candidates.rend() && !budget.exhausted();
       ++index) {
    implied.insert(implied.begin(), *index);
    Budget own(budget, work_each);
    if (!is_implied(solver, *index, conditions_without(solver.program(), implied), own)) {
      implied.erase(implied.begin());
    }
  }
  return implied;
}

Conflict conflict_in(Solver& solver, std::int64_t work_each, Budget& budget) {
  Conflict conflict{conditions_without(solver.program(), {})};
  Expr objective = 0;
  const auto status_of = [&](const std::vector<std::size_t>& conditions) {
    Budget own(budget, work_each);
    return own.exhausted() ? Status::unknown : solver.solve({conditions, objective, 1}, own).status;
  };
  if (const Expr& true_objective = solver.program().objective;
      !ways_to_be_undefined(true_objective).empty() &&
      status_of(conflict.conditions) != Status::infeasible) {
    conflict.with_objective = true;
    objective = Expr(0) * true_objective;
  }
  // Leaving out many at once saves most tries when few are needed.
  std::vector<std::size_t>& kept = conflict.conditions;
  for (std::size_t chunk = std::max<std::size_t>(kept.size() / 4, 1); chunk > 0; chunk /= 2) {
    for (std::size_t end = kept.size(); end > 0; end -= std::min(chunk, end)) {
      std::vector<std::size_t> rest = kept;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(end - std::min(chunk, end)),
                 rest.begin() + static_cast<std::ptrdiff_t>(end));
      const Status status = status_of(rest);
      if (status == Status::infeasible) {
        kept = std::move(rest);
      }
      conflict.minimal = conflict.minimal && (chunk > 1 || status != Status::unknown);
    }
  }
  return conflict;
}

}  // namespace proviso::optimize
