#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "expr/tape.hpp"
#include "scheduling/schedule/real.hpp"

namespace proviso::schedule {

/// A user's expression in `start` and `size` for the length of a lock.
class LockRule {
 public:
  /// Throws InputError for any other variable, and for a binder over these two.
  explicit LockRule(const Expr& rule);

  /// Carries ε through by the chain rule; a corner or a test is taken on ε's side.
  /// Throws InputError where the rule has no value or no finite slope, or is negative.
  [[nodiscard]] Time length(const Time& start, const Time& size) const;

  /// In floating point, for heuristics. May be anything where length() would throw.
  [[nodiscard]] double approximate_length(double start, double size) const;

 private:
  class Run;

  /// The rule, with an `if` for each corner.
  Expr rule_;
  /// The rule, and the partial derivatives of each call in it.
  Tape tape_;
  /// By the place of a call, those of its derivatives by its first and its last operand.
  std::vector<std::array<std::optional<std::size_t>, 2>> partials_;
  /// By place, the constants.
  std::vector<std::optional<Real>> constants_;
  std::vector<double> approximate_constants_;
  std::size_t result_;
  Tape::Plan plan_;
};

}  // namespace proviso::schedule
