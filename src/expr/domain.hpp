#pragma once

// Where expressions have no value.

#include <vector>

#include "expr/fact.hpp"

namespace proviso {

/// The ways in which a node's own operation can lack a value although its parts have one. In each
/// way, all the facts are true. Ways that numbers rule out are left out.
std::vector<std::vector<Fact>> gaps_of(const Expr& node);

/// Whether the form of `expr` alone shows that it has a value for all values of its variables.
bool is_total(const Expr& expr);

/// A formula that is true only where `expr` has no value; without binders, exactly there.
Expr lacks_value(const Expr& expr);

}  // namespace proviso
