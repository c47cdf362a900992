#pragma once

#include <span>

#include "language/bind.hpp"
#include "prove/decide.hpp"

namespace proviso {

/// Throws InputError for a recursive function that is not shown to end at the arguments that the
/// conditions, the other names and `expressions` give it. No verdict rests on this.
void require_recursions_end(const BoundSystem& bound, const ProveOptions& options = {},
                            std::span<const Expr> expressions = {});

}  // namespace proviso
