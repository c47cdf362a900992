#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "number/rational.hpp"

namespace proviso {

/// A polynomial with rational coefficients in generators numbered from 0.
/// An operation whose result could pass a limit throws TooLarge before it starts.
class Polynomial {
 public:
  static constexpr std::size_t max_generators = 32;
  static constexpr std::int64_t max_degree = 4096;
  static constexpr std::size_t max_terms = 50'000;

  struct Term {
    Rational coefficient;
    std::array<std::int64_t, max_generators> exponents{};
  };

  Polynomial();
  Polynomial(const Rational& constant);
  static Polynomial generator(std::size_t index);

  Polynomial(const Polynomial& other);
  Polynomial(Polynomial&& other) noexcept;
  Polynomial& operator=(Polynomial other) noexcept;
  ~Polynomial();

  /// The number of terms.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool is_zero() const { return size() == 0; }
  /// The value, if no generator occurs.
  [[nodiscard]] std::optional<Rational> constant() const;
  /// -1 for the zero polynomial.
  [[nodiscard]] std::int64_t degree(std::size_t generator) const;
  [[nodiscard]] std::int64_t total_degree() const;
  /// The polynomial in the other generators that multiplies generator^power.
  [[nodiscard]] Polynomial coefficient(std::size_t generator, std::int64_t power) const;
  /// In decreasing lexicographic order.
  [[nodiscard]] std::vector<Term> terms() const;

  /// The polynomial operations that this thread has done, in units of about a quarter microsecond
  /// counted from the operands' sizes, so the same on any machine.
  static std::int64_t work_done();

 private:
  friend struct PolynomialAccess;
  alignas(void*) std::array<std::byte, 64> storage_;  // An fmpq_mpoly_t.
};

Polynomial operator+(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a, const Polynomial& b);
Polynomial operator*(const Polynomial& a, const Polynomial& b);
Polynomial operator-(const Polynomial& a);
bool operator==(const Polynomial& a, const Polynomial& b);

/// Requires exponent >= 0.
Polynomial pow(const Polynomial& base, std::int64_t exponent);

/// `a` with above/below in place of a generator, times below^degree.
Polynomial compose(const Polynomial& a, std::size_t generator, const Polynomial& above,
                   const Polynomial& below);

/// Divides both by their greatest common divisor, and makes the leading coefficient of `b` 1.
/// Requires that `b` is not zero.
void cancel(Polynomial& a, Polynomial& b);

/// constant * product of base^exponent.
struct Factorization {
  Rational constant;
  std::vector<std::pair<Polynomial, std::int64_t>> factors;
};

/// Irreducible factors over the rationals; a polynomial too large for that stays whole.
Factorization factorize(const Polynomial& a);

}  // namespace proviso
