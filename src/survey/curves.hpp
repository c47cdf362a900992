#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prove/decide.hpp"
#include "survey/extent.hpp"

namespace proviso::survey {

struct CurvePoint {
  Rational x;
  Rational y;
};

/// Values for drawing. They prove nothing about the points between them.
struct Curve {
  /// A condition's id, or else the formula.
  std::string id{};
  std::optional<syntax::Node> formula{};
  /// A new piece starts after a place without a value.
  std::vector<std::vector<CurvePoint>> pieces{};
};

struct Curves {
  std::string name;
  Extent x;
  std::vector<Curve> curves{};
  /// False if the deadline cut the work short.
  bool complete = true;
};

/// The margin of each inequality that depends on x: at each x, the least over the other variables.
/// Throws InputError.
Curves margin_curves(const AxisNames& names, const AxisRequest& x, const ProveOptions& options);

/// Each formula against x. It may use the names of any one section. Throws InputError.
Curves formula_curves(const AxisNames& names, const AxisRequest& x,
                      const std::vector<std::string>& formulas, const Deadline& deadline);

}  // namespace proviso::survey
