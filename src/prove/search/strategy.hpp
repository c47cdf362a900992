#pragma once

// Takes a goal through the stages of the table of methods.

#include "prove/search/search.hpp"

namespace proviso::proof {

/// Any goal: Stage::leaf.
Proof by_one_leaf(Search& search, const Goal& goal);

/// Stage::reducing, and no other search.
Search::Tactic by_reductions(Search& search);

/// Any goal: all stages but the first.
Outcome by_any_method(Search& search, const Goal& goal);

}  // namespace proviso::proof
