#include "scheduling/search/lock_bounds.hpp"

#include <algorithm>
#include <cmath>

namespace proviso::search {
namespace {

/// A coefficient below this would only unsettle the simplex method.
constexpr double least_lock_share = 1e-12;
/// Across the left part of a cut, the lock falls by at most e to this power.
constexpr double most_decay_in_a_cut = 3;

}  // namespace

LockBounds::LockBounds(const schedule::Algorithm& algorithm)
    : alpha_(algorithm.alpha().enclosure()), log_lambda_(log(algorithm.lambda().enclosure())) {}

FastInterval LockBounds::share(double at) const {
  return alpha_ * exp(-(log_lambda_ * FastInterval::at(at)));
}

LockPlane LockBounds::tangent(double at) const {
  const FastInterval slope = share(at) * log_lambda_;
  return {(share(at) + slope * FastInterval::at(at)).lower_double(), slope.upper_double()};
}

// A line that is above a convex function at two points is above it between them.
LockPlane LockBounds::secant(const Sector& sector) const {
  const double left = std::max(share(sector.low).upper_double(), least_lock_share);
  if (std::isinf(sector.high)) {
    return {left, 0};
  }
  const double right = std::max(share(sector.high).upper_double(), least_lock_share);
  const double slope = (left - right) / (sector.high - sector.low);
  const auto intercept = [&](double at, double value) {
    return (FastInterval::at(value) + FastInterval::at(slope) * FastInterval::at(at))
        .upper_double();
  };
  return {std::max(intercept(sector.low, left), intercept(sector.high, right)), slope};
}

double LockBounds::cut(const Sector& sector, double at) const {
  const double farthest = sector.low + most_decay_in_a_cut / log_lambda_.upper_double();
  return std::clamp(at, sector.low, std::min(sector.high, farthest));
}

}  // namespace proviso::search
