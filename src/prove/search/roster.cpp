#include "prove/search/roster.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "prove/search/tuning.hpp"
#include "support/text.hpp"

namespace proviso::proof {

Roster::Roster(std::span<const Method> methods, std::span<const std::string> without) {
  for (const Method& method : methods) {
    if (std::find(without.begin(), without.end(), method.name) != without.end()) {
      continue;
    }
    for (const Turn& turn : method.turns) {
      std::vector<Entry>& stage = turns_[turn.stage];
      const auto is_later = [&](const Entry& entry) { return entry.turn->place > turn.place; };
      stage.insert(std::find_if(stage.begin(), stage.end(), is_later), {methods_.size(), &turn});
    }
    methods_.push_back(&method);
  }
  counts_.resize(methods_.size());
}

std::span<const Roster::Entry> Roster::turns(Stage stage) const {
  const auto found = turns_.find(stage);
  return found == turns_.end() ? std::span<const Entry>() : found->second;
}

std::optional<std::size_t> Roster::find(std::string_view name) const {
  for (std::size_t i = 0; i < methods_.size(); ++i) {
    if (methods_[i]->name == name) {
      return i;
    }
  }
  return std::nullopt;
}

std::optional<std::size_t> Roster::switch_to(std::optional<std::size_t> method,
                                             std::int64_t work_done) {
  if (running_) {
    counts_[*running_].work += work_done - charged_;
  }
  charged_ = work_done;
  return std::exchange(running_, method);
}

void Roster::record(std::size_t method, const Outcome& outcome) {
  ++counts_[method].tries;
  counts_[method].successes += outcome.settled() ? 1 : 0;
  if (outcome.proof) {
    finders_.try_emplace(outcome.proof->derivation(), method);
  }
}

void Roster::record_point(std::size_t method, std::span<const Proof> proofs) {
  ++counts_[method].successes;
  point_finders_.try_emplace({proofs.begin(), proofs.end()}, method);
}

std::optional<std::string> Roster::finder_of_point(std::span<const Proof> proofs) const {
  const auto finder = point_finders_.find({proofs.begin(), proofs.end()});
  return finder == point_finders_.end() ? std::nullopt
                                        : std::optional(methods_[finder->second]->name);
}

std::vector<std::size_t> Roster::methods_in(std::span<const Proof> proofs) const {
  std::vector<const Derivation*> queue;
  queue.reserve(proofs.size());
  for (const Proof& proof : proofs) {
    queue.push_back(&proof->derivation());
  }
  std::vector<std::size_t> used;
  std::unordered_set<const Tree*> seen;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Derivation& step = *queue[next];
    if (const auto finder = finders_.find(step);
        finder != finders_.end() &&
        std::find(used.begin(), used.end(), finder->second) == used.end()) {
      used.push_back(finder->second);
    }
    for (const Derivation& premise : step->premises) {
      if (seen.insert(premise.get()).second) {
        queue.push_back(&premise);
      }
    }
  }
  return used;
}

std::string Roster::finders_of(std::span<const Proof> proofs) const {
  const std::vector<std::size_t> used = methods_in(proofs);
  std::vector<std::string> names;
  for (const std::size_t method : used) {
    if (!methods_[method]->routine && names.size() < methods_reported) {
      names.push_back(methods_[method]->name);
    }
  }
  return names.empty() && !used.empty() ? methods_[used.front()]->name : joined(names, ", ");
}

void Roster::report_to(MethodStatistics& statistics, std::span<const Proof> proofs) const {
  std::vector<MethodCounts> counts = counts_;
  for (const std::size_t method : methods_in(proofs)) {
    counts[method].verdicts = 1;
  }
  for (std::size_t i = 0; i < methods_.size(); ++i) {
    counts[i].verdicts += finder_of_point(proofs) == methods_[i]->name ? 1 : 0;
    statistics.add(methods_[i]->name, counts[i]);
  }
}

}  // namespace proviso::proof
