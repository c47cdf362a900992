#pragma once

#include <optional>

#include "prove/search/search.hpp"

namespace proviso::proof {

struct LinearInfimum {
  /// Nothing stands for minus infinity.
  std::optional<Rational> value;
  /// Where it is attained or approached.
  Assignment at;
  bool attained = false;
};

/// The infimum of the claim's expression over the goal's region. Nothing if the goal is not linear
/// with cases, if the region is empty, or if this runs out of its own work.
std::optional<LinearInfimum> linear_infimum(Search& search, const Goal& goal);

}  // namespace proviso::proof
