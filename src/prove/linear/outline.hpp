#pragma once

#include <array>
#include <memory>
#include <optional>

#include "prove/linear/curve.hpp"

namespace proviso::proof::arithmetic {

/// A line that a curve stays on one side of, while its variable is in a range.
struct Border {
  Curve::Line line;
  Range range;
  /// Those of the curve less the line.
  Signs signs = Signs::nonnegative;
  std::array<double, 2> rough_line{};
};

/// The tangents and secants of a convex or concave curve, on a fixed tree of ever shorter pieces of
/// its range. So all cases of a search meet the same few lines, and each is proved once.
class Outline {
 public:
  /// Requires a curve with a curvature.
  Outline(Search& search, Curve curve);

  [[nodiscard]] const Curve& curve() const { return curve_; }
  /// About the curve's value; not finite if it has none.
  [[nodiscard]] double height_at(double place) const;

  /// A tangent, and the secant of the whole range.
  [[nodiscard]] std::array<const std::optional<Border>*, 2> first_lines() const {
    return {&root_->tangent, &root_->secant};
  }
  /// The coarsest line that parts the point from the curve by half their distance: a tangent, or
  /// the secant of a piece that holds `place`. Null if they are too close. It lives as long as
  /// this.
  const Border* border_between(double place, double height);

 private:
  struct Piece {
    Range range;
    Rational knot;
    std::optional<Border> tangent{};
    std::optional<Border> secant{};
    std::array<std::unique_ptr<Piece>, 2> halves{};
  };
  std::unique_ptr<Piece> piece_on(const Range& range, int depth);
  [[nodiscard]] double room_on(const Range& range, double knot, int depth) const;
  std::optional<Curve::Line> level_beyond(const Range& range, const Rational& room);

  Search& search_;
  Curve curve_;
  Evaluator evaluate_;
  std::unique_ptr<Piece> root_;
};

}  // namespace proviso::proof::arithmetic
