#pragma once

// What the records of `sum` and `prod` share.

#include <span>

#include "expr/enclosure.hpp"
#include "expr/expr.hpp"

namespace proviso::summation {

/// Encloses a sum or a product: the first terms one by one, and the others by an expansion.
Enclosure enclose_terms(const Expr& node, std::span<const Enclosure> variables, Precision bits);

/// The formula that a term has no value, or that a series is too large to converge absolutely.
Expr lacks_terms(const Expr& node);

}  // namespace proviso::summation
