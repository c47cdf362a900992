#pragma once

// What the form of an expression tells of its values. It shapes the expressions that families and
// binders become, so the checker's verify/span.cpp must give the very same answers.

#include <cstdint>
#include <functional>
#include <optional>

#include "expr/claim.hpp"

namespace proviso {

struct Span {
  /// Whether every value that it has is an integer.
  bool is_integer = false;
  /// Whether it always has a value, from `low` to `high`.
  bool is_bounded = false;
  std::int64_t low = 0;
  std::int64_t high = 0;

  /// Not bounded if it is empty or very wide.
  static Span between(std::int64_t least, std::int64_t most, bool of_integers = true);
  [[nodiscard]] bool is_point() const { return is_integer && is_bounded && low == high; }
};

/// Gives the span of a variable.
using Spans = std::function<Span(const Expr&)>;

Span span_of(const Expr& expr, const Spans& spans);
/// The span of an integer variable with this range; nothing is known of a real one.
Span span_of(const Variable& range, const Spans& spans);
/// Whether the formula is true, if the spans alone tell.
std::optional<bool> truth_by_spans(const Expr& formula, const Spans& spans);
/// With its number in the place of each integer variable that has one value.
Expr settled(const Expr& expr, const Spans& spans);

}  // namespace proviso
