#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "scheduling/schedule/lemmas.hpp"
#include "scheduling/search/grid.hpp"
#include "support/progress.hpp"

namespace proviso::crosscheck {

/// Makes the schedules on which the lemmas are checked. It is called from several threads.
using Scheduler = std::function<schedule::Schedule(const schedule::Instance&)>;

/// How one lemma fared on many instances.
struct LemmaRecord {
  schedule::Lemma lemma = schedule::Lemma::waste;
  /// False for the waste lemma if α > 1, where nobody claims it. Nothing is recorded then.
  bool applies = true;
  std::int64_t violated = 0;
  std::int64_t unsettled = 0;
  /// The smallest instance that violates it, or else the one nearest to equality; may be empty.
  schedule::Instance instance = {};
  schedule::LemmaCheck check = {};
};

/// Checks the lemmas on one instance after another.
class LemmaTally {
 public:
  LemmaTally() = default;
  explicit LemmaTally(const schedule::Algorithm& algorithm);

  /// Without a `scheduler` it runs the algorithm. Throws schedule::OutOfTime.
  void check(const schedule::Instance& instance, const schedule::Algorithm& algorithm,
             const Scheduler& scheduler, const Deadline& deadline = {});
  void add(const LemmaTally& other);

  [[nodiscard]] const auto& records() const { return records_; }
  [[nodiscard]] std::int64_t instances() const { return instances_; }
  [[nodiscard]] bool any_violated() const;
  [[nodiscard]] bool any_unsettled() const { return !unsettled_instance_.empty(); }
  /// The smallest on which a comparison could not be settled; empty if there is none.
  [[nodiscard]] const schedule::Instance& unsettled_instance() const { return unsettled_instance_; }

 private:
  std::array<LemmaRecord, schedule::all_lemmas.size()> records_;
  std::int64_t instances_ = 0;
  schedule::Instance unsettled_instance_;
};

struct SweepOptions {
  search::Grid grid;
  int jobs = 1;
  /// The most instances to check.
  std::int64_t limit = 0;
  std::uint64_t seed = 1;
  Scheduler scheduler = {};
  int threads = 0;
  Deadline deadline = {};
  Progress progress = {};
};

struct LemmaSweep {
  LemmaTally tally;
  /// Every grid instance of at most this many jobs was to be checked, and `sampled` larger ones.
  int exhausted_jobs = 0;
  std::int64_t sampled = 0;
  /// False if the deadline cut it short.
  bool finished = false;
};

/// Checks the lemmas on each instance of the grid; past the limit, on all the smallest ones and a
/// seeded sample of the rest. The number of threads does not change a finished sweep.
[[nodiscard]] LemmaSweep sweep_lemmas(const schedule::Algorithm& algorithm,
                                      const SweepOptions& options);

}  // namespace proviso::crosscheck
