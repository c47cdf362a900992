#pragma once

#include <optional>

#include "expr/expr.hpp"

namespace proviso::optimize {

/// A short closed form that agrees with `value` to about 12 digits: a fraction, a root of a
/// quadratic with small coefficients, or a fraction of pi. It is a guess, for exact arithmetic to
/// confirm.
std::optional<Expr> recognised_form(const Rational& value);

}  // namespace proviso::optimize
