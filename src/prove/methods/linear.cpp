// Linear arithmetic with cases: see prove/linear/.

#include <algorithm>
#include <limits>
#include <unordered_map>

#include "prove/linear/linear_search.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

/// On other goals it is only a first look.
constexpr Share linear_look_share{1, 4};
/// Beside terms that are not linear, splitting integers without bounds helps at once or never.
constexpr std::int64_t integer_look_work = 3000;

struct LinearTries {
  /// The allowance that was not enough.
  std::unordered_map<Goal, std::int64_t, GoalHash> work;
};

std::optional<Outcome> by_linear_arithmetic(Search& search, const Goal& goal) {
  if (goal.claim.signs == Signs::any || goal.box.empty()) {
    return std::nullopt;
  }
  const bool has_facts = is_constrained(goal);
  const Shape& shape = search.shape(goal.claim.expr);
  if (!has_facts && !shape.piecewise_polynomial && !goal.claim.expr.is_opaque() &&
      goal.box.size() <= 2) {
    return std::nullopt;
  }
  Expander expander;
  const arithmetic::Survey survey = arithmetic::survey_of(goal, expander);
  search.spend(expander.take_work());
  if ((!has_facts && !survey.is_linear) || !arithmetic::has_value(search, goal, goal.claim.expr)) {
    return std::nullopt;
  }
  const std::int64_t modest = search.work_left() * linear_look_share;
  const bool is_complete = survey.is_linear && search.depth() <= arithmetic::callers_depth;
  const std::int64_t work = is_complete ? arithmetic::complete_work(search) : modest;
  std::int64_t& tried = search.memory<LinearTries>().work[goal];
  if (work * retry_share <= tried) {
    return std::nullopt;
  }
  arithmetic::LinearSearch cases(search, goal, work,
                                 survey.is_linear ? modest : std::min(modest, integer_look_work));
  Outcome outcome = cases.settle();
  if (outcome.counterexample && !survey.is_linear) {
    outcome.counterexample = counterexample_near(search, goal, *outcome.counterexample);
  }
  const bool wants_more_integers = cases.gave_up_on_integers() && survey.is_linear;
  if (cases.ran_out() || wants_more_integers) {
    search.ask_for_more_work();
  }
  if (!wants_more_integers) {
    tried = cases.ran_out() ? work : std::numeric_limits<std::int64_t>::max();
  }
  return outcome;
}

}  // namespace

Method linear_method() {
  return {
      .name = "linear",
      .meaning = "In each case, multiples of the assumptions add up to the claim.",
      .turns = {
          {.stage = Stage::opening, .place = 10, .run = by_linear_arithmetic, .any_size = true}}};
}

}  // namespace proviso::proof
