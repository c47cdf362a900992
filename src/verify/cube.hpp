#pragma once

#include <cstdint>
#include <vector>

namespace proviso::verify {

/// A polynomial: a coefficient for each of the first few monomials of a Cube.
using Terms = std::vector<double>;

/// A sum of 512 products or fewer, worked out on doubles, errs by less than this share of the sum
/// of their sizes, and `underflow`.
inline constexpr double roundoff = 0x1p-43;
inline constexpr double underflow = 0x1p-800;
inline double raised_bound(double bound) { return bound * (1 + roundoff) + underflow; }

/// Polynomials up to some degree on the cube [-1, 1]^n. The monomials are in the order of their
/// degrees: 1, then each variable, and so on.
class Cube {
 public:
  /// Throws Unreadable if there would be more than 256 monomials.
  Cube(std::size_t variables, std::size_t order);

  /// Whether one of the polynomials is positive at each point. Each box that it looks at is taken
  /// off `boxes_left`.
  bool is_covered(std::vector<Terms> polynomials, int& boxes_left) const;

  /// For each degree up to order + 1, the number of monomials below it.
  std::vector<std::size_t> starts{0, 1};
  /// The product of two monomials, where its degree is at most the order.
  std::vector<std::vector<std::uint8_t>> products;

 private:
  void restrict(Terms& p, std::size_t variable, double shift, double scale) const;
  [[nodiscard]] double bend(const Terms& p, std::size_t variable) const;
  [[nodiscard]] double least(const Terms& p) const;
  [[nodiscard]] Terms without_squares(Terms p) const;
  [[nodiscard]] bool is_positive(const Terms& p) const;
  [[nodiscard]] Terms best_sum(const Terms& start, const std::vector<Terms>& polynomials) const;
  void move_to_lowest_face(std::vector<Terms>& polynomials) const;

  std::size_t variables_;
  std::size_t order_;
  /// For each variable, its exponent in each monomial.
  std::vector<std::vector<int>> exponents_;
  std::vector<char> is_square_;
};

}  // namespace proviso::verify
