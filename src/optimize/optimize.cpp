#include "optimize/optimize.hpp"

#include <algorithm>
#include <array>
#include <atomic>

#include "expr/logic.hpp"
#include "optimize/explain.hpp"
#include "optimize/reproduce.hpp"
#include "support/parallel.hpp"

namespace proviso::optimize {
namespace {

/// In the units of Model::work, at effort 1.
constexpr std::int64_t main_work = 40'000'000;
constexpr std::int64_t relief_work = 3'000'000;
constexpr std::int64_t implication_work = 400'000;
constexpr std::int64_t explanation_work = 30'000'000;
constexpr int relief_digits = 6;

ProvedRange proved_range_of(const Optimum& optimum) {
  return {optimum.lower, optimum.solution ? std::optional(optimum.solution->value) : std::nullopt};
}

/// From the minimum of a program to the optimum that was asked for.
ProvedRange as_asked(const ProvedRange& range, const Request& request) {
  const auto flipped = [](const std::optional<Rational>& end) {
    return end ? std::optional(-*end) : std::nullopt;
  };
  return request.maximize ? ProvedRange{flipped(range.upper), flipped(range.lower)} : range;
}

std::vector<const Condition*> written_of(const Program& program,
                                         const std::vector<std::size_t>& conditions) {
  std::vector<const Condition*> written;
  std::transform(conditions.begin(), conditions.end(), std::back_inserter(written),
                 [&](std::size_t index) { return program.conditions[index].written; });
  return written;
}

/// With a large factor as 2e32, not digit by digit.
std::string ray_text(const Expr& coordinate) {
  if (coordinate.op() == Op::mul && coordinate.operand(0).is_number()) {
    return short_text(coordinate.operand(0).number()) + "*" + to_string(coordinate.operand(1));
  }
  return coordinate.is_number() ? short_text(coordinate.number()) : to_string(coordinate);
}

Relief relief_of(Solver& solver, const Request& request, const Optimum& with, std::size_t index,
                 Budget& budget) {
  const Program& program = solver.program();
  Relief relief{program.conditions[index].written, Status::unknown, {}, {0, {}}};
  const ProvedRange before = proved_range_of(with);
  ProvedRange after{{}, before.upper};
  if (!budget.exhausted()) {
    const Optimum without =
        solver.solve({conditions_without(program, {index}), program.objective,
                      std::min(request.digits, relief_digits), false, with.solution->near},
                     budget);
    relief.status = without.status;
    after = {without.lower,
             std::min(proved_range_of(without).upper.value_or(*before.upper), *before.upper)};
  }
  if (before.lower) {
    relief.gain.lower = std::max<Rational>(*before.lower - *after.upper, 0);
  }
  if (after.lower) {
    relief.gain.upper = *before.upper - *after.lower;
  }
  relief.optimum = as_asked(after, request);
  return relief;
}

void add_explanation(Answer& row, Solver& solver, const Request& request, const Optimum& optimum,
                     const Tight& tight, std::int64_t effort, Budget& budget) {
  const Program& program = solver.program();
  const auto relief_for = [&](std::size_t index) {
    Budget own(budget, relief_work * effort);
    return relief_of(solver, request, optimum, index, own);
  };
  std::vector<std::size_t> needed;
  for (const std::size_t index : tight.conditions) {
    row.reliefs.push_back(relief_for(index));
    if (row.reliefs.back().gain.lower > Rational(0)) {
      needed.push_back(index);
    }
  }
  std::vector<std::size_t> candidates = conditions_without(program, needed);
  std::erase_if(candidates, [&](std::size_t index) {
    return !program.mentions_unknown(program.conditions[index].claim);
  });
  const auto implied = implied_among(solver, candidates, implication_work * effort, budget);
  row.implied = written_of(program, implied);

  // Over the integers or at a jump, what stops the objective need not be tight.
  if (optimum.sharpest && (tight.conditions.empty() || program.has_integer_unknown())) {
    for (const std::size_t index : candidates) {
      if (!std::binary_search(implied.begin(), implied.end(), index) &&
          !std::binary_search(tight.conditions.begin(), tight.conditions.end(), index)) {
        if (Relief relief = relief_for(index); relief.gain.lower > Rational(0)) {
          row.reliefs.push_back(std::move(relief));
        }
      }
    }
  }
}

void add_conflict(Answer& row, Solver& solver, std::int64_t work_each, Budget& budget) {
  const Conflict conflict = conflict_in(solver, work_each, budget);
  if (conflict.conditions.empty()) {
    throw InputError(conflict.with_objective
                         ? "the objective has no value anywhere in the ranges of the varied names"
                         : "the ranges of the varied names and the assumptions leave no point");
  }
  row.conflict = written_of(solver.program(), conflict.conditions);
  row.conflict_is_minimal = conflict.minimal;
  row.conflict_has_objective = conflict.with_objective;
}

void fill_row(Answer& row, const Program& program, const Request& request,
              const ProveOptions& options) {
  const std::int64_t effort = std::min<std::int64_t>(options.effort, 1'000'000'000);
  Solver solver(program, request.digits, options);
  const Task task{conditions_without(program, {}), program.objective, request.digits, true};
  Budget budget(main_work * effort, options.deadline);
  const Optimum optimum = solver.solve(task, budget);
  row.status = optimum.status;
  row.shortfall = optimum.shortfall;
  row.boxes = optimum.boxes;
  Budget explaining(explanation_work * effort, options.deadline);
  if (optimum.status == Status::infeasible) {
    add_conflict(row, solver,
                 std::max(relief_work * effort, 2 * (main_work * effort - budget.left())),
                 explaining);
    return;
  }
  row.optimum = as_asked(proved_range_of(optimum), request);
  row.absolute = optimum.absolute;
  for (std::size_t j = 0; j < program.unknowns.size(); ++j) {
    if (optimum.solution) {
      row.point.push_back({program.unknowns[j].name, optimum.certification.texts[j]});
    }
    if (optimum.doubt && optimum.status == Status::unknown) {
      row.candidate.push_back({program.unknowns[j].name, optimum.doubt->texts[j]});
      row.unsettled = program.conditions[*optimum.doubt->condition].written;
    }
    if (optimum.ray) {
      row.ray.push_back({program.unknowns[j].name, ray_text(optimum.ray->coordinates[j])});
      row.ray_variable = optimum.ray->variable;
    }
  }
  if (!optimum.solution) {
    return;
  }
  row.by_existence = written_of(program, optimum.certification.by_existence);
  for (const std::size_t index : conditions_without(program, optimum.certification.by_existence)) {
    row.only.push_back(program.conditions[index].written->id);
  }
  const Tight tight = tight_at(solver, task, optimum, options.deadline);
  row.binding = written_of(program, tight.conditions);
  for (const std::size_t index : tight.bounds) {
    const Comparison& bound = program.bounds[index];
    if (bound.is_inequality()) {
      const std::string relation = std::string(" ") + symbol_of(bound.relation) + " ";
      row.edges.push_back(to_string(bound.left) +
                          (formula_in(fact_of(bound)) ? "" : relation + to_string(bound.right)));
    }
  }
  if (request.explain) {
    add_explanation(row, solver, request, optimum, tight, effort, explaining);
  }
}

// Each row may take an equal share of the time that is left when its turn comes.
void fill_rows(std::vector<Answer>& rows, const Programs& programs, const Request& request,
               const ProveOptions& options, const Progress& progress) {
  // Rows with a sliver of time each would all end with nothing.
  constexpr std::size_t max_shares = 8;
  Threads threads(rows.size() == 1 ? 1 : options.threads);
  std::atomic<std::size_t> done = 0;
  threads.for_each(rows.size(), [&](std::size_t i) {
    const std::size_t turns = (rows.size() - i + threads.count() - 1) / threads.count();
    ProveOptions own = options;
    own.deadline = options.deadline.share(std::min(turns, max_shares));
    if (!options.deadline.passed()) {
      fill_row(rows[i], programs.program_for(rows[i].at), request, own);
    }
    if (progress && rows.size() > 1) {
      progress(static_cast<double>(++done) / static_cast<double>(rows.size()));
    }
  });
}

}  // namespace

const char* name_of(Status status) {
  constexpr std::array names{"infeasible", "unknown", "unbounded", "optimal"};
  return names.at(static_cast<std::size_t>(status));
}

const char* name_of(Shortfall shortfall) {
  constexpr std::array names{"work", "time", "stuck", "proof"};
  return names.at(static_cast<std::size_t>(shortfall));
}

BindOptions binding_for(const Request& request) {
  BindOptions options;
  for (const Varied& varied : request.varied) {
    options.free.push_back(varied.name);
  }
  return options;
}

Optimization find_optimum(BoundSystem bound, Request request, const ProveOptions& options,
                          const Progress& progress) {
  const Programs programs(bound, request);
  Optimization result{std::move(bound), std::move(request), {}, {}};
  result.objective = result.bound.parse(result.request.objective, "the objective");
  for (const Unknown& unknown : programs.unknowns()) {
    const BoundName* name = result.bound.find(unknown.name);
    if (unknown.integer && name != nullptr && name->declared->kind == Declaration::Kind::real) {
      result.made_integers.push_back(unknown.name);
    }
  }
  for (const Values& at : programs.rows()) {
    result.rows.emplace_back().at = at;
  }
  fill_rows(result.rows, programs, result.request, options, progress);
  for (Answer& row : result.rows) {
    result.status = std::min(result.status, row.status);
    if (!row.only.empty()) {
      row.settings = reproducing_settings(result.bound, row.at, row.point);
    }
    if (row.only.size() == result.bound.conditions.size() && !programs.empties_a_section(row.at)) {
      row.only.clear();
    }
  }
  return result;
}

}  // namespace proviso::optimize
