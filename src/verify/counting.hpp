#pragma once

#include "verify/expr.hpp"
#include "verify/interval.hpp"

namespace proviso::verify {

/// Nothing outside the domain, or past the limits that docs/sums.md states.
std::optional<Expr> exact_factorial(const Rational& n, const Rational& unused);
std::optional<Expr> exact_binomial(const Rational& n, const Rational& k);

/// These hold the values at the integers of their operands, with n >= 0.
Interval factorials(const Interval& n, const Interval& unused);
Interval binomials(const Interval& n, const Interval& k);

/// Requires a finite end of at most 2^20 binary digits.
Integer integer_at(const Dyadic& end);

}  // namespace proviso::verify
