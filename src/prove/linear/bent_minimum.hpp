#pragma once

// The least value of the claim's expression, in a goal that is linear but for cases and bends.

#include <cmath>
#include <optional>
#include <vector>

#include "prove/search/search.hpp"

namespace proviso::proof {

/// What floating point takes for the minimum, to about seven places. It proves nothing.
struct RoughMinimum {
  double value = 0;
  /// For each side of the box.
  std::vector<double> at;
};

/// Nothing if the goal has no bends or other curved terms too, if the region seems empty or the
/// expression unbounded, or if `work` is not enough. Where nothing is below a finite `ceiling`, the
/// result is that, at no point.
std::optional<RoughMinimum> rough_minimum(Search& search, const Goal& goal, std::int64_t work,
                                          double ceiling = HUGE_VAL);

/// Settles that the expression is at least `level`, by tangents and secants alone.
Outcome is_at_least_by_lines(Search& search, const Goal& goal, const Rational& level,
                             std::int64_t work);

/// A short number, one to two times `gap` above `value`, or for a negative `gap` below it.
Rational level_beside(double value, double gap);

}  // namespace proviso::proof
