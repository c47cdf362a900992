#pragma once

// Rewritings by the laws of logarithms and powers, worked out but not yet proved.

#include "expr/algebra.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// coefficient * part.
struct Summand {
  Rational coefficient{};
  Expr part{};
};

/// The terms of `exponent`, each over its denominator; one term if that is a sum.
std::vector<Summand> summands_of(Algebra& algebra, const Expr& exponent);

/// Each logarithm in `exprs` as a sum over irreducible factors and coprime integers, outermost
/// first. Those with a factor of unknown sign, or with nothing to split, are left out.
std::vector<Expand> expanded_logarithms(Search& search, const Goal& goal,
                                        std::span<const Expr> exprs);

/// `expr` after the expansions.
Expr with_expansions(Expr expr, const std::vector<Expand>& expansions);

/// Each exponential in the claim as a product of integer powers of a few common ones, outermost
/// first: exp(2x + y) becomes exp(x)^2 exp(y).
Substitution over_common_exponentials(Search& search, const Goal& goal);

/// Whether the node is exp(a), or a power that Algebra does not take apart.
bool is_exponential(const Expr& node);

/// Whether the node is a^(p/q) with q > 1, which Algebra writes with the atom a^(1/q).
bool is_root(const Expr& node);

/// Whether the node is other than a number, a variable or an operation of a ratio or of min and
/// max.
bool is_function(const Expr& node);

/// One function of a variable outweighs any number of constant ones that a claim is likely to have.
inline constexpr int varying_function_weight = 100;

/// Counts the functions that are left after cancelling; those with variables count most.
int function_weight(const Expr& expr);

}  // namespace proviso::proof
