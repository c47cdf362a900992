#pragma once

#include <array>
#include <optional>

#include "expr/calculus/curve.hpp"
#include "expr/calculus/ends.hpp"

namespace proviso::calculus {

/// A piece of a Line's range. A missing end is infinite.
struct Span {
  std::optional<Rational> low{};
  std::optional<Rational> high{};

  [[nodiscard]] bool is_bounded() const { return low && high; }
  [[nodiscard]] bool is_point() const { return is_bounded() && low == high; }
};

/// A binder's range, as that of a variable s whose ends are numbers. The binder's own variable is
/// `place`.
struct Chart {
  Expr s;
  Expr place;
  Span whole{};
  /// For the lower and the upper end: whether it is left out, as an infinite one is.
  std::array<bool, 2> is_open{};
  bool integer = false;
};

/// Nothing if the range may be empty. `defined` then tells whether it surely is.
std::optional<Chart> chart_of(const Expr& node, const Setting& setting, Defined& defined);

/// A function on a chart, to be looked at piece by piece.
class Line {
 public:
  Line(const Chart& chart, const Expr& function, const Setting& setting);

  /// Whether the piece reaches an end that is left out.
  [[nodiscard]] bool reaches_open_end(const Span& span, bool upper) const;
  /// A point of the range inside the piece, and the pieces on its two sides.
  [[nodiscard]] Rational centre(const Span& span) const;
  [[nodiscard]] std::array<Span, 2> halves(const Span& span) const;
  /// Whether halving has gone so far that more is unlikely to help.
  [[nodiscard]] bool is_too_deep(const Span& span) const;

  Enclosure at(const Rational& point);
  /// On the points of the range in the piece.
  Enclosure on(const Span& span);
  /// Holds the difference quotients on the real interval, if the function is continuous there.
  std::optional<Interval> slope_on(const Span& span);
  /// Encloses the function on a bounded piece by Taylor's theorem about its centre.
  Interval taylor_form(const Span& span);
  [[nodiscard]] Interval interval(const Span& span) const;

 private:
  Enclosure near_end(const Span& span, bool upper);

  const Chart& chart_;
  Expr function_;
  const Setting& setting_;
  Curve curve_;
  std::array<std::optional<EndAnalysis>, 2> ends_;
};

}  // namespace proviso::calculus
