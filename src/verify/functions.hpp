#pragma once

// All that the checker knows of a function is its row in functions.cpp. What a row leaves out, no
// rule can use. A function of one operand gets it as both `a` and `b`.

#include "verify/goal.hpp"
#include "verify/interval.hpp"

namespace proviso::verify {

/// The derivative of an operand; nothing if that does not depend on the variable.
using Slope = std::optional<Expr>;
inline Expr plus(Slope p, Slope q) { return p && q ? *p + *q : p ? *p : q.value(); }
inline Expr minus(Slope p, Slope q) { return p && q ? *p - *q : p ? *p : -q.value(); }
inline Slope by(Expr factor, Slope slope) { return slope ? factor * *slope : slope; }

/// left = right, and both have a value, wherever a and b have one and the conditions are true.
struct Law {
  std::string_view name;
  Expr left;
  Expr right;
  std::vector<Fact> conditions{};
};

struct Function {
  std::string_view name;
  std::size_t arity = 1;
  /// Whether a statement may give it any longer list of arguments too.
  bool is_associative = false;
  /// If set, a call is this expression, and the rest is not used.
  Expr (*definition)(Expr a, Expr b) = nullptr;
  /// Where a and b have a value, it has one exactly if this is true.
  Fact (*domain)(Expr a, Expr b) = nullptr;
  /// Whether that says just that a and b are integers, and a >= 0. Its values are integers too.
  bool is_counting = false;
  Interval (*enclose)(const Interval& a, const Interval& b) = nullptr;
  Signs (*signs)(Signs a, Signs b) = nullptr;
  std::optional<Expr> (*exact)(const Rational& a, const Rational& b) = nullptr;
  /// It is continuous on the part of its domain where this is true.
  Fact (*continuous_where)(Expr a, Expr b) = nullptr;
  /// Where this has a value, it is the derivative of the call `e`.
  Expr (*derivative)(Expr e, Slope da, Slope db) = nullptr;
  /// -1 if it rounds down to an integer, and 1 if up.
  int rounding = 0;
  /// A gap, its value where that is >= 0, and its value elsewhere: an operand or its negative.
  std::array<Expr, 3> (*branches)(Expr a, Expr b) = nullptr;
  std::vector<Law> (*laws)(Expr a, Expr b) = nullptr;
};

std::span<const Function> functions();

}  // namespace proviso::verify
