#include "scheduling/search/rehearsal.hpp"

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

}  // namespace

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
