#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "expr/expr.hpp"

namespace proviso::proof {

/// A product of atoms, as their numbers in increasing order, with repeats.
using Monomial = std::vector<int>;
/// No coefficient is 0. Unlike Polynomial, it may have thousands of atoms.
using SparsePolynomial = std::map<Monomial, Rational>;

void add_multiple(SparsePolynomial& sum, const Rational& weight, const SparsePolynomial& term);

/// Multiplies out sums, products and small integer powers. All else is an atom, and so is 1/b for
/// a divisor b that is not a number. Any member may throw TooLarge.
class Expander {
 public:
  static constexpr int max_power = 64;
  /// The most pairs of terms in one product.
  static constexpr std::size_t max_pairs = 100'000;

  /// The result lives as long as this.
  const SparsePolynomial& expand(const Expr& expr);
  SparsePolynomial times(const SparsePolynomial& a, const SparsePolynomial& b);

  /// A divisor's atoms come before its reciprocal.
  [[nodiscard]] const Expr& atom(int number) const { return atoms_[number]; }
  /// b, if the atom is 1/b.
  [[nodiscard]] std::optional<Expr> divisor(int number) const;
  [[nodiscard]] Expr expr(const Monomial& monomial) const;

  struct Quotient {
    SparsePolynomial above;
    /// A product of divisors.
    SparsePolynomial below;
  };
  /// The same value without reciprocals, wherever no divisor is 0.
  Quotient cleared(SparsePolynomial polynomial);

  /// How many expansions are remembered.
  [[nodiscard]] std::size_t size() const { return expansions_.size(); }
  /// The work done since the last call.
  std::int64_t take_work() { return std::exchange(work_, 0); }

 private:
  SparsePolynomial compute(const Expr& expr);
  SparsePolynomial reciprocal(const Expr& expr);
  SparsePolynomial power(const SparsePolynomial& base, std::int64_t exponent);
  SparsePolynomial as_atom(const Expr& expr);
  /// With `atom` = 1/divisor, times divisor^degree.
  SparsePolynomial without(const SparsePolynomial& polynomial, int atom, std::int64_t degree);

  std::vector<Expr> atoms_;
  std::unordered_map<Expr, int> numbers_;
  std::unordered_map<Expr, SparsePolynomial> expansions_;
  std::int64_t work_ = 0;
};

}  // namespace proviso::proof
