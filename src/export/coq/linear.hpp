#pragma once

// The rules of linear arithmetic (kernel/linear.hpp).

#include "export/coq/terms.hpp"
#include "kernel/rules.hpp"

namespace proviso::coq {

/// Proves 0 < e \/ e < 0, from the fact that e is not 0.
std::string either_side_proof(const Context& context, const Fact& nonzero);

/// Proves that the facts of one of pieces_of(node) are all true.
std::string pieces_proof(const Context& context, const Expr& node);

/// Proves False. The rule's parts must be known.
std::string contradiction_proof(Context& context, const proof::Goal& goal,
                                const proof::Linear& rule);

}  // namespace proviso::coq
