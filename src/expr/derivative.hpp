#pragma once

#include <optional>
#include <string>

#include "expr/expr.hpp"

namespace proviso {

/// The partial derivative; nothing if a floor or ceil mentions the variable. Where both `expr` and
/// the result have a value along a segment, `expr` is differentiable there: at a corner of abs,
/// min or max, and at a root of 0, the result has none.
std::optional<Expr> derivative(const Expr& expr, const std::string& variable);

}  // namespace proviso
