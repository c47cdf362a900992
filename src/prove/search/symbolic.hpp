#pragma once

#include "expr/algebra.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {

/// A fact solved for one variable: the variable is beyond `value`, or equal to it.
struct Limit {
  /// The index of the fact; none for an end of the box.
  std::optional<std::size_t> fact;
  std::string variable;
  Edge edge = Edge::lower;
  Expr value;
  bool open = false;
  bool equality = false;
};

/// Every way to solve one of the goal's facts for a variable in which it is linear.
std::vector<Limit> limits_of(Search& search, const Goal& goal);

/// The signs that a leaf shows `expr` to have on the goal's region.
Signs evident_signs(Search& search, const Goal& goal, const Expr& expr);

/// The generators in `polynomial` whose atoms mention `variable`.
std::vector<std::size_t> generators_mentioning(const Algebra& algebra, const Polynomial& polynomial,
                                               const std::string& variable);

/// The degree in all the atoms that have variables.
std::int64_t total_degree(const Algebra& algebra, const Polynomial& polynomial);

/// Whether each atom so far is a variable.
bool has_only_variables(const Algebra& algebra);

/// The terms of each degree, for a polynomial in the generators below `count`.
std::map<std::int64_t, Polynomial> homogeneous_parts(Polynomial polynomial, std::size_t count);

/// `expr` as one ratio in lowest terms.
Expr normal_form(const Expr& expr);

/// The factors of both parts of a ratio; those of the denominator have negative exponents.
Factorization factorize(const Ratio& ratio);

/// Closed forms that may be zeros of `expr` as a function of `variable`. Some may have no value,
/// or be no zeros.
std::vector<Expr> closed_roots(const Expr& expr, const std::string& variable);

/// A plain number just below (Edge::lower) or above an end of `interval`, of the same sign.
std::optional<Rational> plain_bound(const Interval& interval, Edge edge);

/// A real range with plain ends that holds `values`.
Range range_around(const Enclosure& values);

}  // namespace proviso::proof
