#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "expr/expr.hpp"
#include "number/fast_interval.hpp"
#include "numeric/models/monomials.hpp"
#include "numeric/models/series.hpp"

namespace proviso::numeric {

/// A function on the cube [-1, 1]^n, as a polynomial and a bound on its distance from that (Makino
/// and Berz, 1996). Unlike an interval it remembers how it depends on each variable, so terms that
/// cancel do cancel, and the error falls with the width of the box to the power order + 1.
///
/// The operations write over a model that is no operand, and keep its memory.
class TaylorModel {
 public:
  static constexpr std::size_t max_order = max_series_order - 1;

  /// All the terms up to some degree.
  [[nodiscard]] const Coefficients& polynomial() const { return terms_; }
  /// Infinite if nothing is known.
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] bool is_constant() const { return degree_ == 0; }
  /// Bounds the distance of the function from the constant term.
  [[nodiscard]] double radius() const { return radius_; }
  [[nodiscard]] FastInterval values() const;
  /// A polynomial that is nowhere larger than `sign` times the function, by `caution` errors.
  [[nodiscard]] Coefficients lower_bound(double sign, double caution) const;

  void set_constant(FastInterval values);
  /// The variable, as it runs through a bounded interval.
  void set_variable(const Monomials& monomials, std::size_t variable, FastInterval values);
  /// sign_a * a + sign_b * b, where the signs are -1, 0 or 1.
  void set_sum(const Monomials& monomials, double sign_a, const TaylorModel& a, double sign_b,
               const TaylorModel& b);
  /// Returns the number of multiplications.
  std::int64_t set_product(const Monomials& monomials, const TaylorModel& a, const TaylorModel& b,
                           std::size_t order);
  /// The function that `node` applies (is_unary_function), of `a`. This is right at the points at
  /// which `a` is in `range`. Returns the work in multiplications, or nothing if it is not smooth.
  std::optional<std::int64_t> set_function(const Monomials& monomials, const Expr& node,
                                           const TaylorModel& a, FastInterval range);

 private:
  /// Takes `error` for a sum of a few products of bounds, and allows for its rounding.
  void finish(const Monomials& monomials, double error);

  Coefficients terms_{0};
  std::size_t degree_ = 0;
  double error_ = 0;
  /// Bound the terms of each degree, and all of them.
  std::array<double, max_order + 1> sizes_{};
  double size_ = 0;
  double radius_ = 0;
};

}  // namespace proviso::numeric
