#pragma once

#include <limits>

#include "number/fast_interval.hpp"
#include "scheduling/schedule/algorithm.hpp"

namespace proviso::search {

/// The function per_size p - per_start s. Its doubles are exact numbers.
struct LockPlane {
  double per_size = 0;
  double per_start = 0;
};

/// The jobs with low <= s/p <= high.
struct Sector {
  double low = 0;
  double high = std::numeric_limits<double>::infinity();
};

/// Proved linear bounds on the lock p f(s/p), where f(u) = α λ^(-u) is convex and decreasing.
class LockBounds {
 public:
  explicit LockBounds(const schedule::Algorithm& algorithm);

  /// At most the lock of every job, and all but equal to it where s/p = `at`.
  [[nodiscard]] LockPlane tangent(double at) const;
  /// At least the lock of every job in the sector, and all but equal to it at the sector's ends.
  [[nodiscard]] LockPlane secant(const Sector& sector) const;

  /// Where to cut a sector whose secant is too high at `at`; perhaps at an end, if it is very thin.
  [[nodiscard]] double cut(const Sector& sector, double at) const;

 private:
  [[nodiscard]] FastInterval share(double at) const;

  FastInterval alpha_;
  FastInterval log_lambda_;
};

}  // namespace proviso::search
