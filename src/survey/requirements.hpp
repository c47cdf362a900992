#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "expr/evaluate.hpp"
#include "prove/decide.hpp"
#include "survey/extent.hpp"

namespace proviso::survey {

/// The sides of a rectangle of the plane.
using Cell = std::array<Interval, 2>;

enum class Truth { everywhere, nowhere, unsettled };

/// A comparison in the two axes alone.
class CellTest {
 public:
  CellTest(const Comparison& comparison, const std::vector<std::string>& axes);

  /// Where it has no value, a comparison is not true.
  [[nodiscard]] Truth on(const Cell& cell) const { return truth(enclose(cell), wanted_); }
  /// The same for "the margin is at least 0", which tells the sides of its boundary apart.
  [[nodiscard]] Truth side(const Cell& cell) const {
    return truth(enclose(cell), Signs::nonnegative);
  }
  [[nodiscard]] Enclosure margin(const Cell& cell) const;

 private:
  static Truth truth(const Enclosure& margin, Signs wanted);
  [[nodiscard]] Enclosure enclose(const Cell& cell) const;

  Signs wanted_;
  Evaluator margin_;
  std::optional<Evaluator> gradient_;
};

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
