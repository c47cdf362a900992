#pragma once

#include "export/coq/terms.hpp"
#include "kernel/rules.hpp"

namespace proviso::coq {

/// `ln product`, whose value is proof::logarithm_of(product). The bases must evidently be positive.
Term logarithm_term(const Context& context, const Expr& product);

/// The node of rule Expand, whose value is what the rule puts for it.
Term expanded_logarithm(const Context& context, const proof::Expand& rule);

}  // namespace proviso::coq
