#pragma once

#include "expr/evaluate.hpp"

namespace proviso {

/// The enclosure of `node` from those of its first and last operand (the same, if it has one).
/// `guard` holds the signs of guard_of(node), if it has one.
Enclosure enclose_step(const Expr& node, const Enclosure& a, const Enclosure& b,
                       Signs guard = Signs::any);

}  // namespace proviso
