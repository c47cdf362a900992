#include "scheduling/crosscheck/observed_run.hpp"

#include <algorithm>
#include <numeric>

namespace proviso::crosscheck {
namespace {

/// Above rounding errors, and below the moment by which the adversary's releases follow a start.
constexpr double rounding_noise = 1e-12;

template <typename Number>
Number time_in_both(const Number& start, const Number& size, const Number& from, const Number& to) {
  return greater<Number>(lesser<Number>(start + size, to) - greater(start, from), 0);
}

/// Each machine runs its jobs in order of release, as early as it can. Returns the makespan.
template <typename Number>
Number schedule_offline(ObservedRun<Number>& run) {
  std::vector<std::size_t> by_release(run.jobs.size());
  std::iota(by_release.begin(), by_release.end(), 0);
  std::ranges::stable_sort(by_release, [&](std::size_t a, std::size_t b) {
    return ordering(run.jobs[a].release, run.jobs[b].release) < 0;
  });
  std::vector<Number> free_at(run.machines);
  Number makespan{};
  for (const std::size_t index : by_release) {
    auto& job = run.jobs[index];
    Number& free = free_at[job.offline_machine];
    job.offline_start = greater(free, job.release);
    free = job.offline_start + job.size;
    makespan = greater(makespan, free);
  }
  return makespan;
}

template <typename Number>
bool follows_lock(const ObservedRun<Number>& run, std::size_t job) {
  return job > 0 &&
         ordering(run.jobs[job - 1].start + run.jobs[job - 1].lock, run.jobs[job].start) == 0;
}

/// Requires that no lock ends as `job` starts, so that the earlier jobs started before it.
template <typename Number>
std::vector<std::size_t> running_before(const ObservedRun<Number>& run, std::size_t job) {
  std::vector<std::size_t> running;
  for (std::size_t other = 0; other < job; ++other) {
    if (ordering(run.jobs[other].start + run.jobs[other].size, run.jobs[job].start) >= 0) {
      running.push_back(other);
    }
  }
  return running;
}

}  // namespace

int ordering(double a, double b) {
  return a - b > rounding_noise ? 1 : b - a > rounding_noise ? -1 : 0;
}

template <typename Number>
std::optional<ObservedRun<Number>> ObservedRun<Number>::of(
    const std::vector<search::adversary::PlayedJob<Number>>& played, int machines) {
  if (std::ssize(played) <= machines) {
    return std::nullopt;
  }
  ObservedRun run{machines};
  run.jobs.reserve(played.size());
  for (const auto& job : played) {
    run.jobs.push_back({job});
  }
  std::size_t head = played.size() - 1;
  while (follows_lock(run, head)) {
    --head;
  }
  run.critical = running_before(run, head);
  if (ordering(played.back().release, played[head].start) >= 0 ||
      std::ssize(run.critical) != machines || static_cast<int>(played.size() - head) > machines) {
    return std::nullopt;
  }
  for (std::size_t job = head; job < played.size(); ++job) {
    run.critical.push_back(job);
  }
  // Between a lock and the next start jobs only end, so if a machine is idle there, it is at last.
  std::size_t after_idling = head;
  while (follows_lock(run, after_idling) ||
         std::ssize(running_before(run, after_idling)) >= machines) {
    --after_idling;
  }
  run.optimum = schedule_offline(run);
  for (Job& job : run.jobs) {
    for (Number* time : {&job.release, &job.start, &job.size, &job.lock, &job.offline_start}) {
      *time = *time / run.optimum;
    }
  }
  run.theta = run.jobs[after_idling].start;
  return run;
}

template <typename Number>
Number ObservedRun<Number>::work(const Number& from, const Number& to) const {
  Number total{};
  for (const Job& job : jobs) {
    total = total + time_in_both(job.start, job.size, from, to);
  }
  return total;
}

template <typename Number>
Number ObservedRun<Number>::waste(const Job& job, const Number& from, const Number& to) const {
  const Number begin = greater(job.start, from);
  const Number end = lesser<Number>(job.start + job.lock, to);
  return ordering(begin, end) < 0 ? machines * (end - begin) - work(begin, end) : Number{};
}

template <typename Number>
Number ObservedRun<Number>::offline_work(const Number& from, const Number& to) const {
  Number total{};
  for (const Job& job : jobs) {
    total = total + time_in_both(job.offline_start, job.size, from, to);
  }
  return total;
}

template struct ObservedRun<double>;
template struct ObservedRun<schedule::Real>;

}  // namespace proviso::crosscheck
