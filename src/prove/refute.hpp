#pragma once

#include <optional>

#include "kernel/evidence.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// Proves that `goal` is wrong at `location`, if it is and that can be shown.
/// The refutation's goal index is left 0. `shortcut` is tried first on each goal of the proof.
std::optional<Evidence> confirm(Search& search, const Goal& goal, const Location& location,
                                const Search::Tactic& shortcut = {});
std::optional<Evidence> confirm(Search& search, const Goal& goal, const Assignment& point);

/// Looks for the counterexamples that samples and subdivision miss: at the bottom of a valley, and
/// at the irrational zeros of the claim's parts. `stuck` is where subdivision stopped.
std::optional<Evidence> hunt(Search& search, const Goal& goal, const std::optional<Box>& stuck);

}  // namespace proviso::proof
