#pragma once

#include <iosfwd>
#include <limits>
#include <optional>

#include "number/interval.hpp"

namespace proviso {

/// An Interval whose ends are doubles: some twenty times as fast, and without allocation.
///
/// It makes Interval's promise and has its interface, so that one template serves both; a Precision
/// is ignored. Sums are rounded tightly, and products, quotients and square roots to the next
/// double, unless they are plainly exact. Other functions are good to about 48 bits. Ends beyond
/// the largest double, or nearer to 0 than `tiny`, move outward.
class FastInterval {
 public:
  static constexpr Precision bits = std::numeric_limits<double>::digits;
  static constexpr double tiny = 0x1p-900;

  /// The point 0.
  explicit FastInterval(Precision /*bits*/ = bits) {}
  FastInterval(const Rational& point, Precision ignored);
  /// A missing end is infinite. Throws std::invalid_argument if lower > upper.
  FastInterval(const std::optional<Rational>& lower, const std::optional<Rational>& upper,
               Precision ignored);
  explicit FastInterval(const Interval& interval);
  /// An end that is no number, or is infinite on the wrong side, says nothing.
  static FastInterval between(double lower, double upper);
  static FastInterval at(double point) { return between(point, point); }
  static FastInterval whole(Precision ignored = bits);
  static FastInterval pi(Precision ignored = bits);

  /// The same set. Requires at least `bits` bits for that, and is wider otherwise.
  [[nodiscard]] Interval interval(Precision precision = default_precision) const;

  [[nodiscard]] static Precision precision() { return bits; }
  [[nodiscard]] Signs signs() const {
    return (lower_ < 0 ? Signs::negative : Signs::none) |
           (upper_ > 0 ? Signs::positive : Signs::none) |
           (lower_ <= 0 && upper_ >= 0 ? Signs::zero : Signs::none);
  }
  [[nodiscard]] bool is_point() const { return lower_ == upper_; }
  [[nodiscard]] bool is_bounded() const;
  [[nodiscard]] bool contains(const Rational& x) const;
  [[nodiscard]] bool contains(const FastInterval& other) const {
    return lower_ <= other.lower_ && other.upper_ <= upper_;
  }
  /// Whether the width is at most 2^-wanted of the smallest magnitude inside, or is 0.
  [[nodiscard]] bool is_accurate_to(int wanted) const;

  /// Nothing for an infinite end.
  [[nodiscard]] std::optional<Rational> lower() const;
  [[nodiscard]] std::optional<Rational> upper() const;
  [[nodiscard]] double lower_double() const { return lower_; }
  [[nodiscard]] double upper_double() const { return upper_; }

 private:
  friend struct FastIntervalAccess;
  double lower_ = 0;
  double upper_ = 0;
};

// The arithmetic is not inline, so that only the compiler flags of number/ bear on it.
FastInterval operator+(FastInterval a, FastInterval b);
FastInterval operator-(FastInterval a, FastInterval b);
FastInterval operator*(FastInterval a, FastInterval b);
FastInterval operator/(FastInterval a, FastInterval b);
FastInterval operator-(FastInterval a);
std::ostream& operator<<(std::ostream& out, FastInterval a);

FastInterval hull(FastInterval a, FastInterval b);
std::optional<FastInterval> intersect(FastInterval a, FastInterval b);
Signs compare(FastInterval a, FastInterval b);

FastInterval abs(FastInterval a);
FastInterval min(FastInterval a, FastInterval b);
FastInterval max(FastInterval a, FastInterval b);
FastInterval floor(FastInterval a);
FastInterval ceil(FastInterval a);
FastInterval sqrt(FastInterval a);
FastInterval integer_power(FastInterval base, std::int64_t exponent);

FastInterval pow(FastInterval base, const Rational& exponent);
FastInterval pow(FastInterval base, FastInterval exponent);
FastInterval cbrt(FastInterval a);
FastInterval exp(FastInterval a);
FastInterval log(FastInterval a);
FastInterval sin(FastInterval a);
FastInterval cos(FastInterval a);
FastInterval atan(FastInterval a);

/// Either kind of interval as an Interval, for templates. The way back is Number(interval).
inline const Interval& as_interval(const Interval& a) { return a; }
inline Interval as_interval(FastInterval a) { return a.interval(); }

}  // namespace proviso
