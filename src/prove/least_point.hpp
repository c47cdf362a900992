#pragma once

#include <optional>

#include "prove/search/search.hpp"

namespace proviso::proof {

struct LeastPoint {
  Assignment point;
  /// Encloses the least value.
  Interval value;
  /// Whether the value at another point was too close to tell which is lower.
  bool has_rival = false;
};

/// Where the goal's claim is least, if its region is a finite set of integer points, by branch and
/// bound. It succeeds on up to 5,000 points, and often on many more.
std::optional<LeastPoint> least_point(Search& search, const Goal& goal);

}  // namespace proviso::proof
