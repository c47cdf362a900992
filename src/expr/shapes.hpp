#pragma once

// The formulas in `forall` and `exists` for which other binders stand. The checker's
// verify/binders/quantifiers.cpp builds the same.

#include "expr/claim.hpp"

namespace proviso {

/// exists(x in R, forall(y in R from x on, F(y))).
Expr from_some_point(const Variable& range, const Expr& body);
/// forall(x in R, forall(y in R from x on, e(y) - e(x) >= 0)). Over integers, y is x + 1.
Expr never_falls(const Variable& range, const Expr& body);
/// For all x <= y <= z in R: (z - y) e(x) + (y - x) e(z) - (z - x) e(y) >= 0. Over integers,
/// they are neighbours.
Expr below_its_chords(const Variable& range, const Expr& body);

/// The formula that is true exactly where this forall or exists is neither true nor false.
Expr lacks_truth(const Expr& quantifier);

}  // namespace proviso
