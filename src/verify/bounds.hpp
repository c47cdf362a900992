#pragma once

// Intervals on doubles, for the one rule that evaluates on thousands of boxes.

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <limits>

#include "verify/interval.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "The checker needs every operation rounded to an IEEE double, as written"
#endif

namespace proviso::verify {

static_assert(std::numeric_limits<double>::is_iec559);

/// The reals from `low` to `high`. It makes Interval's promise, in every rounding mode.
struct Bounds {
  double low = 0;
  double high = low;

  [[nodiscard]] double size() const { return std::max(-low, high); }
  [[nodiscard]] double middle() const { return std::clamp(low / 2 + high / 2, low, high); }
  [[nodiscard]] bool has_zero() const { return low <= 0 && high >= 0; }
};
inline constexpr Bounds all_reals{-HUGE_VAL, HUGE_VAL};

Bounds bounds_of(const Interval& a);
Interval interval_of(Bounds a, std::int64_t bits);

inline Bounds operator-(Bounds a) { return {-a.high, -a.low}; }
Bounds operator+(Bounds a, Bounds b);
inline Bounds operator-(Bounds a, Bounds b) { return a + -b; }
Bounds operator*(Bounds a, Bounds b);
/// Requires that `a` does not hold 0.
Bounds reciprocal(Bounds a);
/// Requires a >= 0.
Bounds square_root(Bounds a);
/// Requires that `a` does not hold 0 if n < 0.
Bounds whole_power(Bounds a, int n);

}  // namespace proviso::verify
