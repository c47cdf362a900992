#pragma once

// The methods, one file each. A method that does not apply returns an Outcome that is not settled.
// Unless stated, it may assume that the claim evidently has a value and wants >, >=, = or !=.

#include <initializer_list>

#include "prove/search/search.hpp"

namespace proviso::proof {

using Method = Outcome (*)(Search&, const Goal&);

/// Any goal: picks among the methods below, cheapest first. (strategy.cpp)
Outcome by_any_method(Search& search, const Goal& goal);

/// Any goal: evaluation or signs of coefficients, at once. (strategy.cpp)
Proof by_one_leaf(Search& search, const Goal& goal);

/// The first outcome that is settled, giving each method part of the work that is left.
Outcome first_of(Search& search, const Goal& goal, std::initializer_list<Method> methods);

/// Any claim without variables: raises the precision up to `limit`. (constants.cpp)
Outcome by_precision(Search& search, const Goal& goal, Precision limit);

/// Any goal: shows that each division, logarithm and power has a value. (definedness.cpp)
Outcome by_obligations(Search& search, const Goal& goal);

/// Any goal: branch and bound on at most `max_boxes` boxes. (subdivision.cpp)
Outcome by_subdivision(Search& search, const Goal& goal, std::int64_t max_boxes);

/// Any goal: numerator and denominator each have coefficients of one sign. (factors.cpp)
Outcome by_clearing_denominators(Search& search, const Goal& goal);
/// Cancels, factors, and finds the sign of each factor. (factors.cpp)
Outcome by_factors(Search& search, const Goal& goal);

/// The claim is a multiple of a fact. (assumptions.cpp)
Outcome by_matching_fact(Search& search, const Goal& goal);
/// The claim is a multiple of a fact plus something simpler. (assumptions.cpp)
Outcome by_multiplier(Search& search, const Goal& goal);
/// The claim holds without the facts, or they contradict each other. (assumptions.cpp)
Outcome by_dropping_facts(Search& search, const Goal& goal);

/// Moves a fact into the box, or drops it, with no loss. Nothing if none can be. (narrowing.cpp)
std::optional<Outcome> by_narrowing(Search& search, const Goal& goal);
/// Changes variables so that the region becomes a box. (elimination.cpp)
Outcome by_elimination(Search& search, const Goal& goal);

/// As by_elimination, for this variable. (elimination.cpp)
Outcome by_eliminating(Search& search, const Goal& goal, const std::string& variable);

/// Cases for abs, min and max; bounds, residues or cases for floor and ceil. (corners.cpp)
Outcome by_corners(Search& search, const Goal& goal);

/// The goal after the laws of roots, logarithms and powers, solved by `then`; nothing if no law
/// makes the claim simpler. (laws.cpp)
std::optional<Outcome> by_laws(Search& search, const Goal& goal, const Search::Tactic& then);

/// The claim is larger - smaller = 0, for two products of powers. (laws.cpp)
Search::Tactic equal_logarithms(Search& search, const Expr& larger, const Expr& smaller);

/// Completed squares, and one variable's coefficients. (polynomials.cpp)
Outcome by_polynomial_structure(Search& search, const Goal& goal);

/// Removes a root by a change of variable or by raising both sides to a power. (radicals.cpp)
Outcome by_removing_roots(Search& search, const Goal& goal);

/// Takes logarithms of two products of powers. (logarithms.cpp)
Outcome by_logarithms(Search& search, const Goal& goal);

/// The claim, or the claim over a function's coefficient, moves away from 0 as `variable` leaves an
/// end. (monotonicity.cpp)
Outcome by_monotonicity(Search& search, const Goal& goal, const std::string& variable);

/// Expands each function about `centre`, with a remainder. (series.cpp)
Outcome by_series(Search& search, const Goal& goal, const Assignment& centre);

/// Treats the ends at which the claim is tight, singular or infinite apart from the rest.
/// (ends.cpp)
Outcome by_ends(Search& search, const Goal& goal);

/// Compares two variables, which resolves a zero that touches at a corner or at infinity.
/// (diagonals.cpp)
Outcome by_diagonals(Search& search, const Goal& goal);

/// Cuts through the zeros that touch inside the box, so that they come to lie on faces. `stuck` is
/// where subdivision stopped. (touching.cpp)
Outcome by_touching_zeros(Search& search, const Goal& goal, const std::optional<Box>& stuck);

}  // namespace proviso::proof
