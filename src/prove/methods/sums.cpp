// The turns of prove/sums/ that lose nothing.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof {
namespace {

bool asks_for_discrete_value(Search& /*search*/, const Goal& goal) {
  return !restricts(goal.claim) && !sums::discrete_parts(goal.claim.expr).empty();
}

std::optional<Outcome> by_plainer_sum(Search& search, const Goal& goal) {
  const std::vector<Expr> parts = sums::discrete_parts(restricting_exprs(goal));
  std::optional<Outcome> outcome = sums::by_cancelling(search, goal);
  for (const Expr& part : parts) {
    const auto terms = outcome ? std::nullopt : sums::Indexed::of(goal, part);
    outcome = terms ? sums::by_plain_range(search, goal, *terms) : outcome;
  }
  if (!outcome) {
    outcome = sums::by_neighbour(search, goal, [&](const Goal& next) {
      return sums::by_neighbours(search, next, sums::on_its_own(search));
    });
  }
  const bool has_factorials = std::ranges::any_of(parts, sums::is_counting);
  for (const Expr& part : parts) {
    if (const auto terms = outcome ? std::nullopt : sums::Indexed::of(goal, part)) {
      outcome = sums::by_closed_form(search, goal, *terms, has_factorials);
      outcome = outcome ? outcome : sums::by_plain_term(search, goal, *terms);
    }
  }
  return outcome;
}

// If there is no step to take, the lemma that the claim has a value is idle, and is left out.
std::optional<Outcome> by_restating_sums(Search& search, const Goal& goal) {
  if (!sums::discrete_parts(goal.claim.expr).empty()) {
    sums::grant_first_work(search);
  }
  bool is_restated = false;
  Outcome outcome = sums::with_value(search, goal, [&](const Goal& defined) {
    const std::optional<Outcome> found = by_plainer_sum(search, defined);
    is_restated = found.has_value();
    return found.value_or(Outcome{});
  });
  return is_restated || outcome.settled() ? std::optional(outcome) : std::nullopt;
}

// Powers of a base that may be 0 or negative are beyond the laws of logarithms.
bool may_restate_sums(Search& search, const Goal& goal) {
  const auto is_awkward_power = [&](const Expr& node) {
    return node.op() == Op::pow && !node.operand(1).is_constant() &&
           !search.kernel().evidently(goal, {node.operand(0), Signs::positive});
  };
  return restricts(goal.claim) &&
         !(goal.claim.expr.is_opaque() && !sums::is_indexed(goal.claim.expr)) &&
         (!sums::discrete_parts(restricting_exprs(goal)).empty() ||
          std::ranges::count_if(subexpressions(goal.claim.expr), is_awkward_power) > 1);
}

}  // namespace

Method sums_method() {
  return {.name = "sums",
          .meaning = "Sums, products and factorials get closed forms, or cancel with neighbours.",
          .turns = {{.stage = Stage::opening,
                     .place = 3,
                     .run = sums::by_values_of_parts,
                     .applies = asks_for_discrete_value,
                     .percent = 75},
                    {.stage = Stage::opening,
                     .place = 4,
                     .run = by_restating_sums,
                     .applies = may_restate_sums,
                     .exclusive = true}}};
}

}  // namespace proviso::proof
