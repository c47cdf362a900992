#pragma once

#include <vector>

#include "expr/claim.hpp"

namespace proviso::audit::steps {

/// A claim at some distinct points of its range. It only steers: the provers give each verdict.
struct Survey {
  /// The points that seem to be in the range.
  int points = 0;
  /// Those of them at which the links seem true, and those at which one has no value.
  int trues = 0;
  int gaps = 0;
  /// Those at which a link is false, the roundest first.
  std::vector<Substitution> counterexamples{};
};

enum class Until { first_point, first_counterexample, end };

/// The points depend on the claim alone.
Survey survey_of(const Claim& claim, Until until);

}  // namespace proviso::audit::steps
