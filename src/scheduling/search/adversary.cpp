#include "scheduling/search/adversary.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "scheduling/search/polish.hpp"
#include "scheduling/search/workers.hpp"
#include "support/error.hpp"

namespace proviso::search {
namespace {

using adversary::Attempt;
using adversary::Rehearsal;
using adversary::Strategy;

constexpr int steps_per_restart = 8000;
/// A hop goes to an instance whose ratio is lower by between these two, before it is polished. A
/// smaller loss mostly means the same type again.
constexpr double least_hop_loss = 0.003;
constexpr double most_hop_loss = 0.2;
constexpr int most_hop_proposals = 50;
/// The most that a polished hop may lose and still be taken.
constexpr double hop_temperature = 0.04;
/// With more jobs than this the programs grow dear, and there are fewer hops.
constexpr int most_jobs_for_all_hops = 16;
constexpr int final_patience = 8;
constexpr std::size_t finalists = 6;

struct Contender {
  Strategy strategy;
  /// The estimated ratio, less a trifle for each job and each delay, so that idle ones go.
  double score = 0;
  std::int64_t restart = 0;
};

double clutter_of(const Strategy& strategy) {
  const auto delays = std::count_if(strategy.waves.begin(), strategy.waves.end(),
                                    [](const adversary::Wave& wave) { return wave.delay > 0; });
  return 1e-6 * static_cast<double>(strategy.jobs() + delays);
}

/// One run of annealing. It cools over the first two thirds, and then only climbs from its best.
Contender anneal(Strategy first, Rehearsal& rehearsal, Random& random,
                 const AdversaryOptions& options, std::int64_t restart,
                 std::atomic<std::int64_t>& tried) {
  const bool may_scale = rehearsal.algorithm().parameters().lock.has_value();
  const double first_score = rehearsal.ratio(first, 0) - clutter_of(first);
  Contender current{std::move(first), first_score, restart};
  Contender best = current;
  constexpr int cooling_steps = 2 * steps_per_restart / 3;
  double temperature = std::ldexp(0.04, -static_cast<int>(restart % 4));
  int step = 0;
  for (; step < steps_per_restart && !options.deadline.passed(); ++step) {
    if (step == cooling_steps) {
      current = best;
      temperature = 0;
    }
    temperature *= 1 - 3.0 / cooling_steps;
    Strategy next = adversary::neighbour_of(current.strategy, random, may_scale, options.jobs);
    const double enough = current.score - 2 * temperature * adversary::uniform(random);
    const double score = rehearsal.ratio(next, enough) - clutter_of(next);
    if (score >= enough) {
      current = {std::move(next), score, restart};
      if (score > best.score) {
        best = current;
      }
    }
  }
  tried += step;
  return best;
}

Contender polish(const Contender& contender, Rehearsal& rehearsal, Random& random, int patience) {
  Attempt best = adversary::polished({contender.strategy, rehearsal.ratio(contender.strategy, 0)},
                                     rehearsal, random, patience);
  const double score = best.ratio - clutter_of(best.strategy);
  return {std::move(best.strategy), score, contender.restart};
}

int hops_of(const AdversaryOptions& options) {
  const int jobs = std::max(options.jobs, most_jobs_for_all_hops);
  return options.hops * most_jobs_for_all_hops / jobs * most_jobs_for_all_hops / jobs;
}

/// A walk over the optima of types. Each hop changes the instance at random, adds jobs, as
/// polishing only ever removes them, and polishes it.
Contender hop(const Contender& first, Rehearsal& rehearsal, Random& random,
              const AdversaryOptions& options, std::atomic<std::int64_t>& tried) {
  Contender best = polish(first, rehearsal, random, 1);
  Contender current = best;
  int hops = 0;
  for (; hops < hops_of(options) && !options.deadline.passed(); ++hops) {
    Contender next = current;
    for (int proposal = 0; proposal < most_hop_proposals; ++proposal) {
      next.strategy = adversary::with_more_jobs(
          adversary::neighbour_of(current.strategy, random, false, options.jobs), random,
          options.jobs);
      const double loss =
          current.score - rehearsal.ratio(next.strategy, current.score - most_hop_loss);
      if (least_hop_loss < loss && loss < most_hop_loss) {
        break;
      }
    }
    next = polish(next, rehearsal, random, 1);
    if (next.score >= current.score - hop_temperature * adversary::uniform(random)) {
      current = std::move(next);
      best = current.score > best.score ? current : best;
    }
  }
  tried += hops;
  return best;
}

Contender run_restart(const schedule::Algorithm& algorithm, const AdversaryOptions& options,
                      const Strategy& given, std::int64_t restart,
                      std::atomic<std::int64_t>& tried) {
  Random random(Random(Random(options.seed).next() + static_cast<std::uint64_t>(restart)).next());
  Rehearsal rehearsal(algorithm);
  Strategy first = options.start.empty()
                       ? adversary::random_strategy(random, algorithm.machines(), options.jobs)
                       : given;
  return hop(anneal(std::move(first), rehearsal, random, options, restart, tried), rehearsal,
             random, options, tried);
}

/// Takes `jobs` if their exact ratio is higher by enough to be worth more digits.
void replay_contender(schedule::Instance jobs, const schedule::Algorithm& algorithm,
                      AdversaryFinding& finding) {
  try {
    // Without a deadline, so that an interrupted search still shows its best; the budget is small.
    schedule::Contest outcome{schedule::simulate(jobs, algorithm), {}};
    outcome.optimum =
        schedule::solve_offline(jobs, outcome.online, algorithm.machines(), Budget(1'000'000));
    const schedule::Real gain = outcome.ratio() - finding.outcome.ratio();
    if (compare(gain, Rational(1, 100'000'000), 256) == Signs::positive) {
      finding.worst = std::move(jobs);
      finding.outcome = std::move(outcome);
    }
  } catch (const schedule::Unsettled&) {
    // An instance that cannot be replayed shows nothing; another rounding will do.
  }
}

}  // namespace

double estimate_seconds(const AdversaryOptions& options) {
  constexpr double seconds_per_job_and_step = 1e-7;
  constexpr double seconds_per_job_and_hop = 3e-5;
  return (seconds_per_job_and_step * steps_per_restart +
          seconds_per_job_and_hop * hops_of(options)) *
         std::min(options.jobs, max_adversary_jobs) *
         static_cast<double>(options.restarts * options.effort);
}

AdversaryFinding search_adversary(const schedule::Algorithm& algorithm,
                                  const AdversaryOptions& options) {
  if (options.jobs < 1 || options.jobs > max_adversary_jobs) {
    throw InputError("the adversary takes from 1 to " + std::to_string(max_adversary_jobs) +
                     " jobs");
  }
  if (std::ssize(options.start) > options.jobs) {
    throw InputError("the instance to start from has " + std::to_string(options.start.size()) +
                     " jobs, which is more than " + std::to_string(options.jobs));
  }
  AdversaryFinding finding;
  finding.worst =
      options.start.empty() ? schedule::Instance{schedule::Job{{}, {1}}} : options.start;
  finding.outcome = schedule::play(finding.worst, algorithm);
  Rehearsal rehearsal(algorithm);
  const auto polish_well = [&](const Contender& contender) {
    Random random(options.seed);
    return polish(contender, rehearsal, random, final_patience).strategy;
  };
  const Strategy given =
      polish_well({adversary::strategy_playing(finding.worst, finding.outcome.online)});

  const std::int64_t restarts = options.restarts * options.effort;
  std::vector<Contender> leaders;
  std::mutex mutex;
  std::atomic<std::int64_t> tried{0};
  run_in_parallel(restarts, options.threads, [&](std::int64_t i) {
    Contender contender = run_restart(algorithm, options, given, i, tried);
    const std::lock_guard lock(mutex);
    leaders.push_back(std::move(contender));
    std::sort(leaders.begin(), leaders.end(), [](const Contender& a, const Contender& b) {
      return a.score > b.score || (a.score == b.score && a.restart < b.restart);
    });
    leaders.resize(std::min(leaders.size(), finalists));
    if (options.progress) {
      options.progress(static_cast<double>(tried) / (steps_per_restart + hops_of(options)) /
                       static_cast<double>(restarts));
    }
    return !options.deadline.passed();
  });

  finding.tried = tried;
  bool skipped = false;
  for (const Contender& leader : leaders) {
    rehearsal.ratio(polish_well(leader), 0);
    if (auto exact = adversary::polished_exactly(rehearsal.run(), algorithm)) {
      replay_contender(std::move(*exact), algorithm, finding);
    }
    for (schedule::Instance& jobs : rehearsal.roundings()) {
      replay_contender(std::move(jobs), algorithm, finding);
    }
    if (options.deadline.passed()) {
      skipped = true;
      break;
    }
  }
  finding.finished = !skipped && finding.tried == restarts * (steps_per_restart + hops_of(options));
  return finding;
}

}  // namespace proviso::search
