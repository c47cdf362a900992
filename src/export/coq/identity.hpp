#pragma once

#include "export/coq/terms.hpp"

namespace proviso::coq {

/// Proves a = b, for expressions that are equal as Algebra sees it. That their operations have
/// values must be evident.
std::string identity_proof(const Context& context, const Expr& a, const Expr& b);

/// `term` with `value` as its value, to which its own is identical.
Term with_value(const Context& context, const Term& term, const Expr& value);

/// A power with a negative number as its exponent, as 1 over a power.
Term inverse_power(const Context& context, const Expr& power);

}  // namespace proviso::coq
