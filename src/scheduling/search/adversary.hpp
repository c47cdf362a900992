#pragma once

#include <cstdint>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/optimum.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace proviso::search {

inline constexpr int max_adversary_jobs = 64;

struct AdversaryOptions {
  /// The most jobs in an instance.
  int jobs = 1;
  std::uint64_t seed = 1;
  /// Multiplies the number of restarts.
  std::int64_t effort = 1;
  /// 0 means one for each core. A finished search does not depend on it.
  int threads = 0;
  Deadline deadline = {};
  Progress progress = {};
  /// Each is a run of annealing from a random instance.
  std::int64_t restarts = 128;
  /// After each restart's annealing: how often its best is changed at random and polished again.
  int hops = 80;
  /// If not empty, each restart begins with this instance. It may not have more than `jobs` jobs.
  schedule::Instance start = {};
};

/// The worst instance that was found. It bounds the algorithm's ratio from below, and no more.
struct AdversaryFinding {
  schedule::Instance worst;
  /// From the exact simulator.
  schedule::Contest outcome;
  /// The number of instances tried, repeats included.
  std::int64_t tried = 0;
  /// False if the deadline cut the search short.
  bool finished = false;
};

/// A guess at the time that search_adversary takes on one core.
[[nodiscard]] double estimate_seconds(const AdversaryOptions& options);

/// Simulated annealing, then hops between the optima of linear programs. Floating point only
/// proposes: what is returned was replayed exactly. Throws InputError past max_adversary_jobs, or
/// if a locking rule fails.
[[nodiscard]] AdversaryFinding search_adversary(const schedule::Algorithm& algorithm,
                                                const AdversaryOptions& options);

}  // namespace proviso::search
