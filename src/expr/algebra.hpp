#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "expr/expr.hpp"
#include "number/polynomial.hpp"

namespace proviso {

/// above/below, where `below` is not 0 wherever the expression that it came from has a value.
struct Ratio {
  Polynomial above;
  Polynomial below{1};
};

/// Expressions as ratios of polynomials in their atoms: the variables, pi, and whatever is not
/// built by + - * / and integer powers. Any member may throw TooLarge.
///
/// Two atoms are one if they apply the same function to equal ratios. a^(p/q) is a power of the
/// atom r = a^(1/q). The only laws used are r^q = a, cbrt(a)^3 = a and sin(a)^2 = 1 - cos(a)^2.
/// A ratio says nothing about where an expression has a value: x/x becomes 1.
class Algebra {
 public:
  /// A power with a larger numerator or denominator in its exponent is an atom of its own.
  static constexpr int max_power = 1024;
  static constexpr int max_root = 64;

  /// In lowest terms, with the laws applied.
  Ratio ratio(const Expr& expr);

  /// Whether a - b is the zero ratio, so that they are equal wherever both have a value.
  bool equal(const Expr& a, const Expr& b);

  /// Expands sums, products, division by a number and natural powers, and nothing else.
  Polynomial expand(const Expr& expr);

  /// Generator i stands for atoms()[i]. An atom comes after those inside it.
  [[nodiscard]] const std::vector<Expr>& atoms() const { return atoms_; }
  [[nodiscard]] std::optional<std::size_t> generator_of(const Expr& atom) const;
  /// The generators that occur in `polynomial`.
  [[nodiscard]] std::vector<std::size_t> generators_in(const Polynomial& polynomial) const;

  [[nodiscard]] Expr expr(const Polynomial::Term& term) const;
  [[nodiscard]] Expr expr(const Polynomial& polynomial) const;
  [[nodiscard]] Expr expr(const Ratio& ratio) const;

 private:
  /// generator^degree = value.
  struct Law {
    std::size_t generator;
    std::int64_t degree;
    Ratio value;
  };

  Ratio plain_ratio(const Expr& expr);
  Ratio convert(const Expr& expr);
  Ratio convert_power(const Expr& expr);
  Polynomial atom(const Expr& expr);
  Polynomial new_atom(const Expr& expr);
  [[nodiscard]] Ratio reduced(Ratio ratio) const;

  std::vector<Expr> atoms_;
  std::vector<Law> laws_;
  std::unordered_map<Expr, Ratio> ratios_;
  std::unordered_map<Expr, Polynomial> expansions_;
};

}  // namespace proviso
