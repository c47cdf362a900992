#pragma once

// What one method offers to others. One that does not apply returns an Outcome that is not settled.
// Unless stated, it may assume that the claim evidently has a value and wants >, >=, = or !=.

#include <limits>
#include <vector>

#include "prove/search/strategy.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof {

/// Any claim without variables: raises the precision up to `limit`. (evaluation.cpp)
Outcome by_precision(Search& search, const Goal& goal, Precision limit);

/// A subdivision of at most this many boxes is a first look, and calls on no other method.
inline constexpr std::int64_t first_boxes = 24;

/// Any goal: branch and bound, going on from its last turn until it has seen `max_boxes` boxes.
/// Stopping there, or after `max_work`, does not count as running out. (subdivision.cpp)
Outcome by_subdivision(Search& search, const Goal& goal, std::int64_t max_boxes,
                       std::int64_t max_work = std::numeric_limits<std::int64_t>::max());

/// Any goal: numerator and denominator each have coefficients of one sign. (factors.cpp)
Outcome by_clearing_denominators(Search& search, const Goal& goal);
/// Cancels, factors, and finds the sign of each factor. (factors.cpp)
Outcome by_factors(Search& search, const Goal& goal);

/// The claim is a multiple of a fact. (assumptions.cpp)
Outcome by_matching_fact(Search& search, const Goal& goal);

/// Rewrites `variable` to run between the limits that the facts set. (elimination.cpp)
Outcome by_eliminating(Search& search, const Goal& goal, const std::string& variable);

/// The goal after the laws of roots, logarithms and powers, solved by `then`; nothing if no law
/// makes the claim simpler. (laws.cpp)
std::optional<Outcome> by_laws(Search& search, const Goal& goal, const Search::Tactic& then);

/// Takes logarithms of two products of powers. (logarithms.cpp)
Outcome by_logarithms(Search& search, const Goal& goal);

/// The claim, or the claim over a function's coefficient, moves away from 0 as `variable` leaves an
/// end. With `only_simpler`, the derivative must have fewer functions. (monotonicity.cpp)
Outcome by_monotonicity(Search& search, const Goal& goal, const std::string& variable,
                        bool only_simpler = false);

/// A claim that is concave in `variable` is least at an end. (monotonicity.cpp)
Outcome by_concavity(Search& search, const Goal& goal, const std::string& variable);

/// Next to this end of `variable`, one term outweighs all the negative ones. (dominance.cpp)
Outcome by_dominance(Search& search, const Goal& goal, const std::string& variable, Edge edge);

/// x = 1/t turns a tail into a neighbourhood of 0. Requires a positive lower end. (infinity.cpp)
Outcome by_inversion(Search& search, const Goal& goal, const Side& side,
                     const Search::Tactic& then = {});

/// Cuts where the claim is least in `variable`, so that it is monotone on each side. (touching.cpp)
Outcome by_critical_point(Search& search, const Goal& goal, const std::string& variable);

/// Expands each function about a finite end of `variable`, with a remainder. (series.cpp)
Outcome by_series(Search& search, const Goal& goal, const std::string& variable, Edge edge);

}  // namespace proviso::proof
