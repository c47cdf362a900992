#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "expr/expr.hpp"
#include "scheduling/schedule/real.hpp"

namespace proviso::schedule {

/// A user's expression in `start` and `size` for the length of a lock.
class LockRule {
 public:
  /// Throws InputError for any other variable.
  explicit LockRule(const Expr& rule);

  /// Carries ε through by the chain rule; a corner of min, max or abs is taken on ε's side.
  /// Throws InputError where the rule has no value or no finite slope, or is negative.
  [[nodiscard]] Time length(const Time& start, const Time& size) const;

  /// In floating point, for heuristics. May be anything where length() would throw.
  [[nodiscard]] double approximate_length(double start, double size) const;

 private:
  struct Step {
    Operation op = Op::number;
    /// Indices of earlier steps. Steps 0 and 1 are the start and the size.
    std::array<std::size_t, 2> operands{};
    Real constant;
    double approximate_constant = 0;
  };

  std::vector<Step> steps_;
  std::size_t result_ = 0;
};

}  // namespace proviso::schedule
