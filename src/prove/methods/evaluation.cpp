#include "expr/algebra.hpp"
#include "expr/binder_enclosure.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {

Outcome by_precision(Search& search, const Goal& goal, Precision limit) {
  const Expr& claim = goal.claim.expr;
  // An enclosure cannot be stopped, so it is begun only if the work that is left should pay for it.
  std::int64_t foreseen = 0;
  for (Precision bits = 2 * default_precision; bits <= limit && !search.exhausted(); bits *= 2) {
    const std::int64_t left = search.work_left();
    if (foreseen > left) {
      search.ask_for_more_work();
      break;
    }
    const std::int64_t binder_work = binder_work_done();
    const Enclosure value = search.kernel().enclose(goal, claim, bits);
    // Twice the digits take about four times the work, and little of a constant binder's counts.
    foreseen = 4 * (left - search.work_left());
    if (claim.is_constant() && claim.binder_depth() > 0) {
      foreseen += uses_of_a_constant * (binder_work_done() - binder_work);
    }
    const bool defined = value.defined == Defined::everywhere;
    if (defined && within(value.signs, goal.claim.signs)) {
      return {search.leaf(goal, Bound{}, bits)};
    }
    if (value.defined == Defined::nowhere || (defined && !overlap(value.signs, goal.claim.signs))) {
      // Wrong at every point of the region, if it has one.
      const std::vector<Sample>& samples = search.samples(goal);
      return samples.empty() ? Outcome{} : Outcome{nullptr, samples.front().point};
    }
  }
  return {};
}

namespace {

// Any claim without variables: a moderate precision, or an identity.
Outcome by_evaluation(Search& search, const Goal& goal) {
  if (Outcome outcome = by_precision(search, goal, coefficient_precision); outcome.settled()) {
    return outcome;
  }
  const Expr& claim = goal.claim.expr;
  if (!search.kernel().evidently(goal, {claim}) || !Algebra().equal(claim, 0)) {
    return by_precision(search, goal, tie_precision);
  }
  if (overlap(goal.claim.signs, Signs::zero)) {
    return search.apply(goal, Combine{0});
  }
  const std::vector<Sample>& samples = search.samples(goal);
  return samples.empty() ? Outcome{} : Outcome{nullptr, samples.front().point};
}

Outcome by_enclosure(Search& search, const Goal& goal) { return {search.leaf(goal, Bound{})}; }

Outcome by_highest_precision(Search& search, const Goal& goal) {
  return by_precision(search, goal, max_precision);
}

}  // namespace

Method evaluation_method() {
  return {.name = "evaluation",
          .meaning = "Exact arithmetic, or intervals that are rounded outward.",
          .turns = {{.stage = Stage::leaf, .place = 10, .run = by_enclosure, .any_size = true},
                    {.stage = Stage::opening,
                     .place = 50,
                     .run = by_evaluation,
                     .applies = is_constant_claim,
                     .percent = 67},
                    {.stage = Stage::closing,
                     .place = 20,
                     .run = by_highest_precision,
                     .applies = is_constant_claim}},
          .routine = true};
}

}  // namespace proviso::proof
