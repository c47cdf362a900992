#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace proviso::numeric {

/// A polynomial on the cube [-1, 1]^n: a coefficient for each of the first few Monomials.
using Coefficients = std::vector<double>;

/// With at most Monomials::max_count terms, a sum of products that is worked out on doubles errs by
/// less than this share of the sum of their sizes, in any rounding mode: 2^9 roundings of 2^-52.
inline constexpr double rounding_share = 0x1p-43;
/// More than all underflows in one operation on polynomials can lose.
inline constexpr double underflow_loss = 0x1p-800;

/// The monomials up to some degree, in the order of their degrees: 1, then each variable, and so
/// on.
class Monomials {
 public:
  static constexpr std::size_t max_count = 256;

  /// Whether there are at most max_count.
  static bool fit(std::size_t variables, std::size_t order);
  /// Requires that they fit.
  Monomials(std::size_t variables, std::size_t order);
  /// The same, made once for all threads.
  static const Monomials& of(std::size_t variables, std::size_t order);

  [[nodiscard]] std::size_t variables() const { return variables_; }
  [[nodiscard]] std::size_t order() const { return starts_.size() - 2; }
  [[nodiscard]] std::size_t count() const { return starts_.back(); }
  /// The number of those below this degree, which may be order() + 1.
  [[nodiscard]] std::size_t start_of(std::size_t degree) const { return starts_[degree]; }

  /// Entry j is the product with monomial j, as far as its degree is at most order().
  [[nodiscard]] const std::vector<std::uint8_t>& products(std::size_t monomial) const {
    return products_[monomial];
  }
  /// Whether all its exponents are even.
  [[nodiscard]] bool is_square(std::size_t monomial) const { return squares_[monomial] != 0; }

  /// A monomial in which some variable has a positive exponent.
  struct Multiple {
    std::uint8_t monomial = 0;
    std::uint8_t exponent = 0;
  };
  /// Entry j is the variable times monomial j, so the first is the variable itself.
  [[nodiscard]] const std::vector<Multiple>& multiples(std::size_t variable) const {
    return multiples_[variable];
  }

  /// Bounds how far the derivative in a variable is from its value at 0, but for rounding.
  [[nodiscard]] double bend(const Coefficients& p, std::size_t variable) const;

 private:
  std::size_t variables_;
  std::vector<std::size_t> starts_;
  std::vector<std::vector<std::uint8_t>> products_;
  std::vector<std::uint8_t> squares_;
  std::vector<std::vector<Multiple>> multiples_;
};

}  // namespace proviso::numeric
