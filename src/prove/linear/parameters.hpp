#pragma once

// The few variables that make a system nonlinear: once they have values, the rest is linear.

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "prove/search/search.hpp"

namespace proviso::proof::arithmetic {

struct Parameters {
  std::set<std::string> names;
  /// For each integer that was replaced by a fraction of the way between its limits, in order.
  std::vector<Between> integers{};

  /// Whether they are all the variables that it has.
  [[nodiscard]] bool fix(const Expr& expr) const;
};

/// Nothing if the goal is linear already, or has a binder. May throw TooLarge.
std::optional<Parameters> parameters_of(Search& search, const Goal& goal);

/// Makes the parameters range over a box, as far as the facts about them alone allow: a limit that
/// is a number narrows a range, an equation removes a parameter, and limits that move, as in
/// 1 <= k <= m, turn it into a fraction. The rest is left to `then`.
Outcome on_box_of_parameters(Search& search, const Goal& goal, const Parameters& parameters,
                             const std::function<Outcome(const Goal&, const Parameters&)>& then);

}  // namespace proviso::proof::arithmetic
