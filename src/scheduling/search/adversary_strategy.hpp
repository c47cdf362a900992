#pragma once

#include <vector>

#include "scheduling/schedule/instance.hpp"
#include "scheduling/search/sketch.hpp"
#include "support/random.hpp"

namespace proviso::search::adversary {

/// No job is shorter than this, in units of Strategy::scale.
inline constexpr double least_size = 1e-4;

/// Jobs that are released together, in answer to a start of the algorithm. A wave of one job can
/// be any job; larger waves and the two switches let one move keep several ties intact.
struct Wave {
  int count = 1;
  /// The wave follows the start after which this many jobs of earlier waves have yet to start, or
  /// time 0 if there are not so many.
  int waiting = 0;
  /// From that start; 0 means just after it.
  double delay = 0;
  double size = 1;
  /// Ignores `size`: the first job would end at time 1 if it started on release.
  bool fills = false;
  /// Each job is shorter than the one before by that one's lock, so that all may end together.
  bool levels = false;
};

struct Strategy {
  std::vector<Wave> waves;
  /// Multiplies every time. Only a locking rule of the user's can tell.
  double scale = 1;

  [[nodiscard]] int jobs() const;
};

/// Uniform in [0, 1).
double uniform(Random& random);

/// Both keep to 1..`most_jobs` jobs.
Strategy random_strategy(Random& random, int machines, int most_jobs);
Strategy neighbour_of(Strategy strategy, Random& random, bool may_scale, int most_jobs);

/// Adds a few jobs, each like one that is there and released with it.
Strategy with_more_jobs(Strategy strategy, Random& random, int most_jobs);

/// The strategy with one job less or without one delay, in every way.
std::vector<Strategy> simplifications_of(const Strategy& strategy);

/// The instance on which `online` is the run. Its releases move as early as the run allows.
Strategy strategy_playing(const schedule::Instance& jobs, const schedule::Schedule& online);
/// A wave for each job, which plays the run again.
Strategy strategy_of(const Sketch<double>& sketch, double scale);

}  // namespace proviso::search::adversary
