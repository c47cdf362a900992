#pragma once

// What the methods for integrals, roots and extrema share.

#include <initializer_list>
#include <optional>
#include <vector>

#include "expr/binder.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

using BinderKinds = std::initializer_list<const Binder*>;

/// The binders of these kinds that the claim and the facts need, those of the claim first.
std::vector<Expr> binders_in(const Goal& goal, BinderKinds kinds);

/// A method for one kind of binder: shows that one has a value, and removes one that has.
struct BinderTactics {
  Outcome (*by_value)(Search& search, const Goal& goal, const Expr& node);
  Outcome (*by_removing)(Search& search, const Goal& goal, const Expr& node);
};
/// Tries enclosures first, and then these tactics on the goal's binders of these kinds.
std::optional<Outcome> by_binder_tactics(Search& search, const Goal& goal, BinderKinds kinds,
                                         const BinderTactics& tactics);

/// Applies `rule`, whose last conclusion is that something minus `node` is 0, and solves the goal
/// with that in place of `node`.
Outcome by_equal_term(Search& search, const Goal& goal, const Cite& rule, const Expr& node);
/// Applies `rule`, and solves the goal with a new variable in place of `node`.
Outcome by_bounded_term(Search& search, const Goal& goal, const Cite& rule, const Expr& node);

/// How an inequality or equation depends on `node`.
struct Dependence {
  /// `positive` if larger values seem to make the claim truer, `negative` if smaller ones do.
  Signs helps = Signs::any;
  /// The value at which the claim's expression is 0, if it is linear in the node.
  std::optional<Expr> tie{};
};
Dependence dependence_on(Search& search, const Goal& goal, const Expr& node);

/// Whether no sample of the region shows `fact` to be false.
bool seems_true(Search& search, const Goal& goal, const Fact& fact);
/// The same for the fact that `value` is in the range of the binder `node`.
bool seems_in_range(Search& search, const Goal& goal, const Expr& value, const Expr& node);
/// A point well inside the range of a binder, if it has an inside.
Expr middle_of(const Expr& node);

/// Closed forms that may be zeros of `expr`, those of waves at plain angles too.
std::vector<Expr> plain_zeros(const Expr& expr, const std::string& variable);

}  // namespace proviso::proof
