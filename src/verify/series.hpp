#pragma once

#include <array>
#include <map>
#include <optional>

#include "verify/bounds.hpp"
#include "verify/expr.hpp"

namespace proviso::verify {

inline constexpr std::size_t max_model_order = 6;

/// Entry k holds f^(k)(x)/k! for each x of an interval.
using Series = std::array<Bounds, max_model_order + 2>;

/// Functions on Bounds. Their values come from the Evaluator and are remembered, and their series
/// from the derivatives in their rows. A result is nothing if there may be no value.
class Functions {
 public:
  explicit Functions(std::int64_t bits) : bits_(bits) {}

  /// Whether `e` is a call with one operand, or a power whose exponent is a number.
  static bool is_unary(Expr e);

  /// The operation of `e`, on these values for those of its parts that have a variable.
  std::optional<Bounds> values(Expr e, Bounds a = {}, Bounds b = {}, Bounds c = {});
  /// The series of the function that a unary `e` applies, which has a value throughout `x`.
  /// Entry 0 is left out.
  std::optional<Series> derivatives(Expr e, Bounds x, std::size_t order);

 private:
  /// For a unary node: the same function of the variable x, and its derivative.
  struct Outer {
    Expr call;
    std::optional<Expr> derivative;
  };
  const Outer& outer(Expr e);
  /// The series of a formula in the variable x.
  std::optional<Series> series(Expr e, Bounds x, std::size_t order);

  std::int64_t bits_;
  std::map<Expr, Outer> outers_;
  std::map<std::pair<Expr, std::array<double, 6>>, std::optional<Bounds>> values_;
};

/// A multiple of a power of two near `x`, in the direction -1 or 1, and less than `most` away.
double coarsened(double x, double most, int direction);

}  // namespace proviso::verify
