#pragma once

// The steps of the methods for sums, products and factorials, by file. Unless stated, each may
// assume that the claim has a value, and that a fact says so.

#include "prove/sums/terms.hpp"

namespace proviso::proof::sums {

// values.cpp

/// The claim is that an expression has a value. Nothing if no part of it can be taken up.
std::optional<Outcome> by_values_of_parts(Search& search, const Goal& goal);
/// Any goal: leaves it to `then`, with a fact that the claim has a value.
Outcome with_value(Search& search, const Goal& goal, const Search::Tactic& then);

// leftovers.cpp

/// The terms of the claim with the same special atoms as the first, against the others.
std::optional<Logarithm> as_two_products(Search& search, const Goal& goal,
                                         bool (*is_special)(const Expr&));
Outcome by_logarithms_then(Search& search, const Goal& goal, const Logarithm& rule,
                           const Search::Tactic& then);
/// Any goal: as on_its_own, but a logarithm is first bounded by a ratio.
Search::Tactic as_leftover(Search& search);

// neighbours.cpp

/// `expr` with its neighbouring factorials, binomials and powers written by one of each. Not
/// proved.
Expr by_common_neighbours(Search& search, Expr expr);
/// A step towards that form, for sums and products too, in the claim and the facts. It may split
/// into cases, and `then` gets each. Nothing if there is no step left.
std::optional<Outcome> by_neighbour(Search& search, const Goal& goal, const Search::Tactic& then);
/// All such steps.
Outcome by_neighbours(Search& search, const Goal& goal, const Search::Tactic& then);
/// Any goal: all such steps, then cancelling, and any method for what is left.
Search::Tactic by_identity(Search& search);
/// Writes a binomial by factorials, or as 0, in cases if need be.
Outcome by_factorials(Search& search, const Goal& goal, const Expr& binomial,
                      const Search::Tactic& then);
/// Drops a discrete part that cancels, or that is a factor of known sign. Nothing if none does.
std::optional<Outcome> by_cancelling(Search& search, const Goal& goal);

// restating.cpp

/// Gives a sum or a product plain ends, no corner, or a plainer index; or takes a factor out of it.
std::optional<Outcome> by_plain_range(Search& search, const Goal& goal, const Indexed& terms);
std::optional<Outcome> by_plain_term(Search& search, const Goal& goal, const Indexed& terms);
/// Splits the range where the term has a corner.
Outcome by_corner(Search& search, const Goal& goal, const Indexed& terms);
/// Leaves the goal to `then` where the range has at least this many terms, and solves the rest.
Outcome given_count(Search& search, const Goal& goal, const Indexed& terms, int least,
                    const Search::Tactic& then);

// closed_forms.cpp

/// Nothing if none is found. A product may become factorials only if `with_factorials`.
std::optional<Outcome> by_closed_form(Search& search, const Goal& goal, const Indexed& terms,
                                      bool with_factorials);

// convergence.cpp

/// The claim is that a sum or a product has a value.
Outcome by_convergence(Search& search, const Goal& goal, const Indexed& terms);

// comparands.cpp

/// term(i) is compared with primitive(i + 1) - primitive(i).
struct Comparand {
  Expr primitive;
  /// If the difference is an integral: the same over a part t of the way, and that variable.
  std::optional<std::pair<Expr, Expr>> partway{};
};
/// The integral of `term` from i + shift to i + shift + 1; nothing if no antiderivative is found.
std::optional<Comparand> integral_from(const Indexed& terms, const Expr& term,
                                       const Rational& shift);
/// Appends the integrals around each index, and those with corrections.
void add_integrals(const Indexed& terms, const Expr& term, std::vector<Comparand>& all);
/// `term`, and then what it becomes with a branch for a corner, or 1 for a wave.
std::vector<Expr> plainer_terms(const Indexed& terms, const Expr& term);
/// Proves the condition of a telescoping comparison, that term - difference >= 0.
Search::Tactic by_each_term(Search& search, const Expr& term, const Comparand& comparand);

// comparison.cpp

/// Bounds the sums over one range term by term, or by an integral.
Outcome by_comparison(Search& search, const Goal& goal, const Indexed& terms);
/// Puts a variable between two integrals for the sum, in the claim and in the facts.
Outcome by_integrals(Search& search, const Goal& goal, const Indexed& terms);

// binomial_tails.cpp

/// Bounds the start of a row of binomials from above.
Outcome by_binomial_tail(Search& search, const Goal& goal, const Indexed& terms);

// induction.cpp

Outcome by_induction(Search& search, const Goal& goal, const std::string& variable);

// stirling.cpp

Outcome by_stirling(Search& search, const Goal& goal);

}  // namespace proviso::proof::sums
