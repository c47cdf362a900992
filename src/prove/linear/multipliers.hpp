#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "number/polynomial.hpp"
#include "prove/linear/parameters.hpp"
#include "prove/linear/system.hpp"

namespace proviso::proof::arithmetic {

/// An irreducible polynomial in the atoms that the parameters fix.
struct Multiplier {
  Expr expr;
  /// Generator i is Multipliers::atoms()[i].
  std::vector<Polynomial::Term> terms;
};

/// A sum that is identically 0. Where the multipliers have the right signs it is a contradiction.
struct Cancellation {
  struct Term {
    /// None in the term that is left when the unknowns have cancelled.
    std::optional<Id> given;
    Rational weight;
    /// With repeats.
    std::vector<const Multiplier*> multipliers{};
  };
  std::vector<Term> terms;
};

/// Finds multipliers as polynomials in the parameters. Any member may throw TooLarge.
class Multipliers {
 public:
  Multipliers(System& system, const Parameters& parameters)
      : system_(system), parameters_(parameters) {}

  /// The way to cancel all unknowns among these givens, which is remembered; null if there is none.
  /// They are those that a linear program used for one value of the parameters.
  const Cancellation* cancelling(Ids givens);

  [[nodiscard]] const std::vector<Expr>& atoms() const { return atoms_; }

 private:
  /// A weighted sum of givens: the weights, and the coefficient of each unknown and of 1.
  struct Sum {
    std::map<Id, Polynomial> weights;
    std::map<Monomial, Polynomial> coefficients;
  };

  Sum sum_of(Id id);
  std::map<Monomial, Polynomial> by_unknown(const SparsePolynomial& polynomial);
  std::optional<Cancellation> eliminate(const Ids& givens);
  Cancellation::Term factored(std::optional<Id> given, const Polynomial& polynomial);

  System& system_;
  const Parameters& parameters_;
  std::vector<Expr> atoms_;
  std::map<Ids, std::optional<Cancellation>> known_;
  std::unordered_map<Expr, Multiplier> multipliers_;
};

}  // namespace proviso::proof::arithmetic
