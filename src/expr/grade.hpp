#pragma once

#include <optional>

#include "expr/fact.hpp"

namespace proviso {

/// How well a formula is met, as a number that searches and plots can follow: the least of its
/// comparisons' margins over `and`, and the greatest over `or`. An alternative counts as -1 where
/// it has no value.
struct Grade {
  /// True wherever the formula is. The formula is true wherever its expression is positive.
  Fact fact;
  /// Whether it is true nowhere else, as it may be at 0 if only some comparisons are strict.
  bool is_exact = false;
};

/// Nothing unless `fact` says that a formula without binders is true, or that it is false.
std::optional<Grade> grade_of(const Fact& fact);

}  // namespace proviso
