#pragma once

// The rewriter. It finds the functions' named laws (expr/function.hpp) by the shape of their left
// sides, so a function that is given such a law is rewritten without an edit here.

#include <optional>
#include <span>
#include <vector>

#include "expr/function.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// A rule that leads to a rewritten goal, and how to prove its premise before that one.
struct Rewrite {
  Rule rule;
  Search::Tactic justification{};
};
using Rewrites = std::vector<Rewrite>;

/// Makes the rewrites in order, and leaves the last goal to `then`, or else to any method.
Outcome rewritten(Search& search, const Goal& goal, std::span<const Rewrite> rewrites,
                  const Search::Tactic& then = {});

/// A law on certain terms. One with a single term ignores `b`.
struct LawUse {
  const Law* law = nullptr;
  Expr a{};
  Expr b{};

  [[nodiscard]] Identity identity() const { return law->state(a, b); }
  /// Whether its conditions are evidently true.
  [[nodiscard]] bool is_evident(Search& search, const Goal& goal) const;
};

/// The variables in which the left sides of laws are looked up.
Expr first_term();
Expr second_term();
/// The law with this left side, or null.
const Law* law_with_left(const Expr& pattern);
/// The laws whose left side, on some terms, is `node` as it is written.
std::vector<LawUse> laws_matching(const Expr& node);

/// Proves that a claim is 0 which is `scale` times the law's right side less its left.
Search::Tactic by_law(Search& search, const LawUse& use, const Rational& scale = 1);
/// Puts the law's right side for `node`, which is identical to its left side.
Rewrite by_right_side(Search& search, const Expr& node, const LawUse& use);

/// Proves that larger - smaller is 0, for two products of powers.
Search::Tactic equal_logarithms(Search& search, const Expr& larger, const Expr& smaller);

// What the laws are used for, one file each.

/// The next rewrites that make the claim simpler, and lose nothing; none if there are no more.
Rewrites simplifications(Search& search, const Goal& goal);

/// Expands calls by their addition formulas, until all operands are independent.
Rewrites by_addition_formulas(Search& search, const Goal& goal);

/// Gathers a sum of logarithms, or of arctangents, into one call, and bounds its operand.
Outcome by_gathering(Search& search, const Goal& goal);
/// Whether a fact has an exponential, with which a gathered logarithm may be compared.
bool bounds_exponential(const Goal& goal);
/// Restates one call so that it can be gathered, or so that its operand becomes bounded.
Rewrites reductions_of_calls(Search& search, const Goal& goal);

}  // namespace proviso::proof
