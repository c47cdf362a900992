#pragma once

#include <optional>
#include <span>

#include "expr/claim.hpp"
#include "prove/decision.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// Enough for any number that a report shows, unless it is very close to a tie.
inline constexpr Precision report_precision = 4096;

/// The value of an expression without variables; nothing if it is not known to have one.
std::optional<Quantity> quantity_of(const Expr& constant, Precision limit = report_precision);

/// Whether it carries a formula, as formula > 0, and compares no sides of the author's.
bool is_formula_link(const Comparison& link);

/// By how much an inequality is true. An `or` has the greatest margin of its parts, and an `and`
/// the least. Nothing for = and !=, and for a formula with one of those or with a quantifier.
std::optional<Expr> margin_expression(const Comparison& link);

/// Encloses the least value of the claim's inequalities, with a small fixed amount of work. `goals`
/// are goals_of(claim), and `decision` has its verdict and its witness.
std::optional<Margin> margin_of(Search& search, const Claim& claim, std::span<const Goal> goals,
                                const Decision& decision);

}  // namespace proviso::proof
