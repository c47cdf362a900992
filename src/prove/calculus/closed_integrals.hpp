#pragma once

#include <optional>

#include "prove/search/search.hpp"

namespace proviso::proof {

/// An antiderivative of `body`, a function of the variable `name` on the range of the integral
/// `node`. Integrals inside the body are put in closed form first.
std::optional<Expr> antiderivative_on(Search& search, const Goal& goal, const Expr& node,
                                      const Expr& body, const std::string& name);

/// Solves the goal with the integral `node` in closed form, piece by piece if it has corners.
Outcome by_closed_integral(Search& search, const Goal& goal, const Expr& node);

}  // namespace proviso::proof
