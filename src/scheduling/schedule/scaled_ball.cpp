#include "scheduling/schedule/scaled_ball.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "number/strict_doubles.hpp"

namespace proviso::schedule {
namespace {

constexpr std::int64_t largest_exponent = std::int64_t{1} << 60;

double shifted(double value, std::int64_t places) {
  return std::ldexp(value, static_cast<int>(std::clamp<std::int64_t>(places, -2000, 2000)));
}

}  // namespace

ScaledBall::ScaledBall(double middle, double radius, std::int64_t exponent) {
  const double size = std::abs(middle) + radius;
  if (!std::isfinite(size) || exponent > largest_exponent) {
    *this = whole();
  } else if (exponent < -largest_exponent) {
    radius_ = 1;
    exponent_ = -largest_exponent + 2000;
  } else if (size != 0) {
    int places = 0;
    std::frexp(size, &places);
    middle_ = std::ldexp(middle, -places);
    radius_ = (std::ldexp(radius, -places) + std::abs(middle_) * 0x1p-53) * (1 + 0x1p-48);
    exponent_ = exponent + places;
  }
}

ScaledBall::ScaledBall(const Fraction& value) {
  if (!value.is_small()) {
    *this = ScaledBall(Interval(value.rational(), default_precision));
  } else if (!value.is_zero()) {
    const double quotient =
        static_cast<double>(value.numerator()) / static_cast<double>(value.denominator());
    *this = ScaledBall(quotient, std::abs(quotient) * 0x1p-51, 0);
  }
}

ScaledBall::ScaledBall(const Interval& interval) {
  const double low = interval.lower_double();
  const double high = interval.upper_double();
  const double middle = low / 2 + high / 2;
  *this = ScaledBall(middle, std::max(high - middle, middle - low) + 0x1p-1070, 0);
}

ScaledBall ScaledBall::whole() {
  ScaledBall result;
  result.radius_ = std::numeric_limits<double>::infinity();
  return result;
}

Signs ScaledBall::signs() const {
  if (is_zero()) {
    return Signs::zero;
  }
  return middle_ > radius_ ? Signs::positive : middle_ < -radius_ ? Signs::negative : Signs::any;
}

Interval ScaledBall::interval() const {
  if (std::isinf(radius_)) {
    return Interval::whole();
  }
  const Rational middle = Rational::from_double(middle_);
  const Rational radius = Rational::from_double(radius_);
  return Interval(middle - radius, middle + radius, default_precision) *
         pow(Interval(2, default_precision), Rational(exponent_));
}

double ScaledBall::approximate() const { return shifted(middle_, exponent_); }

bool ScaledBall::is_negligible_beside(const ScaledBall& other, Precision bits) const {
  return std::isfinite(radius_) && std::abs(other.middle_) - other.radius_ > 0.25 &&
         (is_zero() || exponent_ + bits + 4 <= other.exponent_);
}

ScaledBall operator+(const ScaledBall& a, const ScaledBall& b) {
  if (a.is_zero() || b.is_zero()) {
    return a.is_zero() ? b : a;
  }
  const ScaledBall& large = a.exponent_ >= b.exponent_ ? a : b;
  const ScaledBall& small = a.exponent_ >= b.exponent_ ? b : a;
  const std::int64_t places = small.exponent_ - large.exponent_;
  return {large.middle_ + shifted(small.middle_, places),
          large.radius_ + shifted(small.radius_, places), large.exponent_};
}

ScaledBall operator-(const ScaledBall& a) {
  ScaledBall result = a;
  result.middle_ = -a.middle_;
  return result;
}

ScaledBall operator*(const ScaledBall& a, const ScaledBall& b) {
  if (a.is_zero() || b.is_zero()) {
    return {};
  }
  return {a.middle_ * b.middle_,
          std::abs(a.middle_) * b.radius_ + a.radius_ * (std::abs(b.middle_) + b.radius_),
          a.exponent_ + b.exponent_};
}

ScaledBall operator/(const ScaledBall& a, const ScaledBall& b) {
  const double least = std::abs(b.middle_) - b.radius_;
  if (!(least > 0.125)) {
    return ScaledBall::whole();
  }
  return a * ScaledBall(1 / b.middle_, b.radius_ / (least * std::abs(b.middle_)), -b.exponent_);
}

ScaledBall exp2(const ScaledBall& a) {
  if (a.exponent_ > 900 || std::isinf(a.radius_)) {
    return a.signs() == Signs::negative ? ScaledBall(0, 1, -largest_exponent) : ScaledBall::whole();
  }
  const double x = shifted(a.middle_, a.exponent_);
  const double radius = shifted(a.radius_, a.exponent_);
  if (radius > 0.5) {
    const double top = std::max((x + radius) / 2, -0x1p59);
    return top < 0 ? ScaledBall(0, 1, static_cast<std::int64_t>(std::ceil(top)))
                   : ScaledBall::whole();
  }
  // The C library promises no accuracy. On [0, ln 2] Taylor's series to degree 17 is off by less
  // than 2^-60, and Horner's rule on positive terms rounds by less than 2^-47 in all.
  const double integer = std::floor(x);
  const double y = (x - integer) * std::numbers::ln2;
  double value = 1;
  for (int degree = 17; degree >= 1; --degree) {
    value = 1 + value * (y / degree);
  }
  // |2^r - 1| <= |r| for |r| <= 1.
  return {value, value * (radius + 0x1p-46) * (1 + 0x1p-40), static_cast<std::int64_t>(integer)};
}

}  // namespace proviso::schedule
