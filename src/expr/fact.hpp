#pragma once

#include "expr/expr.hpp"

namespace proviso {

/// `expr` has a value, and its sign is among `signs`.
struct Fact {
  Expr expr;
  Signs signs = Signs::any;

  friend bool operator==(const Fact&, const Fact&) = default;
};

/// True where `fact.expr` has a value and `fact` is not true.
inline Fact denied(const Fact& fact) { return {fact.expr, ~fact.signs}; }

}  // namespace proviso
