#pragma once

// Short sequences of rules that many methods use.

#include <span>

#include "prove/search/search.hpp"

namespace proviso::proof {

/// Proves each of `lemmas` apart, and leaves the goal given all of them to `then`.
Outcome given_lemmas(Search& search, const Goal& goal, std::span<const Fact> lemmas,
                     const Search::Tactic& then);

/// Leaves the goal to `then`, once it is evident that `expr` has a value.
Outcome given_value(Search& search, const Goal& goal, const Expr& expr, const Search::Tactic& then);

/// The claim has the sign of its numerator, or the opposite one. That is left to `then`.
/// Not settled if there is no denominator, or if a factor of it seems to change sign.
Outcome by_numerator(Search& search, const Goal& goal, const Search::Tactic& then);

/// Makes a change that `justification` shows to follow from the fact at `index`, and drops that.
/// The ends of the changed variable's range stay behind as facts.
Outcome by_equality(Search& search, const Goal& goal, std::size_t index, const Change& change,
                    const Search::Tactic& justification);

/// Makes the changes in order, and solves what is left.
Outcome by_changes(Search& search, const Goal& goal, std::span<const Change> changes);

/// Rule Bound, and nothing else.
Search::Tactic by_bound(Search& search);

/// Makes `expr` a new variable, drops the facts, and leaves the rest to `then`.
Outcome by_naming_alone(Search& search, const Goal& goal, const Expr& expr, const Side& side,
                        const Search::Tactic& then = {});

}  // namespace proviso::proof
