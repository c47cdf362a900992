#pragma once

// The ways to prove and refute goals with recursive functions. docs/sums.md describes them.

#include <optional>
#include <span>
#include <vector>

#include "expr/recurrence.hpp"
#include "prove/quantifiers/citing.hpp"

namespace proviso::proof {

// calls.cpp

/// The calls in `roots` that stand outside all binders, each after those in its arguments.
std::vector<Expr> calls_in(std::span<const Expr> roots);
/// Whether a call stands anywhere in it.
bool has_recursion(const Expr& expr);
/// Whether the claim has one, or a fact that narrows the region.
bool is_recursive(const Goal& goal);

/// Puts its value for a call without variables; nothing if no call has an exact one.
std::optional<Outcome> by_exact_calls(Search& search, const Goal& goal);
/// Puts its body for each of these calls in the claim, and leaves the rest to `then`.
Outcome by_unfolding(Search& search, const Goal& goal, std::span<const Expr> calls,
                     const Search::Tactic& then);
/// Unfolds the claim's calls at numbers, again and again. Nothing if there is none.
std::optional<Outcome> by_unfolding_at_numbers(Search& search, const Goal& goal);
/// One case for each branch of each `if` around a call, which are left to `then`.
Outcome by_branches_around_calls(Search& search, const Goal& goal, const Search::Tactic& then);
/// Makes calls whose arguments seem equal the same expression.
Outcome with_calls_aligned(Search& search, const Goal& goal, const Search::Tactic& then);
/// Whether two calls of one function have the same arguments at the samples.
bool seem_same_call(Search& search, std::span<const Sample> samples, const Expr& a, const Expr& b);

// bounds.cpp

/// An expression that is `slope * atom + offset`, where neither has a call.
struct LinearIn {
  Expr slope;
  Expr offset;
  /// The value of the atom at which the expression is 0.
  [[nodiscard]] Expr root() const;
};
std::optional<LinearIn> linear_in(const Expr& expr, const Expr& atom);
/// The claim follows from what the facts say of its calls, whatever their function is.
Outcome by_facts_about_calls(Search& search, const Goal& goal);

// first_values.cpp

/// The least value of the goal's one variable at which it is wrong, among the first ones. A later
/// call goes on where this one stopped.
std::optional<Assignment> first_wrong_value(Search& search, const Goal& goal);
/// Evaluates at each point of a box of integers; nothing if there are too many.
std::optional<Outcome> by_each_point(Search& search, const Goal& goal);

// invariants.cpp

/// What is to be proved by induction on `variable`, from `start` on.
struct Invariant {
  std::string variable;
  Rational start;
  /// Up to here it is shown directly.
  Rational threshold;
  std::vector<Fact> facts;
};
/// The claim itself, or else something stronger, for which the step looks right.
const std::vector<Invariant>& likely_invariants(Search& search, const Goal& goal,
                                                const std::string& variable);

// induction.cpp

Outcome by_induction(Search& search, const Goal& goal, const Invariant& invariant);

}  // namespace proviso::proof
