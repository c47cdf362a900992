#include "scheduling/search/polish.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/linear/solver.hpp"

namespace proviso::search::adversary {
namespace {

/// For one program: far more than those of 64 jobs take.
constexpr std::int64_t polishing_work = 200'000'000;
constexpr int most_polishing_rounds = 60;
/// Shares of the optimum: the jolt that breaks ties, the least gain that counts, and how far a
/// linearised lock is trusted at first.
constexpr double tie_jolt = 1e-7;
constexpr double least_gain = 1e-10;
constexpr double first_reach = 0.25;

/// constant + per_size p + per_start s.
template <typename Number>
struct LinearLock {
  Number constant{};
  Number per_size{};
  Number per_start{};
};

/// The program of a run's type. Job j has its size in column 2j and its start in column 2j + 1.
template <typename Number>
class TypeProgram {
 public:
  TypeProgram(const PlayedRun& run, int machines, const std::vector<LinearLock<Number>>& locks,
              const Number& optimum)
      : run_(run), jobs_(static_cast<int>(run.jobs.size())) {
    program_.columns.assign(2 * run.jobs.size(), {.lower = Number(0)});
    program_.cost = {{size(jobs_ - 1), Number(-1)}, {start(jobs_ - 1), Number(-1)}};
    std::vector<int> holders = {0};
    for (int job = 1; job < jobs_; ++job) {
      const bool waits_for_machine = take_machine(job, holders, machines);
      const LinearLock<Number>& lock = locks[job - 1];
      linear::Row<Number> row{{{size(job - 1), -lock.per_size},
                               {start(job - 1), Number(-1) - lock.per_start},
                               {start(job), Number(1)}},
                              {.lower = lock.constant}};
      if (!waits_for_machine && run.jobs[job].anchor != job) {
        row.bounds.upper = lock.constant;
      }
      std::erase_if(row.entries, [](const auto& entry) { return entry.value == Number(0); });
      program_.rows.push_back(std::move(row));
      keep_overtakers(job);
    }
    for (int job = 0; job < jobs_; ++job) {
      fit(job, optimum);
    }
  }

  [[nodiscard]] linear::Program<Number>& program() { return program_; }
  [[nodiscard]] static int size(int job) { return 2 * job; }
  [[nodiscard]] static int start(int job) { return 2 * job + 1; }

  [[nodiscard]] Sketch<Number> sketch_at(const std::vector<Number>& point) const {
    Sketch<Number> sketch;
    for (int job = 0; job < jobs_; ++job) {
      sketch.push_back({point[size(job)], point[start(job)], run_.jobs[job].anchor});
    }
    return sketch;
  }

 private:
  /// The job takes the machine that is free first. Tells whether it had to wait for that.
  bool take_machine(int job, std::vector<int>& holders, int machines) {
    if (std::ssize(holders) < machines) {
      holders.push_back(job);
      return false;
    }
    const auto end_of = [&](int other) { return run_.jobs[other].start + run_.jobs[other].size; };
    int& first = *std::ranges::min_element(holders, {}, end_of);
    const bool waits =
        run_.jobs[job].anchor != job && end_of(first) > run_.jobs[job].start - 1e-13 * run_.optimum;
    for (const int other : holders) {
      if (waits || other == first) {
        linear::Row<Number>& row = program_.rows.emplace_back();
        row.entries = {
            {size(other), Number(1)}, {start(other), Number(1)}, {start(job), Number(-1)}};
        row.bounds = {waits ? std::optional(Number(0)) : std::nullopt,
                      other == first ? std::optional(Number(0)) : std::nullopt};
      }
    }
    first = job;
    return waits;
  }

  void keep_overtakers(int job) {
    const int anchor = run_.jobs[job].anchor;
    for (int earlier = job - 1; earlier > anchor; --earlier) {
      program_.rows.push_back(
          {{{size(earlier), Number(1)}, {size(job), Number(-1)}}, {.lower = Number(0)}});
      if (run_.jobs[earlier].anchor <= anchor) {
        break;
      }
    }
  }

  /// On its machine of the optimum, what is released with the job or later must end in time.
  void fit(int job, const Number& optimum) {
    const int anchor = run_.jobs[job].anchor;
    linear::Row<Number> row{{{start(anchor), Number(1)}}, {.upper = optimum}};
    for (int other = anchor; other < jobs_; ++other) {
      if (run_.offline[other] == run_.offline[job] && run_.jobs[other].anchor >= anchor) {
        if (other < job && run_.jobs[other].anchor == anchor) {
          return;
        }
        row.entries.push_back({size(other), Number(1)});
      }
    }
    program_.rows.push_back(std::move(row));
  }

  const PlayedRun& run_;
  int jobs_;
  linear::Program<Number> program_;
};

/// By differences, so that a rule of the user's is served as well.
LinearLock<double> linearised(const schedule::Algorithm& algorithm,
                              const SketchedJob<double>& job) {
  if (algorithm.is_static()) {
    return {0, algorithm.alpha().approximate(), 0};
  }
  const double step = 1e-7 * job.size;
  const double lock = algorithm.approximate_lock(job.start, job.size);
  const auto slope = [&](double start, double size) {
    const double value = (algorithm.approximate_lock(start, size) - lock) / step;
    return std::abs(value) > 1e-9 && std::isfinite(value) ? value : 0;
  };
  const double per_size = slope(job.start, job.size + step);
  const double per_start = slope(job.start + step, job.size);
  return {lock - per_size * job.size - per_start * job.start, per_size, per_start};
}

/// No size or start moves by more than `reach`, unless locking is static.
std::optional<Strategy> best_of_type(const PlayedRun& run, const schedule::Algorithm& algorithm,
                                     double reach) {
  std::vector<LinearLock<double>> locks;
  locks.reserve(run.jobs.size());
  for (const SketchedJob<double>& job : run.jobs) {
    locks.push_back(linearised(algorithm, job));
  }
  TypeProgram<double> type(run, algorithm.machines(), locks, run.optimum);
  const auto near = [&](double value) -> linear::Bounds<double> {
    return {std::max(0.0, value - reach), value + reach};
  };
  for (int job = 0; job < std::ssize(run.jobs) && !algorithm.is_static(); ++job) {
    type.program().columns[type.size(job)] = near(run.jobs[job].size);
    type.program().columns[type.start(job)] = near(run.jobs[job].start);
  }
  Budget budget(polishing_work);
  const linear::Estimate best = linear::Proposer(std::move(type.program())).estimate(budget);
  if (best.status != linear::Status::optimal) {
    return std::nullopt;
  }
  const Sketch<double> sketch =
      without_jobs_up_to(type.sketch_at(best.point), least_size * run.optimum);
  return sketch.empty() ? std::nullopt : std::optional(strategy_of(sketch, run.optimum));
}

}  // namespace

Attempt polished(Attempt attempt, Rehearsal& rehearsal, Random& random, int patience) {
  double reach = first_reach;
  for (int round = 0, idle = 0; round < most_polishing_rounds && idle < patience; ++round) {
    Strategy jolted = attempt.strategy;
    for (Wave& wave : jolted.waves) {
      wave.size += tie_jolt * (2 * uniform(random) - 1);
    }
    rehearsal.ratio(jolted, 0);
    const PlayedRun run = rehearsal.run();
    std::optional<Strategy> next = best_of_type(run, rehearsal.algorithm(), reach * run.optimum);
    const double ratio = next ? rehearsal.ratio(*next, 0) : 0;
    idle = ratio > attempt.ratio + least_gain ? 0 : idle + 1;
    if (next && ratio > attempt.ratio - least_gain) {
      attempt = {std::move(*next), ratio};
    } else {
      reach /= 4;
    }
  }
  return attempt;
}

std::optional<schedule::Instance> polished_exactly(const PlayedRun& run,
                                                   const schedule::Algorithm& algorithm) {
  const std::optional<Rational> alpha = algorithm.alpha().exact();
  if (!alpha || !algorithm.is_static()) {
    return std::nullopt;
  }
  const std::vector<LinearLock<Rational>> locks(run.jobs.size(), {0, *alpha, 0});
  TypeProgram<Rational> type(run, algorithm.machines(), locks, 1);
  Budget budget(polishing_work);
  const linear::Solution<Rational> best = linear::Solver(std::move(type.program())).solve(budget);
  if (best.status != linear::Status::optimal) {
    return std::nullopt;
  }
  const Sketch<Rational> sketch = without_jobs_up_to(type.sketch_at(best.point), Rational(0));
  return sketch.empty() ? std::nullopt : std::optional(instance_of(sketch));
}

}  // namespace proviso::search::adversary
