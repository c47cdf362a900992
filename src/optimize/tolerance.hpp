#pragma once

#include <algorithm>
#include <optional>

#include "number/rational.hpp"

namespace proviso::optimize {

/// How wide an enclosure of the optimum may be.
struct Tolerance {
  /// As a share of the least magnitude inside.
  Rational relative;
  /// For an enclosure that holds 0, which has no significant digit.
  Rational absolute;

  static bool holds_zero(const Rational& lower, const Rational& upper) {
    return lower.sign() <= 0 && upper.sign() >= 0;
  }
  [[nodiscard]] Rational width_for(const Rational& lower, const Rational& upper) const {
    return holds_zero(lower, upper) ? absolute : relative * std::min(abs(lower), abs(upper));
  }
  /// A missing end is infinite.
  [[nodiscard]] bool is_met(const std::optional<Rational>& lower,
                            const std::optional<Rational>& upper) const {
    return lower && upper && (*upper <= *lower || *upper - *lower <= width_for(*lower, *upper));
  }
};

}  // namespace proviso::optimize
