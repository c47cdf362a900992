#pragma once

#include <array>
#include <cmath>
#include <compare>
#include <cstddef>
#include <limits>

#include "number/fast_interval.hpp"

namespace proviso {

/// The exact sum of two doubles, `high` being that sum rounded to nearest. This makes the order of
/// the pairs the order of the sums.
struct DoubleDouble {
  double high = 0;
  double low = 0;

  [[nodiscard]] Rational exact() const;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the 0 in a defaulted comparison.
  friend auto operator<=>(const DoubleDouble&, const DoubleDouble&) = default;
};

/// The reals within `radius` of `centre`: an enclosure of about 104 bits that needs no allocation.
///
/// A radius of NaN says nothing, not even that there is a value. An operation gives it whenever an
/// operand has it, may be outside the domain, or the result passes 2^300; and always if the
/// processor does not round to nearest.
struct Ball {
  DoubleDouble centre;
  double radius = 0;

  static Ball around(const Interval& interval);
  static Ball around(FastInterval interval);
  static Ball unknown() { return {{}, std::numeric_limits<double>::quiet_NaN()}; }

  /// One sign, or Signs::any.
  [[nodiscard]] Signs signs() const {
    // |low| is below 2^-52 |high|, so half of `high` is room for it.
    if (std::abs(centre.high) > 2 * radius) {
      return centre.high > 0 ? Signs::positive : Signs::negative;
    }
    return centre.high == 0 && radius == 0 ? Signs::zero : Signs::any;
  }

  /// The whole line, if nothing is known.
  [[nodiscard]] FastInterval interval() const;
  /// A lower bound. Requires a radius that is a number.
  [[nodiscard]] DoubleDouble lower() const;
};

/// Balls side by side, which the compiler works on with vector instructions.
struct Balls {
  static constexpr std::size_t size = 32;
  std::array<double, size> high;
  std::array<double, size> low;
  std::array<double, size> radius;

  static Balls all(const Ball& ball);
  [[nodiscard]] Ball operator[](std::size_t i) const { return {{high[i], low[i]}, radius[i]}; }
  void set(std::size_t i, const Ball& ball) {
    high[i] = ball.centre.high;
    low[i] = ball.centre.low;
    radius[i] = ball.radius;
  }
};

/// Each result contains the exact result for all operands in the arguments, place by place.
Balls operator+(const Balls& a, const Balls& b);
Balls operator-(const Balls& a, const Balls& b);
Balls operator*(const Balls& a, const Balls& b);
Balls operator/(const Balls& a, const Balls& b);
Balls operator-(const Balls& a);
Balls min(const Balls& a, const Balls& b);
Balls max(const Balls& a, const Balls& b);
Balls abs(const Balls& a);
Balls floor(const Balls& a);
Balls sqrt(const Balls& a);

}  // namespace proviso
