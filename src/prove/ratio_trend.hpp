#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "expr/algebra.hpp"
#include "number/signs.hpp"

namespace proviso::proof {

/// coefficient * x^degree, as x grows.
struct Growth {
  Expr coefficient;
  std::int64_t degree = 0;
};

/// How a rational function of one variable moves. Any member may throw TooLarge.
class RatioTrend {
 public:
  /// Requires a ratio of polynomials in one variable, whose coefficients are any constants.
  explicit RatioTrend(const Expr& ratio);

  /// Nothing unless its leading coefficients are shown not to be 0.
  [[nodiscard]] std::optional<Growth> growth() const;

  /// Holds the signs of its derivative beyond `start`. They are `any` unless the signs of
  /// coefficients show that it has no pole from `start` on.
  [[nodiscard]] Signs slope_from(const Rational& start) const;

 private:
  [[nodiscard]] Signs signs_among(const std::vector<Polynomial>& coefficients) const;

  Algebra algebra_;
  Ratio ratio_;
  std::optional<std::size_t> variable_;
};

}  // namespace proviso::proof
