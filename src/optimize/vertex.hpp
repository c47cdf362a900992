#pragma once

#include <vector>

#include "optimize/model.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// A point at which a claim fails.
struct Failure {
  const Claim& claim;
  /// The values of its variables, in order.
  Guess values;
  /// The unknowns, and their values.
  Substitution unknowns;
};

/// Formulas about the unknowns that are true wherever the claim holds within `ranges`, and that
/// should be false at and around the failure's unknowns. There may be none.
///
/// Where facts that depend on the unknowns are tight, a fixed counterexample refutes next to
/// nothing, as the least change takes it out of the range. So a linear program moves it to the
/// worst vertex of its case, and the facts that fix that vertex are solved with the unknowns as
/// symbols. Each formula says that this moving point is no counterexample.
std::vector<Expr> vertex_cuts(const Failure& failure, const Sides& ranges, Budget& budget);

}  // namespace proviso::optimize
