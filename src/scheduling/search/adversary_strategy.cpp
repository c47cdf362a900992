#include "scheduling/search/adversary_strategy.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "number/decimal.hpp"
#include "scheduling/schedule/packing.hpp"

namespace proviso::search::adversary {
namespace {

/// Stands for ε: far below any size, and far above rounding errors.
constexpr double moment = 1e-11;
constexpr double never = std::numeric_limits<double>::infinity();

int between(Random& random, int low, int high) {
  return static_cast<int>(random.integer(low, high));
}

/// Of either sign, and as likely to be of one order of magnitude as of the next.
double nudge(Random& random) {
  const int orders = random.one_in(4) ? 32 : 9;
  return std::ldexp(2 * uniform(random) - 1, -between(random, 1, orders));
}

Wave random_wave(Random& random, int most_jobs) {
  Wave wave;
  wave.count = random.one_in(3) ? 1 : between(random, 1, most_jobs);
  wave.waiting = random.one_in(3) ? between(random, 0, most_jobs) : 0;
  wave.size = std::max(uniform(random), least_size);
  wave.fills = random.one_in(3);
  wave.levels = random.one_in(2);
  return wave;
}

/// Takes jobs from random waves until there are few enough, and drops empty waves.
void trim(Strategy& strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  while (strategy.jobs() > most_jobs) {
    Wave& wave = waves[between(random, 0, static_cast<int>(waves.size()) - 1)];
    wave.count = std::max(0, wave.count - 1);
  }
  std::erase_if(waves, [](const Wave& wave) { return wave.count <= 0; });
  if (waves.empty()) {
    waves.emplace_back();
  }
}

void reshape(Strategy& strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  const int last = static_cast<int>(waves.size()) - 1;
  const auto wave = waves.begin() + between(random, 0, last);
  Wave& other = waves[between(random, 0, last)];
  switch (between(random, 0, 10)) {
    case 0: ++wave->count; break;
    case 1: --wave->count; break;
    case 2:
      ++wave->count;
      --other.count;
      break;
    case 3: wave->fills = !wave->fills; break;
    case 4: wave->levels = !wave->levels; break;
    case 5: wave->waiting = random.one_in(2) ? 0 : between(random, 0, strategy.jobs()); break;
    case 6: wave->size = other.size * (random.one_in(2) ? 1 : 1 + nudge(random)); break;
    case 7: wave->delay = 0; break;
    case 8: wave->count = 0; break;
    case 9: {
      // Splits off jobs that keep their release, and may then go their own way.
      Wave rest = *wave;
      rest.count = between(random, 1, std::max(1, wave->count - 1));
      wave->count -= rest.count;
      rest.waiting += wave->count;
      waves.insert(wave + 1, rest);
      break;
    }
    default:
      waves.insert(wave + between(random, 0, 1), random_wave(random, std::max(1, most_jobs / 2)));
  }
}

}  // namespace

int Strategy::jobs() const {
  int total = 0;
  for (const Wave& wave : waves) {
    total += std::max(0, wave.count);
  }
  return total;
}

double uniform(Random& random) { return static_cast<double>(random.next() >> 11U) * 0x1p-53; }

Strategy random_strategy(Random& random, int machines, int most_jobs) {
  Strategy strategy;
  for (int waves = between(random, 1, 4); waves > 0; --waves) {
    strategy.waves.push_back(random_wave(random, std::min(machines, most_jobs)));
  }
  trim(strategy, random, most_jobs);
  return strategy;
}

Strategy neighbour_of(Strategy strategy, Random& random, bool may_scale, int most_jobs) {
  do {
    Wave& wave = strategy.waves[between(random, 0, static_cast<int>(strategy.waves.size()) - 1)];
    const int move = between(random, 0, 9);
    if (move < 4) {
      reshape(strategy, random, most_jobs);
      trim(strategy, random, most_jobs);
    } else if (move == 4) {
      wave.delay = std::clamp(wave.delay + nudge(random), 0.0, 2.0);
    } else if (move == 5 && may_scale) {
      strategy.scale = std::clamp(strategy.scale * (1 + 1.5 * nudge(random)), 1e-3, 1e6);
    } else {
      wave.size = std::clamp(wave.size + nudge(random), least_size, 2.0);
    }
  } while (random.one_in(2));
  return strategy;
}

Strategy with_more_jobs(Strategy strategy, Random& random, int most_jobs) {
  auto& waves = strategy.waves;
  while (strategy.jobs() < most_jobs && !random.one_in(5)) {
    const auto model = waves.begin() + between(random, 0, static_cast<int>(waves.size()) - 1);
    Wave added = *model;
    added.count = 1;
    added.size *= 0.3 + uniform(random);
    added.waiting += model->count;
    waves.insert(model + 1, added);
  }
  return strategy;
}

std::vector<Strategy> simplifications_of(const Strategy& strategy) {
  std::vector<Strategy> all;
  for (std::size_t place = 0; place < strategy.waves.size(); ++place) {
    if (strategy.waves[place].delay > 0) {
      all.emplace_back(strategy).waves[place].delay = 0;
    }
    // The job may be one that the later waves counted as waiting.
    for (int fewer = 0; fewer <= 1 && strategy.jobs() > 1; ++fewer) {
      std::vector<Wave>& waves = all.emplace_back(strategy).waves;
      --waves[place].count;
      for (std::size_t later = place + 1; later < waves.size(); ++later) {
        waves[later].waiting = std::max(0, waves[later].waiting - fewer);
      }
      std::erase_if(waves, [](const Wave& wave) { return wave.count == 0; });
    }
  }
  return all;
}

Strategy strategy_playing(const schedule::Instance& jobs, const schedule::Schedule& online) {
  Sketch<double> sketch;
  double latest_end = 0;
  for (const std::uint32_t job : online.sequence) {
    const schedule::Placement& placement = online.jobs[job];
    const double size = jobs[job].size.at.approximate();
    append_job(sketch, size, placement.start.at.approximate(),
               placement.waited_for == schedule::Wait::release);
    latest_end = std::max(latest_end, release_of(jobs[job], online).at.approximate() + size);
  }
  return strategy_of(sketch, latest_end);
}

Strategy strategy_of(const Sketch<double>& sketch, double scale) {
  Strategy strategy{{}, scale};
  const int jobs = static_cast<int>(sketch.size());
  for (int starts = 0; starts < jobs; ++starts) {
    for (int job = starts; job < jobs; ++job) {
      const bool on_release = sketch[job].anchor == job;
      if (starts == (on_release ? job : sketch[job].anchor + 1)) {
        const double before = job > 0 ? sketch[job - 1].start : 0;
        strategy.waves.push_back(
            {.waiting = static_cast<int>(strategy.waves.size()) - starts,
             .delay = on_release ? std::max(0.0, sketch[job].start - before) / scale : 0,
             .size = sketch[job].size / scale});
      }
    }
  }
  return strategy;
}

double Rehearsal::lock(double start, double size) const {
  const double length = algorithm_.approximate_lock(start, size);
  if (length >= 0 && std::isfinite(length)) {
    return std::min(length, 1e100);
  }
  // The exact rule says what is wrong, unless rounding alone was at fault.
  const schedule::Time exact{Rational::from_double(start)};
  const schedule::Time end = algorithm_.lock_end(exact, {Rational::from_double(size)});
  return std::clamp((end.at - exact.at).approximate(), 0.0, 1e100);
}

void Rehearsal::release(const Wave& wave, double scale, int after, double since, double unlocked) {
  const double delay = wave.delay * scale;
  const double time = since + delay + (after >= 0 ? moment * scale : 0);
  double size = wave.fills ? scale - since - delay : wave.size * scale;
  double start = std::max(time, unlocked);
  for (int i = 0; i < wave.count; ++i) {
    size = std::max(size, least_size * scale);
    jobs_.push_back({time, size, delay, after});
    if (wave.levels) {
      const double length = lock(start, size);
      start += length;
      size -= length;
    }
  }
}

double Rehearsal::makespan(const Strategy& strategy) {
  const int total = strategy.jobs();
  jobs_.clear();
  sequence_.clear();
  free_at_.assign(std::min(algorithm_.machines(), total), 0);
  int last_job = -1;
  double now = 0;
  double unlocked = 0;
  for (int starts = 0; starts < total; ++starts) {
    int earlier = 0;
    for (const Wave& wave : strategy.waves) {
      if (std::max(0, earlier - wave.waiting) == starts) {
        release(wave, strategy.scale, last_job, now, unlocked);
      }
      earlier += wave.count;
    }
    double first_release = never;
    for (const Job& job : jobs_) {
      first_release = job.started ? first_release : std::min(first_release, job.release);
    }
    double& machine = *std::min_element(free_at_.begin(), free_at_.end());
    now = std::max({unlocked, first_release, machine});
    Job* longest = nullptr;
    for (Job& job : jobs_) {
      if (!job.started && job.release <= now &&
          (longest == nullptr || job.size > longest->size ||
           (job.size == longest->size && job.release < longest->release))) {
        longest = &job;
      }
    }
    longest->started = true;
    longest->start = now;
    longest->starts_on_release = now > std::max(unlocked, machine);
    last_job = static_cast<int>(longest - jobs_.data());
    sequence_.push_back(last_job);
    machine = now + longest->size;
    unlocked = now + lock(now, longest->size);
  }
  return *std::max_element(free_at_.begin(), free_at_.end());
}

Rehearsal::Packed Rehearsal::pack(std::span<const int> jobs, double of_interest) {
  double latest_end = 0;
  for (const int job : jobs) {
    latest_end = std::max(latest_end, jobs_[job].release + jobs_[job].size);
  }
  if (latest_end > of_interest) {
    return Packed::no;
  }
  using IntegerPacking = schedule::Packing<std::int64_t>;
  const double ticks = 0x1p44 / latest_end;
  std::vector<IntegerPacking::Task> tasks;
  tasks.reserve(jobs.size());
  for (const int job : jobs) {
    tasks.push_back({std::llround(jobs_[job].release * ticks),
                     std::llround(jobs_[job].size * ticks) + 1, static_cast<std::uint32_t>(job)});
  }
  IntegerPacking packing(std::move(tasks), algorithm_.machines());
  if (static_cast<double>(packing.lower()) > of_interest * ticks) {
    return Packed::no;
  }
  Budget budget(2000);
  packing.improve(budget);
  for (std::size_t task = 0; task < jobs.size(); ++task) {
    jobs_[packing.tasks()[task].job].offline_machine = packing.assignment()[task];
  }
  offline_ = static_cast<double>(packing.upper()) / ticks;
  unit_ = algorithm_.parameters().lock ? 1 : offline_;
  return packing.is_solved() ? Packed::optimally : Packed::well;
}

// An offline schedule that is not the best only makes the estimate too low.
double Rehearsal::ratio(const Strategy& strategy, double of_interest) {
  const double online = makespan(strategy);
  return pack(sequence_, of_interest > 0 ? online / of_interest : never) == Packed::no
             ? 0
             : online / offline_;
}

std::span<const int> Rehearsal::sequence_to_last_end() const {
  const auto last = std::ranges::max_element(
      sequence_, {}, [&](int job) { return jobs_[job].start + jobs_[job].size; });
  return {sequence_.begin(), last + 1};
}

PlayedRun Rehearsal::run() const {
  PlayedRun played{{}, {}, offline_ / unit_};
  for (const int index : sequence_to_last_end()) {
    const Job& job = jobs_[index];
    append_job(played.jobs, job.size / unit_, job.start / unit_, job.starts_on_release);
    played.offline.push_back(job.offline_machine);
  }
  return played;
}

std::vector<PlayedJob<double>> Rehearsal::cut_run(const Strategy& strategy) {
  makespan(strategy);
  const std::span<const int> kept = sequence_to_last_end();
  std::vector<PlayedJob<double>> played;
  if (pack(kept, never) == Packed::optimally) {
    played.reserve(kept.size());
    for (const int index : kept) {
      const Job& job = jobs_[index];
      played.push_back(
          {job.release, job.start, job.size, lock(job.start, job.size), job.offline_machine});
    }
  }
  return played;
}

std::vector<schedule::Instance> Rehearsal::roundings() const {
  std::vector<schedule::Instance> all;
  for (const std::int64_t parts : {1'000, 100'000, 10'000'000, 1'000'000'000}) {
    all.push_back(instance([&](double value) {
      const Rational exact = Rational::from_double(value);
      return simplest_between(exact - exact / parts, exact + exact / parts);
    }));
  }
  for (const int digits : {4, 7, 10, 14}) {
    all.push_back(instance([&](double value) {
      return round_to_digits(Rational::from_double(value), digits, Rounding::nearest);
    }));
  }
  return all;
}

}  // namespace proviso::search::adversary
