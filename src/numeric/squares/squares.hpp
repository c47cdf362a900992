#pragma once

// Sums of squares. If the sum of some terms, each a square times a product of inequalities, is a
// combination of equalities, and one term is positive, then no point meets them all (Stengle's
// Positivstellensatz). For a given degree the search for such terms is a semidefinite program
// (Parrilo, 2000). Everything here only proposes an identity; the kernel checks it.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "number/polynomial.hpp"
#include "support/budget.hpp"

namespace proviso::squares {

/// value >= 0, or value > 0.
struct Inequality {
  Polynomial value;
  bool strict = false;
};

/// Constraints on the generators 0..variables-1, to be shown contradictory.
struct PolynomialSystem {
  std::size_t variables = 0;
  /// The first is the denial of the claim.
  std::vector<Inequality> inequalities{};
  std::vector<Polynomial> equalities{};
  /// Only for a problem that is homogeneous throughout: a form that is taken to be positive, as it
  /// is away from the origin. Its index as a factor is inequalities.size().
  std::optional<Polynomial> norm{};
};

/// coefficient * root^2, with a positive coefficient.
struct Square {
  Rational coefficient;
  Polynomial root;
};

/// The product of these inequalities, by increasing index, times the sum of the squares.
struct Summand {
  std::vector<std::size_t> factors;
  std::vector<Square> squares;
};

/// The summands add up to the sum of multiples[i] * equalities[i].
struct Decomposition {
  std::vector<Summand> summands;
  std::vector<Polynomial> multiples;
};

bool is_homogeneous(const Polynomial& polynomial);

/// Whether an inequality other than the denial says just that this generator is not negative.
bool is_nonnegative(const PolynomialSystem& problem, std::size_t generator);

/// Whether the inequality seems to be a sum of the other constraints, but for the denial, and of
/// terms that are plainly not negative. It would add many products, and no strength.
bool seems_implied(const PolynomialSystem& problem, std::size_t index, Budget& budget);

/// The degrees worth trying, in increasing order.
std::vector<std::int64_t> degrees_for(const PolynomialSystem& problem);

struct Proposal {
  std::optional<Decomposition> identity{};
  /// Without one: about the work that it would take to go on, or 0 if more would not help.
  std::int64_t needed = 0;
};

/// Seeks an identity of this degree in which some term is plainly positive. It does not begin a
/// semidefinite program that `budget` would not pay for. May throw TooLarge.
Proposal find_identity(const PolynomialSystem& problem, std::int64_t degree, Budget& budget);

}  // namespace proviso::squares
