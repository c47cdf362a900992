#pragma once

#include <optional>
#include <string>

#include "expr/expr.hpp"

namespace proviso::proof {

/// Proposes a function whose derivative in `variable` is `integrand`; other variables are
/// constants. It says nothing of where that has a value: the result for x^s divides by s + 1.
/// Each logarithm that it brings in has a positive operand at the point `inside`, in which a
/// variable that is left out is large.
std::optional<Expr> antiderivative(const Expr& integrand, const std::string& variable,
                                   const Substitution& inside = {});

}  // namespace proviso::proof
