#pragma once

#include <cstdint>

#include "number/interval.hpp"
#include "scheduling/schedule/fraction.hpp"

namespace proviso::schedule {

/// A quick enclosure, (middle ± radius) * 2^exponent, that settles nearly all comparisons.
///
/// Every operation widens its result by more than it can have rounded. The exponent is separate
/// because a dynamic lock late in a long trace is far shorter than the least double, where
/// FastInterval could not tell two locks apart.
class ScaledBall {
 public:
  /// Exactly 0.
  ScaledBall() = default;
  explicit ScaledBall(const Fraction& value);
  explicit ScaledBall(const Interval& interval);
  static ScaledBall whole();

  [[nodiscard]] Signs signs() const;
  [[nodiscard]] Interval interval() const;
  [[nodiscard]] double approximate() const;
  /// Whether every point of this is at most 2^-bits of every point of `other`, in magnitude.
  [[nodiscard]] bool is_negligible_beside(const ScaledBall& other, Precision bits) const;

  friend ScaledBall operator+(const ScaledBall& a, const ScaledBall& b);
  friend ScaledBall operator-(const ScaledBall& a);
  friend ScaledBall operator*(const ScaledBall& a, const ScaledBall& b);
  friend ScaledBall operator/(const ScaledBall& a, const ScaledBall& b);
  friend ScaledBall exp2(const ScaledBall& a);

 private:
  /// Allows for one rounding of `middle` and a few of `radius`.
  ScaledBall(double middle, double radius, std::int64_t exponent);
  [[nodiscard]] bool is_zero() const { return radius_ == 0; }

  // Unless the ball is 0 or whole, |middle| + radius is in [1/2, 1] up to rounding, and the radius
  // is at least 2^-54, whose own widening covers any underflow.
  double middle_ = 0;
  double radius_ = 0;
  std::int64_t exponent_ = 0;
};

inline ScaledBall operator-(const ScaledBall& a, const ScaledBall& b) { return a + -b; }

}  // namespace proviso::schedule
