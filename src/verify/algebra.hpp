#pragma once

#include "verify/evaluate.hpp"

namespace proviso::verify {

/// Whether algebra shows that the two are equal wherever both have a value.
bool identical(Expr a, Expr b);

/// The signs that the claim can have in the region where it has a value, judged by its coefficients
/// once each variable is written in terms of some t >= 0.
Signs signs_by_coefficients(const Goal& goal, Evaluator& evaluator);

}  // namespace proviso::verify
