#pragma once

// Formulas, in Kleene's logic: one without a value is neither true nor false.

#include "verify/goal.hpp"

namespace proviso::verify {

/// Whether it is a comparison, `and`, `or`, or the number 0 or 1.
bool is_formula(Expr e);
/// True where the fact is, and false where its expression has a value of another sign.
Expr truth_of(Fact fact);
Expr negation(Expr formula);
/// The formula that is true exactly where `fact` is, if the fact says that one is true or false.
std::optional<Expr> formula_in(Fact fact);
/// The distinct formulas that `connective` joins in `formula`, from left to right.
std::vector<Expr> joined_in(Expr formula, Op connective);

/// For `apply`: drops parts that are numbers, and reads a part that is no formula as "is positive".
std::optional<Expr> fold_logic(const Operation& op, Expr a, Expr b, Expr c);

/// The ways in which e's own operation can lack a value. In each, all the facts are true.
std::vector<std::vector<Fact>> gaps_of(Expr e);
/// Whether its form alone shows that `e` always has a value.
bool is_total(Expr e);
/// The same for its own operation, given that its parts have values.
bool is_total_operation(Expr e);
/// A formula that is true only where `e` has no value.
Expr lacks_value(Expr e);

}  // namespace proviso::verify
