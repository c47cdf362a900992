#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>

#include "number/rational.hpp"
#include "number/signs.hpp"

namespace proviso {

/// The number of bits in each end of an interval.
using Precision = int;
inline constexpr Precision default_precision = 64;
inline constexpr Precision max_precision = 1 << 17;

/// A closed, non-empty set of reals [lower, upper]; either end may be infinite.
///
/// The promise of every operation: the result contains the exact result for all operands in the
/// arguments at which the operation has a value. Whether it has one is the caller's question (see
/// expr/evaluate.hpp); if it has none anywhere, the result is some interval. The result has the
/// larger precision of the arguments.
class Interval {
 public:
  /// The point 0.
  explicit Interval(Precision bits = default_precision);
  Interval(const Rational& point, Precision bits);
  /// A missing end is infinite. Throws std::invalid_argument if lower > upper.
  Interval(const std::optional<Rational>& lower, const std::optional<Rational>& upper,
           Precision bits);
  static Interval whole(Precision bits = default_precision);
  static Interval pi(Precision bits);

  Interval(const Interval& other);
  Interval(Interval&& other) noexcept;
  Interval& operator=(const Interval& other);
  Interval& operator=(Interval&& other) noexcept;
  ~Interval();

  [[nodiscard]] Precision precision() const;
  [[nodiscard]] Signs signs() const;
  [[nodiscard]] bool is_point() const;
  [[nodiscard]] bool is_bounded() const;
  [[nodiscard]] bool contains(const Rational& x) const;
  [[nodiscard]] bool contains(const Interval& other) const;
  /// Whether the width is at most 2^-bits of the smallest magnitude inside, or is 0.
  [[nodiscard]] bool is_accurate_to(int bits) const;

  /// A rational bound: the end itself, unless its binary exponent is past 2^20 either way, when it
  /// moves outward. Nothing if there is no finite bound.
  [[nodiscard]] std::optional<Rational> lower() const;
  [[nodiscard]] std::optional<Rational> upper() const;
  /// The ends as doubles, rounded outward.
  [[nodiscard]] double lower_double() const;
  [[nodiscard]] double upper_double() const;

 private:
  friend struct IntervalAccess;
  // An mpfi_t, so that MPFI stays in number/, and room for the digits of short ends.
  alignas(void*) std::array<std::byte, 112> storage_;
};

Interval operator+(const Interval& a, const Interval& b);
Interval operator-(const Interval& a, const Interval& b);
Interval operator*(const Interval& a, const Interval& b);
Interval operator/(const Interval& a, const Interval& b);
Interval operator-(const Interval& a);
std::ostream& operator<<(std::ostream& out, const Interval& a);

Interval hull(const Interval& a, const Interval& b);
/// Nothing if they have no common point.
std::optional<Interval> intersect(const Interval& a, const Interval& b);
/// The possible signs of x - y for x in `a` and y in `b`, without rounding.
Signs compare(const Interval& a, const Interval& b);

Interval abs(const Interval& a);
Interval min(const Interval& a, const Interval& b);
Interval max(const Interval& a, const Interval& b);
Interval floor(const Interval& a);
Interval ceil(const Interval& a);

/// 0^0 is 1. A negative base has a power only for an integer exponent.
Interval pow(const Interval& base, const Rational& exponent);
Interval pow(const Interval& base, const Interval& exponent);
Interval cbrt(const Interval& a);
Interval exp(const Interval& a);
Interval log(const Interval& a);
Interval sin(const Interval& a);
Interval cos(const Interval& a);
Interval atan(const Interval& a);

}  // namespace proviso
