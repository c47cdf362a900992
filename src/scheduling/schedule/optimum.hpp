#pragma once

#include <cstdint>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/instance.hpp"
#include "support/budget.hpp"

namespace proviso::schedule {

/// Steps of branch and bound: a second or so.
inline constexpr std::int64_t default_optimum_work = 100'000'000;

/// An offline schedule in the limit as ε tends to 0.
struct Plan {
  struct Slot {
    Real start;
    int machine = 0;
  };
  /// In the order of the instance.
  std::vector<Slot> jobs;
  Real makespan;
};

/// The least makespan of an offline schedule, as ε tends to 0.
struct Optimum {
  /// The best schedule found. Its makespan is an upper bound, and the optimum if `proved`.
  Plan schedule;
  Real lower_bound;
  bool proved = false;
};

/// `online` gives the releases that are tied to starts, and may be empty if there are none.
/// Running out of `budget` leaves bounds. Throws Unsettled, and OutOfTime for thousands of jobs.
[[nodiscard]] Optimum solve_offline(const Instance& instance, const Schedule& online, int machines,
                                    Budget budget = Budget(default_optimum_work));

/// The algorithm beside the optimum on one instance.
struct Contest {
  Schedule online;
  Optimum optimum;

  /// The ratio if optimum.proved, and otherwise a lower bound on it.
  [[nodiscard]] Real ratio() const { return online.makespan / optimum.schedule.makespan; }
  [[nodiscard]] Real ratio_upper_bound() const { return online.makespan / optimum.lower_bound; }
};

/// simulate, then solve_offline. Requires at least one job.
[[nodiscard]] Contest play(const Instance& instance, const Algorithm& algorithm,
                           const Budget& budget = Budget(default_optimum_work));

}  // namespace proviso::schedule
