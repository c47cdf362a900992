#include "scheduling/crosscheck/fact_tests.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <mutex>

#include "scheduling/crosscheck/fact_replay.hpp"
#include "scheduling/search/workers.hpp"

namespace proviso::crosscheck {
namespace {

using search::adversary::Rehearsal;
using search::adversary::Strategy;
using FactOutcome = FactRecord::Outcome;

/// First all facts are read along random walks, and then each is attacked from its closest runs.
constexpr int fact_walks = 16;
constexpr int steps_of_a_walk = 500;
constexpr int least_attacks = 4;
constexpr int most_attacks = 12;
constexpr int lured_attacks = 1;
constexpr int steps_of_an_attack = 800;
/// In units of the optimum: the most slack that an attack's first step may add.
constexpr double attack_temperature = 0.05;
/// Of the runs that came closest, this many are replayed exactly, and more only if all those fail.
constexpr std::size_t most_replays = 4;
/// Floating point may be wrong by this much without being doubted.
constexpr double credible_violation = 1e-6;
/// A shorter lock is lost in rounding, so that the exact run may be another.
constexpr double least_reliable_lock = 1e-9;

struct Sighting {
  Reading reading{};
  /// Added to the slack, so that a run that is plain to show and to replay goes first.
  double handicap = 0;
  Strategy strategy{};
  std::size_t clause = 0;

  [[nodiscard]] Reading rank() const { return {reading.outcome, reading.slack + handicap}; }
};

double handicap_of(const ObservedRun<double>& run) {
  const bool is_delicate =
      std::ranges::any_of(run.jobs, [](const auto& job) { return job.lock < least_reliable_lock; });
  return 1e-9 * static_cast<double>(run.jobs.size()) + (is_delicate ? 1e-3 : 0);
}

/// Many facts have equality on plain runs, where an attack would stay. So a further attack is
/// drawn at first to runs that do much work before theta, and yet less than the optimum does.
/// In units of slack.
double lure_of(const ObservedRun<double>& run) {
  constexpr double weight_of_lag = 6;
  const double work = run.work(0, run.theta);
  return std::min(work, static_cast<double>(run.machines) / 3) +
         weight_of_lag * (run.offline_work(0, run.theta) - work);
}

/// What some runs have shown of one fact.
struct FactLog {
  /// For each clause.
  std::vector<Sighting> closest{};
  std::int64_t runs = 0;

  void add(const FactLog& other) {
    runs += other.runs;
    for (const Sighting& sighting : other.closest) {
      if (Sighting& kept = closest[sighting.clause]; sighting.rank() < kept.rank()) {
        kept = sighting;
      }
    }
  }
};

class FactTester {
 public:
  FactTester(std::vector<StatedFact> facts, const schedule::Algorithm& algorithm,
             const FactOptions& options)
      : facts_(std::move(facts)), algorithm_(algorithm), options_(options), gauges_(facts_.size()) {
    for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
      for (const Clause& clause : facts_[fact].clauses) {
        gauges_[fact].emplace_back(clause);
      }
    }
  }

  FactTests run() {
    const std::vector<FactLog> sampled = sample();
    FactTests tests{std::vector<FactRecord>(facts_.size()), options_.jobs};
    std::mutex mutex;
    double done = 0;
    search::run_in_parallel(std::ssize(facts_), options_.threads, [&](std::int64_t fact) {
      tests.records[fact] = test(fact, sampled[fact]);
      if (const std::lock_guard lock(mutex); options_.progress) {
        options_.progress(++done / static_cast<double>(facts_.size()));
      }
      return true;
    });
    tests.finished = !stopped_;
    return tests;
  }

 private:
  [[nodiscard]] Random random_for(std::int64_t stage, std::int64_t number) const {
    Random first(Random(options_.seed).next() + static_cast<std::uint64_t>(stage));
    return Random(Random(first.next() + static_cast<std::uint64_t>(number)).next());
  }

  bool is_out_of_time() {
    stopped_ = stopped_ || options_.deadline.passed();
    return stopped_;
  }

  [[nodiscard]] FactLog empty_log(std::size_t fact) const {
    FactLog log;
    for (std::size_t clause = 0; clause < gauges_[fact].size(); ++clause) {
      log.closest.push_back({.clause = clause});
    }
    return log;
  }

  [[nodiscard]] std::vector<FactLog> empty_logs() const {
    std::vector<FactLog> logs;
    logs.reserve(facts_.size());
    for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
      logs.push_back(empty_log(fact));
    }
    return logs;
  }

  [[nodiscard]] std::optional<ObservedRun<double>> observe(Rehearsal& rehearsal,
                                                           const Strategy& strategy) const {
    return ObservedRun<double>::of(rehearsal.cut_run(strategy), algorithm_.machines());
  }

  /// Returns the reading of the clause `watched`.
  Reading note(std::size_t fact, const ObservedRun<double>& run, const Strategy& strategy,
               FactLog& log, std::size_t watched = 0) const {
    const double handicap = handicap_of(run);
    Reading of_watched;
    bool exercised = false;
    for (Sighting& closest : log.closest) {
      const Reading reading = gauges_[fact][closest.clause](run);
      exercised = exercised || reading.is_exercised();
      of_watched = closest.clause == watched ? reading : of_watched;
      if (Sighting{reading, handicap}.rank() < closest.rank()) {
        closest = {reading, handicap, strategy, closest.clause};
      }
    }
    log.runs += exercised ? 1 : 0;
    return of_watched;
  }

  [[nodiscard]] Strategy step_from(const Strategy& strategy, Random& random) const {
    Strategy next = search::adversary::neighbour_of(strategy, random, false, options_.jobs);
    return random.one_in(8)
               ? search::adversary::with_more_jobs(std::move(next), random, options_.jobs)
               : next;
  }

  /// Once it has reached a run that the facts are about, it stays among those.
  std::vector<FactLog> walk(std::int64_t number, const std::vector<Strategy>& starts) {
    std::vector<FactLog> logs = empty_logs();
    Random random = random_for(-1, number);
    Rehearsal rehearsal(algorithm_);
    std::optional<Strategy> current;
    for (int step = 0; step < steps_of_a_walk && !is_out_of_time(); ++step) {
      Strategy next =
          current ? step_from(*current, random)
          : step == 0 && number < std::ssize(starts)
              ? starts[number]
              : search::adversary::with_more_jobs(search::adversary::random_strategy(
                                                      random, algorithm_.machines(), options_.jobs),
                                                  random, options_.jobs);
      if (const auto run = observe(rehearsal, next)) {
        for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
          note(fact, *run, next, logs[fact]);
        }
        current = std::move(next);
      }
    }
    return logs;
  }

  std::vector<FactLog> sample() {
    std::vector<FactLog> logs = empty_logs();
    if (std::ranges::all_of(gauges_, [](const auto& gauges) { return gauges.empty(); })) {
      return logs;
    }
    std::vector<Strategy> starts;
    for (const schedule::Instance& jobs : options_.starts) {
      try {
        if (std::ssize(jobs) <= options_.jobs && starts.size() < fact_walks / 2) {
          starts.push_back(search::adversary::strategy_playing(jobs, simulate(jobs, algorithm_)));
        }
      } catch (const schedule::Unsettled&) {
        // The walk starts at random instead.
      }
    }
    for (std::int64_t round = 0; round < options_.effort && !is_out_of_time(); ++round) {
      std::array<std::vector<FactLog>, fact_walks> walks;
      search::run_in_parallel(fact_walks, options_.threads, [&](std::int64_t number) {
        walks.at(number) = walk(round * fact_walks + number, starts);
        return true;
      });
      for (const std::vector<FactLog>& walked : walks) {
        for (std::size_t fact = 0; fact < facts_.size(); ++fact) {
          logs[fact].add(walked[fact]);
        }
      }
    }
    return logs;
  }

  /// Anneals the slack of one clause, or while no run exercises it, that of its premise.
  FactLog attack(std::size_t fact, Sighting current, bool is_lured, Random& random) {
    FactLog log = empty_log(fact);
    Rehearsal rehearsal(algorithm_);
    double current_lure = 0;
    const int steps = is_lured ? 2 * steps_of_an_attack : steps_of_an_attack;
    for (int left = steps; left > 0 && !is_out_of_time(); --left) {
      Strategy next = step_from(current.strategy, random);
      const auto run = observe(rehearsal, next);
      if (!run) {
        continue;
      }
      const Reading reading = note(fact, *run, next, log, current.clause);
      const double lure = is_lured ? lure_of(*run) : 0;
      const double share_left = static_cast<double>(left) / steps;
      const double allowance =
          attack_temperature * std::pow(share_left, 4) * search::adversary::uniform(random) +
          share_left * (lure - current_lure);
      if (reading <= Reading{current.reading.outcome, current.reading.slack + allowance}) {
        current.reading = reading;
        current.strategy = std::move(next);
        current_lure = lure;
      }
    }
    return log;
  }

  /// Takes away jobs and delays for as long as half of the violation remains.
  [[nodiscard]] Sighting simplified(std::size_t fact, Sighting sighting) const {
    const Reading enough{Reading::Outcome::violated, sighting.reading.slack / 2};
    Rehearsal rehearsal(algorithm_);
    for (bool again = true; again;) {
      again = false;
      for (Strategy& simpler : search::adversary::simplifications_of(sighting.strategy)) {
        const auto run = observe(rehearsal, simpler);
        if (const Reading reading = run ? gauges_[fact][sighting.clause](*run) : Reading{};
            reading <= enough) {
          sighting = {reading, 0, std::move(simpler), sighting.clause};
          again = true;
          break;
        }
      }
    }
    return sighting;
  }

  FactRecord test(std::size_t fact, FactLog log) {
    const auto clauses = static_cast<int>(log.closest.size());
    const std::int64_t attacks =
        clauses == 0 ? 0 : std::clamp(clauses, least_attacks, most_attacks) * options_.effort;
    Random random = random_for(static_cast<std::int64_t>(fact), 0);
    std::vector<Sighting> found = log.closest;
    const std::int64_t lured = clauses == 0 ? 0 : lured_attacks * options_.effort;
    for (std::int64_t number = 0; number < attacks + lured && !is_out_of_time(); ++number) {
      // Spread over the clauses. One that no run has come near starts from another's run.
      Sighting from =
          log.closest[(clauses <= attacks ? number : number * clauses / attacks) % clauses];
      if (from.strategy.waves.empty()) {
        from.strategy = std::ranges::min(log.closest, {}, &Sighting::rank).strategy;
      }
      if (from.strategy.waves.empty()) {
        from.strategy =
            search::adversary::random_strategy(random, algorithm_.machines(), options_.jobs);
      }
      const FactLog attacked = attack(fact, std::move(from), number >= attacks, random);
      found.push_back(std::ranges::min(attacked.closest, {}, &Sighting::rank));
      log.add(attacked);
    }
    std::ranges::stable_sort(found, {}, &Sighting::rank);
    std::erase_if(found, [](const Sighting& sighting) { return !sighting.reading.is_exercised(); });
    if (!found.empty() && found[0].reading.outcome == Reading::Outcome::violated) {
      found.insert(found.begin(), simplified(fact, found[0]));
    }
    return judged(facts_[fact], found, log.runs);
  }

  /// `found` has the nearest to a violation first.
  FactRecord judged(const StatedFact& fact, const std::vector<Sighting>& found, std::int64_t runs) {
    FactRecord record{fact.name, fact.source, FactOutcome::untested, fact.excuse, runs};
    Replay least;
    try {
      std::size_t replays = 0;
      for (const Sighting& sighting : found) {
        if (least.reading.outcome <= sighting.reading.outcome ||
            (least.reading.is_exercised() && replays >= most_replays)) {
          break;
        }
        ++replays;
        Replay replay = replay_exactly(sighting.strategy, fact.clauses[sighting.clause],
                                       sighting.reading, algorithm_, options_.deadline);
        if (replay.reading < least.reading) {
          least = std::move(replay);
        }
      }
    } catch (const schedule::OutOfTime&) {
      stopped_ = true;
    }
    if (least.reading.outcome == Reading::Outcome::violated) {
      record.outcome = FactOutcome::violated;
    } else if (!fact.clauses.empty() && stopped_) {
      record.outcome = FactOutcome::unknown;
      record.reason = "stopped by --timeout or Ctrl-C";
    } else if (!found.empty() && found[0].reading.slack < -credible_violation) {
      record.outcome = FactOutcome::unknown;
      record.reason = "floating point saw a violation that no exact run confirms";
    } else if (least.reading.is_exercised()) {
      record.outcome = FactOutcome::holds;
    } else if (record.reason.empty()) {
      record.reason =
          runs == 0 ? "no run exercised it" : "no run that exercised it could be replayed";
    }
    if (record.outcome == FactOutcome::holds || record.outcome == FactOutcome::violated) {
      record.instance = std::move(least.instance);
      record.slack = least.reading.slack;
    }
    return record;
  }

  std::vector<StatedFact> facts_;
  const schedule::Algorithm& algorithm_;
  const FactOptions& options_;
  std::vector<std::vector<Gauge<double>>> gauges_;
  std::atomic<bool> stopped_ = false;
};

}  // namespace

const char* name_of(FactRecord::Outcome outcome) {
  constexpr std::array names{"holds", "violated", "unknown", "untested"};
  return names.at(static_cast<std::size_t>(outcome));
}

std::int64_t FactTests::count(FactRecord::Outcome outcome) const {
  return std::ranges::count(records, outcome, &FactRecord::outcome);
}

FactTests test_facts(const BoundSystem& bound, const schedule::Algorithm& algorithm,
                     const FactOptions& options) {
  const int longest_chain = std::min(algorithm.machines(), options.jobs - algorithm.machines());
  return FactTester(facts_of(bound, longest_chain), algorithm, options).run();
}

}  // namespace proviso::crosscheck
