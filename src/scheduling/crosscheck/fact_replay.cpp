#include "scheduling/crosscheck/fact_replay.hpp"

#include <algorithm>

#include "number/decimal.hpp"
#include "scheduling/schedule/optimum.hpp"

namespace proviso::crosscheck {
namespace {

using schedule::Real;
using search::adversary::PlayedJob;

constexpr std::int64_t replay_optimum_work = 1'000'000;
/// Slacks that differ by less than this are the same for the report.
constexpr double same_slack = 1e-7;

/// A strict inequality between limits proves nothing, so ε gets a value. A release that is tied to
/// a start becomes a decimal, which keeps the optimum rational.
schedule::Instance with_plain_releases(schedule::Instance jobs, const Rational& moment,
                                       const schedule::Algorithm& algorithm,
                                       const Deadline& deadline) {
  for (schedule::Job& job : jobs) {
    job.release = {job.release.at + job.release.eps * moment};
  }
  const schedule::Schedule online = simulate(jobs, algorithm, deadline);
  const Rational step = moment / 10;
  for (schedule::Job& job : jobs) {
    if (job.after) {
      const Rational release = release_of(job, online).at.enclosure().upper().value();
      job = {{floor(release / step) * step}, job.size};
    }
  }
  return jobs;
}

/// In order of start, which breaks ties as before.
schedule::Instance cut_after_last_end(const schedule::Instance& jobs,
                                      const schedule::Schedule& online) {
  schedule::Instance sorted;
  std::size_t kept = 0;
  for (const std::uint32_t job : online.sequence) {
    sorted.push_back(jobs[job]);
    if (order(online.jobs[job].start.at + jobs[job].size.at, online.makespan) == 0) {
      kept = sorted.size();
    }
  }
  sorted.resize(kept);
  return sorted;
}

/// Of several optimal schedules it takes the one that was `rehearsed`, if that is one.
std::optional<ObservedRun<Real>> observe_exactly(const schedule::Instance& jobs,
                                                 const std::vector<PlayedJob<double>>& rehearsed,
                                                 const schedule::Algorithm& algorithm,
                                                 const Deadline& deadline) {
  const schedule::Contest outcome = play(jobs, algorithm, Budget(replay_optimum_work, deadline));
  if (!outcome.optimum.proved) {
    return std::nullopt;
  }
  std::vector<PlayedJob<Real>> played;
  for (const std::uint32_t job : outcome.online.sequence) {
    const schedule::Placement& placement = outcome.online.jobs[job];
    played.push_back({jobs[job].release.at, placement.start.at, jobs[job].size.at,
                      placement.lock_end.at - placement.start.at,
                      outcome.optimum.schedule.jobs[job].machine});
  }
  if (rehearsed.size() == played.size()) {
    std::vector<PlayedJob<Real>> as_rehearsed = played;
    for (std::size_t job = 0; job < played.size(); ++job) {
      as_rehearsed[job].offline_machine = rehearsed[job].offline_machine;
    }
    auto run = ObservedRun<Real>::of(as_rehearsed, algorithm.machines());
    if (!run || order(run->optimum, outcome.optimum.schedule.makespan) == 0) {
      return run;
    }
  }
  return ObservedRun<Real>::of(played, algorithm.machines());
}

}  // namespace

Replay replay_exactly(const search::adversary::Strategy& strategy, const Clause& clause,
                      const Reading& expected, const schedule::Algorithm& algorithm,
                      const Deadline& deadline) {
  search::adversary::Rehearsal rehearsal(algorithm);
  const std::vector<PlayedJob<double>> rehearsed = rehearsal.cut_run(strategy);
  const Gauge<Real> gauge(clause);
  const bool seeks_violation = expected.outcome == Reading::Outcome::violated;
  // A violation is shown with the plainest numbers that will do; a slack needs the finest.
  std::vector<schedule::Instance> roundings = rehearsal.roundings();
  std::vector<Rational> moments = {Rational(1, 100'000'000'000)};
  if (seeks_violation) {
    moments.insert(moments.begin(), Rational(1, 10'000));
    roundings.insert(roundings.begin(), rehearsal.instance([](double value) {
      return round_to_digits(Rational::from_double(value), 2, Rounding::nearest);
    }));
  } else {
    std::ranges::reverse(roundings);
  }
  Replay least;
  for (const Rational& moment : moments) {
    for (const schedule::Instance& rounding : roundings) {
      try {
        schedule::Instance jobs = with_plain_releases(rounding, moment, algorithm, deadline);
        jobs = cut_after_last_end(jobs, simulate(jobs, algorithm, deadline));
        const auto run = observe_exactly(jobs, rehearsed, algorithm, deadline);
        if (const Reading reading = run ? gauge(*run) : Reading{}; reading < least.reading) {
          least = {reading, std::move(jobs)};
        }
      } catch (const schedule::Unsettled&) {
        // An instance that cannot be replayed shows nothing; another rounding will do.
      }
      if (least.reading <= Reading{expected.outcome, seeks_violation
                                                         ? expected.slack / 2
                                                         : expected.slack + same_slack}) {
        return least;
      }
    }
  }
  return least;
}

}  // namespace proviso::crosscheck
