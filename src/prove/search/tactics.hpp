#pragma once

// Short sequences of rules that many methods use.

#include <span>

#include "prove/search/search.hpp"

namespace proviso::proof {

/// Proves each of `lemmas` apart, and leaves the goal given all of them to `then`.
Outcome given_lemmas(Search& search, const Goal& goal, std::span<const Fact> lemmas,
                     const Search::Tactic& then);

/// Makes the changes in order, and solves what is left.
Outcome by_changes(Search& search, const Goal& goal, std::span<const Change> changes);

/// Rule Bound, and nothing else.
Search::Tactic by_bound(Search& search);

/// Makes `expr` a new variable, drops the facts, and leaves the rest to `then`.
Outcome by_naming_alone(Search& search, const Goal& goal, const Expr& expr, const Side& side,
                        const Search::Tactic& then = {});

}  // namespace proviso::proof
