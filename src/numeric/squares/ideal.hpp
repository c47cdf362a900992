#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "number/polynomial.hpp"

namespace proviso::squares {

/// The exponents of a product of generators. Monomials are ordered by degree, and then so that
/// later generators count for more.
struct Monomial {
  static constexpr std::int64_t max_degree = 100;

  std::uint8_t degree = 0;
  /// From the last generator to the first.
  std::array<std::uint8_t, Polynomial::max_generators> reversed{};

  [[nodiscard]] int exponent(std::size_t generator) const {
    return reversed[reversed.size() - 1 - generator];
  }
  [[nodiscard]] bool divides(const Monomial& other) const;
  [[nodiscard]] Polynomial polynomial() const;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that this makes.
  friend auto operator<=>(const Monomial&, const Monomial&) = default;
};

Monomial operator*(const Monomial& a, const Monomial& b);

/// Every monomial of this degree in the first `variables` generators, greatest first.
std::vector<Monomial> monomials_of(std::size_t variables, std::int64_t degree);

using Terms = std::map<Monomial, Rational>;

/// Throws TooLarge past Monomial::max_degree.
Terms terms_of(const Polynomial& polynomial);

/// Division by a list of equalities. The remainder is linear in the dividend. It is 0 only for a
/// combination of the equalities, and for all those if their leading monomials are coprime.
class Ideal {
 public:
  explicit Ideal(const std::vector<Polynomial>& equalities);

  struct Division {
    /// One for each equality.
    std::vector<Polynomial> quotients;
    Polynomial remainder;
  };
  [[nodiscard]] Division divide(const Polynomial& dividend) const;

  /// The remainder of a monomial, which is remembered.
  const Terms& remainder(const Monomial& monomial);
  /// Whether the monomial is its own remainder.
  [[nodiscard]] bool is_reduced(const Monomial& monomial) const;
  [[nodiscard]] bool is_linear() const;

 private:
  /// A combination of the equalities, whose leading coefficient is 1.
  struct Divisor {
    Terms terms;
    std::vector<Polynomial> multiples;

    [[nodiscard]] const Monomial& leading() const { return terms.rbegin()->first; }
  };

  [[nodiscard]] const Divisor* divisor_of(const Monomial& monomial) const;

  std::size_t count_;
  std::vector<Divisor> divisors_;
  std::map<Monomial, Terms> remainders_;
};

}  // namespace proviso::squares
