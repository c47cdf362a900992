#pragma once

#include <optional>
#include <utility>

#include "prove/search/search.hpp"

namespace proviso::proof::arithmetic {

/// A function of one variable on a range, and straight lines on either side of it. The lines are
/// proposals: whoever uses one must prove it.
class Curve {
 public:
  Curve(Search& search, Expr function, const Side& side);

  [[nodiscard]] const Expr& function() const { return function_; }
  [[nodiscard]] const Side& side() const { return side_; }
  /// 1 if it is convex, -1 if concave, and otherwise 0.
  [[nodiscard]] int curvature() const { return curvature_; }

  /// Intercept and slope.
  using Line = std::pair<Rational, Rational>;

  // A line with irrational coefficients gets short ones, and is moved away by about `room`. Without
  // that, it is a millionth of the curve's height.

  /// Its slope is off by at most `tilt`.
  [[nodiscard]] std::optional<Line> tangent(const Rational& at,
                                            const std::optional<Rational>& room = {},
                                            const std::optional<Rational>& tilt = {}) const;
  [[nodiscard]] std::optional<Line> secant(const Range& range,
                                           const std::optional<Rational>& room = {}) const;

 private:
  struct Height {
    Rational value;
    bool is_exact = false;
  };
  [[nodiscard]] std::optional<Height> height_of(const Expr& expr, const Rational& at) const;

  Expr function_;
  Side side_;
  std::optional<Expr> slope_;
  int curvature_ = 0;
};

/// A short fraction within 1/parts of the value's size.
Rational plain_near(const Rational& value, std::int64_t parts);

/// The value moved up (`direction` 1) or down by one to two times `room`, to a short fraction.
Rational moved_by(const Rational& value, int direction, const Rational& room);

}  // namespace proviso::proof::arithmetic
