#include "prove/settle.hpp"

#include <algorithm>

#include "prove/recurrences/recurrences.hpp"
#include "prove/refute.hpp"
#include "prove/witnesses/feasible.hpp"

namespace proviso::proof {

Settlement settle(Search& search, std::span<const Goal> goals, std::span<const Pass> passes) {
  std::vector<Outcome> outcomes(goals.size());
  const auto is_open = [](const Outcome& outcome) { return !outcome.proof; };
  for (const Pass& pass : passes) {
    const auto open_goals = std::count_if(outcomes.begin(), outcomes.end(), is_open);
    for (std::size_t i = 0; i < goals.size(); ++i) {
      Outcome& outcome = outcomes[i];
      if (outcome.proof) {
        continue;
      }
      search.allow(&pass == &passes.front() ? pass.work : pass.work / open_goals, pass.guesses,
                   pass.eager);
      outcome = search.solve(goals[i]);
      std::optional<Evidence> evidence;
      // To refute a quantifier is to prove its negation, which may be as hard as any claim.
      const bool has_quantifiers = is_quantified(goals[i]);
      search.allow(
          std::max(pass.work * (has_quantifiers ? Share{} : refuting_share), least_refuting_work),
          pass.guesses);
      search.limited(search.work_left(), [&] {
        if (outcome.counterexample) {
          evidence = confirm(search, goals[i], *outcome.counterexample);
        }
        if (!evidence && !outcome.proof && goals[i].box.size() <= max_search_variables) {
          evidence = hunt(search, goals[i], outcome.stuck);
        }
        return Outcome{};
      });
      if (!evidence && !outcome.proof && !has_quantifiers && !is_recursive(goals[i]) &&
          goals[i].box.size() <= max_search_variables) {
        search.allow(
            pass.work * (goals[i].box.size() > crowded_variables ? Share{} : refuting_share),
            pass.guesses);
        evidence =
            search.as_refuting_method("newton", [&] { return hunt_by_penalty(search, goals[i]); });
      }
      if (evidence) {
        evidence->refutation->goal = i;
        return {std::move(evidence), {}};
      }
    }
  }
  const auto open = std::find_if(outcomes.begin(), outcomes.end(), is_open);
  if (open != outcomes.end()) {
    return {std::nullopt,
            open->stuck.value_or(goals[static_cast<std::size_t>(open - outcomes.begin())].box)};
  }
  Evidence evidence;
  for (Outcome& outcome : outcomes) {
    evidence.proofs.push_back(std::move(outcome.proof));
  }
  return {std::move(evidence), {}};
}

}  // namespace proviso::proof
