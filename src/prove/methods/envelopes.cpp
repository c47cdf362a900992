// Linear relaxations of products and functions: see prove/linear/envelope_search.hpp.

#include "prove/linear/envelope_search.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

// With one or two variables, boxes do the same and more.
bool is_worth_relaxing(Search& search, const Goal& goal) {
  return goal.box.size() > 2 && goal.claim.signs != Signs::any && has_facts(search, goal);
}

bool is_too_large_for_boxes(Search& search, const Goal& goal) {
  constexpr std::size_t many_variables = 8;
  return goal.box.size() >= many_variables && is_worth_relaxing(search, goal);
}

std::optional<Outcome> by_envelopes(Search& search, const Goal& goal) {
  Expander expander;
  if (arithmetic::survey_of(goal, expander).is_linear ||
      !arithmetic::has_value(search, goal, goal.claim.expr)) {
    return std::nullopt;
  }
  arithmetic::EnvelopeSearch cases(search, goal, search.work_left() * tentative_share);
  Outcome outcome = cases.settle();
  if (outcome.counterexample) {
    outcome.counterexample = counterexample_near(search, goal, *outcome.counterexample);
  }
  // Envelopes never close in on a zero of a function's claim, however much work they get.
  if (cases.ran_out() && !(has_functions(search, goal) &&
                           overlap(signs_seen(search, goal, goal.claim.expr), Signs::zero))) {
    search.ask_for_more_work();
  }
  return outcome;
}

}  // namespace

Method envelopes_method() {
  return {
      .name = "envelopes",
      .meaning = "Multiples of the assumptions, their products and tangents add up to the claim.",
      .turns = {{.stage = Stage::opening,
                 .place = 30,
                 .run = by_envelopes,
                 .applies = is_too_large_for_boxes,
                 .percent = 70,
                 .any_size = true},
                {.stage = Stage::competing,
                 .place = 66,
                 .run = by_envelopes,
                 .applies =
                     [](Search& search, const Goal& goal) {
                       return is_worth_relaxing(search, goal) &&
                              !is_too_large_for_boxes(search, goal);
                     },
                 .percent = 40}}};
}

}  // namespace proviso::proof
