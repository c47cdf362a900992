#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prove/decide.hpp"
#include "survey/cell_test.hpp"
#include "survey/extent.hpp"

namespace proviso::survey {

/// What a condition, or an assumption on the axes, demands of a point of the plane.
struct Requirement {
  /// The claim at one value of its other variables.
  struct Instance {
    /// That the value is in their range.
    std::vector<CellTest> guards;
    std::vector<CellTest> links;
  };

  /// Empty for an assumption.
  std::string id;
  /// The axes are not among its variables.
  Claim claim;
  std::vector<Instance> instances{};
  /// Whether the instances are all that there are, and have no guards.
  bool exhaustive = true;
  /// Set if it does not depend on the axes, and does not hold.
  std::optional<Verdict> constant{};
};

/// The requirements of a system whose free names are `axes`, but for those that are proved to hold
/// whatever the axes are.
std::vector<Requirement> requirements_of(const BoundSystem& free,
                                         const std::vector<std::string>& axes,
                                         const ProveOptions& options);

}  // namespace proviso::survey
