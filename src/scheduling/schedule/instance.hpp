#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "scheduling/schedule/real.hpp"

namespace proviso::schedule {

struct Job {
  /// At least 0. With `after`, the positive delay from that job's start.
  Time release;
  /// size.at is positive.
  Time size;
  /// The index, from 0, of the job whose start the release is tied to: start(after + 1) + release.
  std::optional<std::uint32_t> after = {};
};

using Instance = std::vector<Job>;

inline constexpr std::size_t max_jobs = 2'000'000;
inline constexpr int max_machines = 1'000'000;

/// What a start waited for last. A lock that ends at that very moment counts first, as in the
/// definition of the locking chain; then the release.
enum class Wait : std::uint8_t { release, machine, lock };

struct Placement {
  Time start;
  /// No job may start before this; the start itself if the job locks nothing.
  Time lock_end;
  /// From 0.
  int machine = 0;
  Wait waited_for = Wait::release;
};

struct Schedule {
  /// In the order of the instance.
  std::vector<Placement> jobs;
  /// The jobs' indices in the order in which the algorithm started them.
  std::vector<std::uint32_t> sequence;
  /// The limit as ε tends to 0.
  Real makespan;
};

/// When `job` is released, given the algorithm's schedule.
inline Time release_of(const Job& job, const Schedule& online) {
  return job.after ? online.jobs[*job.after].start + job.release : job.release;
}

}  // namespace proviso::schedule
