#pragma once

#include "export/coq/terms.hpp"
#include "kernel/kernel.hpp"

namespace proviso::coq {

/// "(fun t => expr)", as a function of one of its variables.
std::string function_text(const Context& context, const Expr& expr, const std::string& variable);

/// Proves that `expr` is continuous in the variable, at the variable's own value. That it has a
/// value there must be evident.
std::string continuity_proof(const Context& context, const Expr& expr, const std::string& variable);

/// Proves that its derivative there is `slope`, which must evidently have a value.
std::string slope_proof(const Context& context, const Expr& expr, const std::string& variable,
                        const Expr& slope);

/// What rule Series puts for its node, and a proof that the node equals it. Introduces the rule's
/// new variable.
Term series_term(Context& context, proof::Kernel& kernel, const proof::Series& rule);

/// Proves the claim of a goal to which rule Taylor applies, and records it.
void prove_by_taylor(Context& context, proof::Kernel& kernel, const Fact& claim, int order);

}  // namespace proviso::coq
