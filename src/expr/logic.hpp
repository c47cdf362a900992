#pragma once

// A formula is an expression whose value is 1 where it is true and 0 where it is false. Where it
// has no value it is neither (Kleene's logic): `or` is true where either part is, and `and` false
// where either part is. So Fact{formula, Signs::positive} says that the formula is true.
// There is no node for `not`: a negation is carried down to the comparisons.

#include <span>
#include <vector>

#include "expr/claim.hpp"
#include "expr/enclosure.hpp"
#include "expr/fact.hpp"

namespace proviso {

/// Whether it is a comparison, a connective, a quantifier, or the number 0 or 1.
bool is_formula(const Expr& expr);
/// A formula as it is; for anything else, the formula that it is positive.
Expr as_formula(const Expr& expr);

/// True where the fact is, and false where its expression has a value of another sign.
Expr truth_of(const Fact& fact);
Expr truth_of(const Comparison& comparison);
/// True and false for no formula at all.
Expr all_of(std::span<const Expr> formulas);
Expr any_of(std::span<const Expr> formulas);
Expr negation(const Expr& formula);
/// not a, or b.
Expr implication(const Expr& a, const Expr& b);
/// (a => b) and (b => a).
Expr equivalence(const Expr& a, const Expr& b);
/// `then` where `test` is true and `otherwise` where it is false; the other needs no value.
Expr choice(const Expr& test, const Expr& then, const Expr& otherwise);

/// The formula that is true exactly where `fact` is, if the fact says that a formula is true or
/// that it is false.
std::optional<Expr> formula_in(const Fact& fact);
/// Requires an Op::truth node.
Comparison comparison_in(const Expr& truth);

/// The distinct formulas, none of them an `or`, of which `formula` is the disjunction.
std::vector<Expr> alternatives_of(const Expr& formula);
/// The distinct facts that are all true exactly where `formula` is. A comparison gives its own
/// fact, and any other conjunct the fact that it is positive.
std::vector<Fact> conjuncts_of(const Expr& formula);

/// Encloses a comparison, `and`, `or` or `if` from its first, middle and last parts.
Enclosure enclose_logic(const Operation& operation, const Enclosure& first, const Enclosure& middle,
                        const Enclosure& last);

}  // namespace proviso
