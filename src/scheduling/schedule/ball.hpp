#pragma once

#include <cstdint>

#include "number/interval.hpp"
#include "scheduling/schedule/fraction.hpp"

namespace proviso::schedule {

/// A quick enclosure, (middle ± radius) * 2^exponent, that settles nearly all comparisons.
///
/// Every operation widens its result by more than it can have rounded. The exponent is separate
/// because a dynamic lock late in a long trace is far shorter than the least double.
class Ball {
 public:
  /// Exactly 0.
  Ball() = default;
  explicit Ball(const Fraction& value);
  explicit Ball(const Interval& interval);
  static Ball whole();

  [[nodiscard]] Signs signs() const;
  [[nodiscard]] Interval interval() const;
  [[nodiscard]] double approximate() const;
  /// Whether every point of this is at most 2^-bits of every point of `other`, in magnitude.
  [[nodiscard]] bool is_negligible_beside(const Ball& other, Precision bits) const;

  friend Ball operator+(const Ball& a, const Ball& b);
  friend Ball operator-(const Ball& a);
  friend Ball operator*(const Ball& a, const Ball& b);
  friend Ball operator/(const Ball& a, const Ball& b);
  friend Ball exp2(const Ball& a);

 private:
  /// Allows for one rounding of `middle` and a few of `radius`.
  Ball(double middle, double radius, std::int64_t exponent);
  [[nodiscard]] bool is_zero() const { return radius_ == 0; }

  // Unless the ball is 0 or whole, |middle| + radius is in [1/2, 1] up to rounding, and the radius
  // is at least 2^-54, whose own widening covers any underflow.
  double middle_ = 0;
  double radius_ = 0;
  std::int64_t exponent_ = 0;
};

inline Ball operator-(const Ball& a, const Ball& b) { return a + -b; }

}  // namespace proviso::schedule
