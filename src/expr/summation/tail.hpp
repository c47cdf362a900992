#pragma once

// The far terms of a sum, all at once.

#include <span>
#include <string>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/expr.hpp"

namespace proviso::summation {

/// A formula for the terms. Its index is the last of `names`, and `others` encloses the rest.
struct Summand {
  Expr formula;
  std::vector<std::string> names;
  std::span<const Enclosure> others;

  [[nodiscard]] Expr index() const { return Expr::variable(names.back()); }
  [[nodiscard]] Summand with(const Expr& other) const { return {other, names, others}; }
  /// The box for an Evaluator over `names`.
  [[nodiscard]] std::vector<Enclosure> box(const Interval& indices) const;
};

/// The integers from `first` to `last`, or without end.
struct Stretch {
  Rational first;
  std::optional<Rational> last;
  /// Whether only some of them count, and then finitely many.
  bool is_partial = false;
};

/// The sum over a stretch that starts at 8 or later, from an expansion with `order` powers of the
/// index. It is Defined::nowhere for a series that is shown not to converge absolutely, and
/// Defined::perhaps if there is no expansion. Adds its products of intervals to `work`.
Enclosure sum_of_tail(const Summand& summand, const Stretch& stretch, int order, Precision bits,
                      std::int64_t& work);

}  // namespace proviso::summation
