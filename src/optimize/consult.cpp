#include "optimize/consult.hpp"

#include <algorithm>

#include "prove/settle.hpp"

namespace proviso::optimize {
namespace {

/// A slightly larger range with plain ends, which make for small polynomials.
proof::Range plain_range(const Interval& side, bool integer) {
  proof::Range range{handy_lower(side), handy_upper(side), false, false, integer};
  const Rational slack = integer              ? Rational(0)
                         : range.is_bounded() ? (*range.upper - *range.lower) / 16
                                              : abs(centre_of(side)) / 16;
  if (range.lower) {
    range.lower =
        integer ? ceil(*range.lower) : simplest_between(*range.lower - slack, *range.lower);
  }
  if (range.upper) {
    range.upper =
        integer ? floor(*range.upper) : simplest_between(*range.upper, *range.upper + slack);
  }
  return range;
}

proof::Goal goal_for(Model& model, const Sides& box, const std::optional<Rational>& level) {
  proof::Goal goal{{}, {}, {1, Signs::zero}};
  Sides plain;
  for (std::size_t j = 0; j < model.size(); ++j) {
    const Unknown& unknown = model.problem().unknowns[j];
    goal.box.push_back({unknown.name, plain_range(box[j], unknown.integer)});
    plain.emplace_back(goal.box[j].range.lower, goal.box[j].range.upper, model.bits());
  }
  const Expr& objective = model.problem().objective;
  if (model.objective_on(plain).defined != Defined::everywhere) {
    goal.facts.push_back({objective, Signs::any});
  }
  plain.emplace_back(model.bits());
  const Model::Rows rows = model.constraint_rows();
  model.enclose(plain, model.plan(rows));
  std::optional<std::size_t> sliver;
  for (const std::size_t index : rows) {
    if (const Model::FactRow& row = model.rows()[index];
        !model.is_met(row) && model.is_in_force(row)) {
      if (row.fact.signs == Signs::positive &&
          model.range(row.place).value.upper_double() < 1e-25) {
        sliver = goal.facts.size();
      }
      goal.facts.push_back(row.fact);
    }
  }
  // A strict inequality that is at best met by rounding errors is most likely met nowhere.
  if (sliver) {
    std::swap(goal.facts[*sliver], goal.facts.back());
  }
  if (level && !sliver) {
    goal.claim = {objective - Expr(*level), Signs::nonnegative};
  } else if (!goal.facts.empty() && goal.facts.back().signs != Signs::any) {
    // The provers do better with something to prove than with facts that contradict each other.
    goal.claim = {goal.facts.back().expr, ~goal.facts.back().signs};
    goal.facts.back().signs = Signs::any;
  }
  return goal;
}

}  // namespace

Consultation consult(Model& model, const Sides& box, const std::optional<Rational>& level,
                     std::int64_t work, const Deadline& deadline) {
  const proof::Goal goal = goal_for(model, box, level);
  std::vector<proof::Pass> passes{{std::min<std::int64_t>(work, 60'000), 3}};
  if (work > passes.front().work) {
    passes.push_back({work, 6});
  }
  proof::Search search(deadline);
  const proof::Settlement settlement = proof::settle(search, {&goal, 1}, passes);
  // Looking for a counterexample has an allowance of its own.
  model.add_work(settlement.evidence ? passes.front().work / 4 : work + 50'000);
  if (!settlement.is_refuted()) {
    return {settlement.holds(), {}};
  }
  const proof::Location& location = settlement.evidence->refutation->location;
  const proof::Goal around{location.box(), {}, {}};
  std::vector<Expr> point;
  for (const Unknown& unknown : model.problem().unknowns) {
    const proof::Range* bracket = around.range_of(unknown.name);
    point.push_back(bracket != nullptr ? Expr(*bracket->lower)
                                       : substitute(Expr::variable(unknown.name), location.values));
  }
  return {false, std::move(point)};
}

}  // namespace proviso::optimize
