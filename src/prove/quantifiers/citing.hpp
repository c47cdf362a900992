#pragma once

// The principles of quantifiers as tactics.

#include <span>

#include "expr/binder.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof {

bool is_quantifier(const Expr& node);
/// Whether a quantifier stands in it, outside all other binders.
bool has_quantifier(const Expr& expr);
/// Whether the claim has one, or a fact that narrows the region.
bool is_quantified(const Goal& goal);
/// Whether the fact says that a quantifier of this kind is true.
bool asserts(const Fact& fact, const Binder& quantifier);

/// Distinct names that the goal does not use.
std::vector<std::string> new_names(const Goal& goal, std::size_t count);
/// The formula that `value` is inside the ends of `range`.
Expr within_ends(const Expr& value, const Variable& range);

/// Drops the facts for which `drop` is true, if there are any, and leaves the rest to `then`.
/// Here and below, an empty tactic means any method.
Outcome without_facts(Search& search, const Goal& goal,
                      const std::function<bool(const Fact&)>& drop,
                      const Search::Tactic& then = {});
/// Any method, without the facts that have quantifiers.
Search::Tactic plainly(Search& search);

/// The claim is a forall. Its body, for a variable of this name, is left to `then`.
Outcome by_generalising(Search& search, const Goal& goal, const std::string& name,
                        const Search::Tactic& then = {});
/// The claim is an exists. Its body at `term` is left to `then`.
Outcome by_witness(Search& search, const Goal& goal, const Expr& term,
                   const Search::Tactic& then = {});
/// The forall `all` is a fact. Adds its body at the first term; if there are more, that is a forall
/// too, and so on.
Outcome given_instance(Search& search, const Goal& goal, const Expr& all,
                       std::span<const Expr> terms, const Search::Tactic& then);

/// The goal with the foralls at the head of its claim, and the exists among its facts, made
/// variables. Its counterexamples are the goal's too. Nothing if a range is empty.
std::optional<Goal> with_quantifiers_opened(Goal goal);

}  // namespace proviso::proof
