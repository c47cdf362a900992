#include "scheduling/search/adversary.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "number/decimal.hpp"
#include "scheduling/search/adversary_strategy.hpp"
#include "scheduling/search/workers.hpp"
#include "support/error.hpp"

namespace proviso::search {
namespace {

using adversary::Rehearsal;
using adversary::Strategy;

constexpr int steps_per_restart = 8000;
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
Contender anneal(const schedule::Algorithm& algorithm, const AdversaryOptions& options,
                 std::int64_t restart, std::atomic<std::int64_t>& tried) {
  Random random(Random(Random(options.seed).next() + static_cast<std::uint64_t>(restart)).next());
  Rehearsal rehearsal(algorithm);
  const bool may_scale = algorithm.parameters().lock.has_value();
  Contender current{adversary::random_strategy(random, algorithm.machines(), options.jobs), 0,
                    restart};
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

/// The played instance in exact numbers, from coarse to fine: rounding may fall on either side of
/// a tie, and small fractions are often the very point that the search was nearing.
std::vector<schedule::Instance> roundings_of(const Rehearsal& rehearsal) {
  std::vector<schedule::Instance> all;
  for (const std::int64_t parts : {1'000, 100'000, 10'000'000, 1'000'000'000}) {
    all.push_back(rehearsal.instance([&](double value) {
      const Rational exact = Rational::from_double(value);
      return simplest_between(exact - exact / parts, exact + exact / parts);
    }));
  }
  for (const int digits : {4, 7, 10, 14}) {
    all.push_back(rehearsal.instance([&](double value) {
      return round_to_digits(Rational::from_double(value), digits, Rounding::nearest);
    }));
  }
  return all;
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
  return seconds_per_job_and_step * std::min(options.jobs, max_adversary_jobs) * steps_per_restart *
         static_cast<double>(options.restarts * options.effort);
}

AdversaryFinding search_adversary(const schedule::Algorithm& algorithm,
                                  const AdversaryOptions& options) {
  if (options.jobs < 1 || options.jobs > max_adversary_jobs) {
    throw InputError("the adversary takes from 1 to " + std::to_string(max_adversary_jobs) +
                     " jobs");
  }
  const std::int64_t restarts = options.restarts * options.effort;
  std::vector<Contender> leaders;
  std::mutex mutex;
  std::atomic<std::int64_t> tried{0};
  run_in_parallel(restarts, options.threads, [&](std::int64_t i) {
    Contender contender = anneal(algorithm, options, i, tried);
    const std::lock_guard lock(mutex);
    leaders.push_back(std::move(contender));
    std::sort(leaders.begin(), leaders.end(), [](const Contender& a, const Contender& b) {
      return a.score > b.score || (a.score == b.score && a.restart < b.restart);
    });
    leaders.resize(std::min(leaders.size(), finalists));
    if (options.progress) {
      options.progress(static_cast<double>(tried) / steps_per_restart /
                       static_cast<double>(restarts));
    }
    return !options.deadline.passed();
  });

  AdversaryFinding finding;
  finding.worst = {schedule::Job{{}, {1}}};
  finding.outcome = schedule::play(finding.worst, algorithm);
  finding.tried = tried;
  Rehearsal rehearsal(algorithm);
  bool skipped = false;
  for (const Contender& leader : leaders) {
    rehearsal.ratio(leader.strategy, 0);
    for (schedule::Instance& jobs : roundings_of(rehearsal)) {
      replay_contender(std::move(jobs), algorithm, finding);
    }
    if (options.deadline.passed()) {
      skipped = true;
      break;
    }
  }
  finding.finished = !skipped && finding.tried == restarts * steps_per_restart;
  return finding;
}

}  // namespace proviso::search
