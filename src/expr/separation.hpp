#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "expr/expr.hpp"

namespace proviso {

/// Shows a constant to be U/L for algebraic integers U and L whose conjugates are at most
/// 2^above and 2^below in size, in the field that `radicals` generate.
///
/// The norm of a nonzero U is an integer, so |U/L| >= 2^-(above * (degree - 1) + below): the bound
/// of Burnikel, Funke, Mehlhorn, Schirra and Schmitt. An enclosure narrower than that which
/// contains 0 proves that the constant is 0.
struct AlgebraicSize {
  std::int64_t above = 0;
  std::int64_t below = 0;
  /// Each root or cosine inside, with the degree that it can add.
  std::vector<std::pair<Expr, std::int64_t>> radicals;

  static AlgebraicSize of(const Rational& number);

  /// The size of `node` from those of its first and last operand; nothing if it is not evidently
  /// algebraic.
  static std::optional<AlgebraicSize> of(const Expr& node, const std::optional<AlgebraicSize>& a,
                                         const std::optional<AlgebraicSize>& b);

  /// n such that the constant is `number` or differs from it by 2^-n at least. Nothing if n is
  /// past any usable precision.
  [[nodiscard]] std::optional<std::int64_t> gap_to(const Rational& number) const;
};

}  // namespace proviso
