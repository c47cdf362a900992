#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/search/grid.hpp"

namespace proviso::search {

/// A time as twice a number of ticks, plus 1 for "and eps", so that integers order it.
using Stamp = std::int64_t;

/// Encloses a time. At the upper end, "and eps" stands for any multiple of eps.
struct StampRange {
  Stamp low = 0;
  Stamp high = 0;
};

/// The algorithm's times on a grid, in 64-bit integers. Ranges are points when locking is static
/// and α has a small denominator; otherwise they are rounded outward.
class GridClock {
 public:
  /// Nothing for a locking rule of the user's, or if times could overflow.
  static std::optional<GridClock> make(const schedule::Algorithm& algorithm, const Grid& grid,
                                       int jobs);

  /// The stamp of the time 1. No time of the search is above 2^54.
  [[nodiscard]] Stamp unit() const { return unit_; }
  [[nodiscard]] bool is_static() const { return is_static_; }

  [[nodiscard]] Stamp stamp_of(int level) const {
    return grid_.time_of(level) * unit_ + (grid_.has_eps(level) ? 1 : 0);
  }

  /// How many of the grid's levels are at or before `time`.
  [[nodiscard]] int levels_until(Stamp time) const {
    if (time >= last_level_) {
      return grid_.levels();
    }
    const auto whole = static_cast<int>(time / unit_);
    return grid_.epsilon ? 2 * whole + (time % unit_ == 0 ? 1 : 2) : whole + 1;
  }

  /// α times `size`: the length of a static lock, and a bound on a dynamic one.
  [[nodiscard]] StampRange full_lock(int size) const {
    return {alpha_.low * size, alpha_.high * size};
  }

  /// Requires `full` = full_lock(size).
  [[nodiscard]] StampRange lock_end(const StampRange& start, int size,
                                    const StampRange& full) const {
    if (is_static_) {
      return {start.low + full.low, start.high + full.high};
    }
    return decayed_lock_end(start, size, full);
  }

 private:
  GridClock() = default;
  [[nodiscard]] StampRange decayed_lock_end(const StampRange& start, int size,
                                            const StampRange& full) const;
  [[nodiscard]] double decay(double x) const;

  static constexpr int steps = 64;

  Grid grid_;
  Stamp unit_ = 2;
  Stamp last_level_ = 0;
  bool is_static_ = true;
  StampRange alpha_;
  /// ln λ for each stamp.
  double rate_ = 0;
  /// exp(-i) and exp(-i / steps).
  std::array<double, steps> coarse_decay_{};
  std::array<double, steps> fine_decay_{};
};

}  // namespace proviso::search
