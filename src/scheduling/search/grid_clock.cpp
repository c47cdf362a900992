#include "scheduling/search/grid_clock.hpp"

#include <algorithm>

#include "number/strict_doubles.hpp"

namespace proviso::search {

std::optional<GridClock> GridClock::make(const schedule::Algorithm& algorithm, const Grid& grid,
                                         int jobs) {
  const Interval alpha = algorithm.alpha().enclosure();
  if (algorithm.parameters().lock || !alpha.upper()) {
    return std::nullopt;
  }
  const Rational horizon =
      Rational(grid.last_release + 1) + (ceil(*alpha.upper()) + 1) * jobs * grid.largest_size;
  const Rational most_ticks = floor(pow(Rational(2), 52) / horizon);
  if (most_ticks < 1024) {
    return std::nullopt;
  }

  GridClock clock;
  const std::optional<Rational> exact = algorithm.alpha().exact();
  clock.is_static_ = algorithm.is_static() || (exact && exact->is_zero());
  const Rational ticks = exact && exact->denominator() <= most_ticks
                             ? floor(most_ticks / exact->denominator()) * exact->denominator()
                             : most_ticks;
  clock.grid_ = grid;
  clock.unit_ = 2 * ticks.to_int64().value();
  clock.last_level_ = clock.stamp_of(grid.levels() - 1);
  clock.alpha_ = {
      2 * floor(std::max(Rational(0), exact.value_or(*alpha.lower())) * ticks).to_int64().value(),
      2 * ceil(exact.value_or(*alpha.upper()) * ticks).to_int64().value()};
  if (clock.is_static_) {
    return clock;
  }

  // A dynamic lock is taken to be positive, and ln λ to be known to a double's precision.
  const Interval rate = log(algorithm.lambda().enclosure(256)) / Interval(clock.unit_, 256);
  if (alpha.signs() != Signs::positive || !rate.is_accurate_to(60) ||
      rate.lower_double() < 1e-200 || rate.upper_double() > 1e100) {
    return std::nullopt;
  }
  clock.rate_ = rate.lower_double();
  for (int i = 0; i < steps; ++i) {
    clock.coarse_decay_[i] = exp(Interval(-i, 64)).lower_double();
    clock.fine_decay_[i] = exp(Interval(Rational(-i, steps), 64)).lower_double();
  }
  return clock;
}

/// exp(-x) for 0 <= x < steps, with a relative error below 2^-44: the series is cut at a term
/// below (1/64)^6/720 < 2^-45, and the tables and a dozen roundings add less than 2^-48.
double GridClock::decay(double x) const {
  const auto index = static_cast<int>(x * steps);
  const double y = x - static_cast<double>(index) / steps;
  const double series = 1 - y * (1 - y * (1.0 / 2 - y * (1.0 / 6 - y * (1.0 / 24 - y / 120))));
  return coarse_decay_[index / steps] * fine_decay_[index % steps] * series;
}

StampRange GridClock::decayed_lock_end(const StampRange& start, int size,
                                       const StampRange& full) const {
  if (start.high == 0) {
    return {std::max<Stamp>(full.low, 1), full.high};
  }
  // Four roundings leave x < 64 within 2^-44 of its value, and decay() adds as much again.
  constexpr double outward = 0x1p-41;
  const double rate = rate_ / size;
  const double x = rate * static_cast<double>(start.low & ~Stamp{1});
  double low = 0;
  double high = 0;  // exp(-63) of a lock is less than a tick.
  if (x < steps - 1) {
    const double factor = decay(x);
    // The start may be later by d, and exp(-d) >= 1 - d.
    const double d = rate * static_cast<double>(start.high - start.low + 1);
    low = static_cast<double>(full.low) * factor * std::max(0.0, 1 - d - outward);
    high = static_cast<double>(full.high) * factor * (1 + outward);
  }
  // The multiple of eps changes, and may turn negative, so each end gives way by a tick.
  const Stamp shortest = (static_cast<Stamp>(low) & ~Stamp{1}) - 2;
  const Stamp longest = static_cast<Stamp>(high) + 2;
  return {std::max(start.low | 1, start.low + shortest), (start.high + (longest & ~Stamp{1})) | 1};
}

}  // namespace proviso::search
