#pragma once

// The methods, one file each. A method that does not apply returns an Outcome that is not settled.
// Unless stated, it may assume that the claim evidently has a value and wants >, >=, = or !=.

#include <limits>
#include <vector>

#include "prove/search/search.hpp"

namespace proviso::proof {

using Method = Outcome (*)(Search&, const Goal&);

/// Any goal: picks among the methods below, cheapest first. (strategy.cpp)
Outcome by_any_method(Search& search, const Goal& goal);

/// Any goal: evaluation or signs of coefficients, at once. (strategy.cpp)
Proof by_one_leaf(Search& search, const Goal& goal);

/// Search::any_of, for methods.
Outcome first_of(Search& search, const Goal& goal, const std::vector<Method>& methods);

/// Proves each of `lemmas` apart, and leaves the goal given all of them to `then`. (strategy.cpp)
Outcome given_lemmas(Search& search, const Goal& goal, std::span<const Fact> lemmas,
                     const Search::Tactic& then);

/// Makes the changes in order, and solves what is left. (strategy.cpp)
Outcome by_changes(Search& search, const Goal& goal, std::span<const Change> changes);

/// Rule Bound, and nothing else. (strategy.cpp)
Search::Tactic by_bound(Search& search);

/// The claim is 0 at this end of `variable`, and has the derivative 0. (monotonicity.cpp)
Search::Tactic flat_from(Search& search, const std::string& variable, Edge edge);

/// Makes `expr` a new variable, drops the facts, and leaves the rest to `then`. (strategy.cpp)
Outcome by_naming_alone(Search& search, const Goal& goal, const Expr& expr, const Side& side,
                        const Search::Tactic& then = {});

/// Any claim without variables: raises the precision up to `limit`. (constants.cpp)
Outcome by_precision(Search& search, const Goal& goal, Precision limit);

/// Any claim without variables: a moderate precision, or an identity. (constants.cpp)
Outcome by_evaluation(Search& search, const Goal& goal);

/// Any goal: shows that each division, logarithm and power has a value. (definedness.cpp)
Outcome by_obligations(Search& search, const Goal& goal);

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

/// Exponentiates a sum of logarithms, if that leaves a ratio of polynomials or meets other
/// exponentials. (exponentials.cpp)
Outcome by_exponentials(Search& search, const Goal& goal);

/// The claim, or the claim over a function's coefficient, moves away from 0 as `variable` leaves an
/// end. With `only_simpler`, the derivative must have fewer functions. (monotonicity.cpp)
Outcome by_monotonicity(Search& search, const Goal& goal, const std::string& variable,
                        bool only_simpler = false);

/// A claim that is concave in `variable` is least at an end. (monotonicity.cpp)
Outcome by_concavity(Search& search, const Goal& goal, const std::string& variable);

/// Next to this end of `variable`, one term outweighs all the negative ones. (dominance.cpp)
Outcome by_dominance(Search& search, const Goal& goal, const std::string& variable, Edge edge);

/// Any goal: rewrites the polynomials inside it about the middle of a box of many variables.
/// Nothing if that makes none much tighter. (centring.cpp)
std::optional<Outcome> by_centring(Search& search, const Goal& goal);

/// A claim that is clear of 0 at infinity becomes one on a bounded box, by x = 1/t. (infinity.cpp)
Outcome by_closing_tails(Search& search, const Goal& goal);

/// x = 1/t turns a tail into a neighbourhood of 0. Requires a positive lower end. (infinity.cpp)
Outcome by_inversion(Search& search, const Goal& goal, const Side& side,
                     const Search::Tactic& then = {});

/// Cuts where the claim is least in `variable`, so that it is monotone on each side. (touching.cpp)
Outcome by_critical_point(Search& search, const Goal& goal, const std::string& variable);

/// Cuts off an end that the facts seem to rule out, or next to which they seem not to be needed.
/// (assumptions.cpp)
Outcome by_empty_end(Search& search, const Goal& goal);

/// Drops a small positive constant, or parts a sum of terms in different variables. (summands.cpp)
Outcome by_summands(Search& search, const Goal& goal);

/// A homogeneous claim depends on the ratios of its variables alone. (scaling.cpp)
Outcome by_scaling(Search& search, const Goal& goal);

/// Sorts the variables of a polynomial on an orthant. (differences.cpp)
Outcome by_differences(Search& search, const Goal& goal);

/// Makes a variable of a function through which alone its variables enter. (composition.cpp)
Outcome by_naming_function(Search& search, const Goal& goal);
/// The claim is f(g) for one function f: bounds g instead. (composition.cpp)
Outcome by_peeling_function(Search& search, const Goal& goal);

/// Puts log(t) for a variable whose exponential is inside a logarithm. (composition.cpp)
Outcome by_exponential_variable(Search& search, const Goal& goal);

/// Writes sines and cosines with one angle, and then as a point on a circle. (waves.cpp)
Outcome by_waves(Search& search, const Goal& goal);

/// Uses that atan(1) is pi/4 and the like, and turns atan(a) for an unbounded a into atan(1/a).
/// (arctangents.cpp)
Outcome by_arctangents(Search& search, const Goal& goal);

/// Subdivision, with each term like u log(u) in a form that is bounded near u = 0. (entropies.cpp)
Outcome by_entropies(Search& search, const Goal& goal);

/// Expands each function about a finite end of `variable`, with a remainder. (series.cpp)
Outcome by_series(Search& search, const Goal& goal, const std::string& variable, Edge edge);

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
