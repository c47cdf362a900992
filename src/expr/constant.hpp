#pragma once

#include <optional>

#include "expr/evaluate.hpp"
#include "expr/expr.hpp"

namespace proviso {

/// What could be found out about an expression without variables.
struct Value {
  Enclosure enclosure;
  /// The value, if it was shown to be rational.
  std::optional<Rational> exact;
  /// The innermost subexpression that has no value, or may have none.
  std::optional<Expr> culprit;
};

/// Raises the precision until the enclosure is good to `digits` significant digits, or `limit` is
/// reached. Algebraic numbers that are exactly 0 are recognised.
Value value_of(const Expr& constant, int digits = 17, Precision limit = max_precision);

/// The sign of an expression without variables: one sign if it could be settled (see is_known),
/// several if not, and Signs::none if the expression has no value.
Signs sign_of(const Expr& constant, Precision limit = max_precision);

}  // namespace proviso
