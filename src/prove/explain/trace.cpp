#include "prove/explain/trace.hpp"

#include <algorithm>
#include <optional>

#include "support/error.hpp"
#include "support/invariant.hpp"

namespace proviso::proof {
namespace {

/// Far more than any proof that is found, unless sharing makes its tree exponential.
constexpr std::int64_t most_traced_steps = 2'000'000;
/// A few seconds. One step may stand for a million boxes, and is tried again for each fact.
constexpr std::int64_t most_probing_work = 20'000'000;

Origin origin_of_new_facts(const Spot& spot) {
  if (const auto* rule = std::get_if<Alternatives>(&spot.tree->rule)) {
    const Origin& whole = spot.origins[rule->fact];
    return {spot.branches() ? Origin::Kind::of_case : whole.kind, whole.assumption};
  }
  return {spot.supposes_opposite() ? Origin::Kind::supposition
          : spot.branches()        ? Origin::Kind::of_case
                                   : Origin::Kind::shown};
}

// A rule either drops facts, or keeps each in its place and may add more.
std::vector<Origin> origins_in(const Goal& premise, const Spot& parent) {
  const std::vector<Fact>& before = parent.goal.facts;
  const Rule& rule = parent.tree->rule;
  std::vector<Origin> origins;
  origins.reserve(premise.facts.size());
  if (const auto* forget = std::get_if<Forget>(&rule)) {
    for (const std::size_t index : forget->keep) {
      origins.push_back(parent.origins[index]);
    }
  } else if (premise.facts.size() < before.size()) {
    for (const Fact& fact : premise.facts) {
      const auto place = std::ranges::find(before, fact);
      invariant(place != before.end(), "a rule that drops facts changes none");
      origins.push_back(parent.origins[static_cast<std::size_t>(place - before.begin())]);
    }
  } else {
    origins = parent.origins;
    for (std::size_t i = 0; i < before.size() && !is_one_of<Pin>(rule); ++i) {
      origins[i].is_as_written = origins[i].is_as_written && premise.facts[i] == before[i];
    }
    origins.resize(premise.facts.size(), origin_of_new_facts(parent));
  }
  return origins;
}

/// The facts that the rule names, if it looks at no others.
std::optional<std::vector<std::size_t>> facts_named_by(const Rule& rule) {
  std::vector<std::size_t> facts;
  if (const auto* linear = std::get_if<Linear>(&rule)) {
    for (const Linear::Term& term : linear->terms) {
      for (const Linear::Factor& factor : term.factors) {
        if (factor.source == Linear::Source::fact) {
          facts.push_back(factor.index);
        }
      }
    }
  } else if (const auto* alternatives = std::get_if<Alternatives>(&rule)) {
    facts.push_back(alternatives->fact);
  } else if (!is_one_of<Split, Narrow, Pin, Lemma, Forget, Taylor>(rule)) {
    return std::nullopt;
  }
  return facts;
}

}  // namespace

bool Spot::supposes_opposite() const {
  const auto* cases = std::get_if<Cases>(&tree->rule);
  return cases != nullptr && cases->fact == goal.claim;
}

bool Spot::branches() const {
  return tree->premises.size() > 1 && !supposes_opposite() &&
         is_one_of<Split, Residues, Cases, Corner, Alternatives, Pieces>(tree->rule);
}

std::vector<Spot> Tracer::premises_of(const Spot& spot) {
  ++steps_;
  const Tree& tree = *spot.tree;
  if (tree.premises.empty()) {
    return {};
  }
  std::optional<std::vector<Goal>> goals = kernel_.premises(spot.goal, tree.rule, tree.bits);
  invariant(goals && goals->size() == tree.premises.size(), "a theorem's derivation replays");
  std::vector<Spot> spots;
  spots.reserve(goals->size());
  for (std::size_t i = spot.supposes_opposite() ? 1 : 0; i < goals->size(); ++i) {
    std::vector<Origin> origins = origins_in((*goals)[i], spot);
    spots.push_back({std::move((*goals)[i]), std::move(origins), tree.premises[i].get()});
  }
  return spots;
}

void Tracer::add_uses(const Spot& spot, AssumptionSet& used) {
  if (const auto named = facts_named_by(spot.tree->rule)) {
    for (const std::size_t index : *named) {
      if (const Assumption* assumption = spot.origins[index].assumption) {
        used.insert(assumption);
      }
    }
    return;
  }
  std::vector<std::size_t> candidates;
  for (std::size_t i = 0; i < spot.origins.size(); ++i) {
    if (spot.origins[i].assumption != nullptr && !used.contains(spot.origins[i].assumption)) {
      candidates.push_back(i);
    }
  }
  if (!candidates.empty()) {
    Goal trial = spot.goal;
    keep_needed(spot, candidates, trial, used);
  }
}

// "Evidently" does not say by which facts. So they are blanked, half by half, wherever the step
// applies without them (as in Junker's QuickXplain).
void Tracer::keep_needed(const Spot& spot, std::span<const std::size_t> candidates, Goal& trial,
                         AssumptionSet& used) {
  for (const std::size_t index : candidates) {
    trial.facts[index] = {0, Signs::any};
  }
  if (applies(trial, *spot.tree)) {
    return;
  }
  for (const std::size_t index : candidates) {
    trial.facts[index] = spot.goal.facts[index];
  }
  if (candidates.size() == 1) {
    used.insert(spot.origins[candidates.front()].assumption);
    return;
  }
  keep_needed(spot, candidates.first(candidates.size() / 2), trial, used);
  keep_needed(spot, candidates.subspan(candidates.size() / 2), trial, used);
}

bool Tracer::applies(const Goal& goal, const Tree& tree) {
  ++steps_;
  try {
    return !is_exhausted() && prober_.work_done() < most_probing_work &&
           prober_.premises(goal, tree.rule, tree.bits);
  } catch (const TooLarge&) {
    return false;
  }
}

bool Tracer::is_exhausted() const { return steps_ > most_traced_steps || deadline_.passed(); }

}  // namespace proviso::proof
