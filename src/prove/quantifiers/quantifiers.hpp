#pragma once

// The ways to prove and refute goals with quantifiers. docs/quantifiers.md describes them.

#include <optional>
#include <vector>

#include "expr/claim.hpp"
#include "prove/quantifiers/citing.hpp"
#include "prove/quantifiers/looks.hpp"

namespace proviso::proof {

/// Takes a connective or an `if` of the goal apart; nothing if it has none. (methods/logic.cpp)
std::optional<Outcome> by_logic(Search& search, const Goal& goal);

// shapes.cpp

/// A function that a formula says is increasing, or convex.
struct ClaimedShape {
  bool is_convex = false;
  Variable range;
  Expr function;
};
/// The variable gets this name.
std::optional<ClaimedShape> shape_in(const Expr& formula, const std::string& name);
/// The claim says that. The function's derivative shows it.
Outcome by_derivatives(Search& search, const Goal& goal, const ClaimedShape& shape);
/// The goal that the first or second derivative is not negative, if there is one.
std::optional<Goal> derivative_goal(Search& search, const Goal& goal, const ClaimedShape& shape);
/// Points that show a shape without free variables to be false, found through that goal.
std::optional<std::vector<Expr>> points_against(Search& search, const ClaimedShape& shape);

// examples.cpp

/// The claim is an exists.
Outcome by_example(Search& search, const Goal& goal);
/// Values for the leading variables of an exists without free variables that make it true.
std::optional<Location> example_of(Search& search, const Expr& some);
/// A point at which the goal is wrong, by any method.
std::optional<Location> wrong_point_of(Search& search, const Goal& goal);

// candidates.cpp

/// A few terms at which the body of the claim, an exists, looks true on all of the region.
std::vector<Expr> likely_witnesses(Search& search, const Goal& goal);

// thresholds.cpp

/// F(variable), if `formula` is eventually(x in R, F(x)).
std::optional<Expr> eventual_body(const Expr& formula, const Expr& variable);
/// The claim is that. A number is its threshold.
Outcome by_threshold(Search& search, const Goal& goal);
/// The claim is an exists, and leading terms show it near an end of its range.
Outcome by_leading_terms(Search& search, const Goal& goal);

// instances.cpp

/// Some facts are foralls. A few of their instances give the claim.
Outcome by_instances(Search& search, const Goal& goal);

// refuting.cpp

/// For a goal with quantifiers, which evaluation at a point does not decide.
std::optional<Evidence> hunt_with_quantifiers(Search& search, const Goal& goal);

}  // namespace proviso::proof
