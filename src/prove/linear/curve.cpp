#include "prove/linear/curve.hpp"

#include <algorithm>

namespace proviso::proof::arithmetic {
namespace {

constexpr std::int64_t usual_line_parts = 1'000'000;

Rational share_of_size(const Rational& value, std::int64_t parts = usual_line_parts) {
  return (abs(value) + Rational(1, 16)) / parts;
}

}  // namespace

Rational plain_near(const Rational& value, std::int64_t parts) {
  const Rational slack = share_of_size(value, parts);
  return simplest_between(value - slack, value + slack);
}

Rational moved_by(const Rational& value, int direction, const Rational& room) {
  const Rational near = value + direction * room;
  const Rational far = near + direction * room;
  return simplest_between(std::min(near, far), std::max(near, far));
}

Curve::Curve(Search& search, Expr function, const Side& side)
    : function_(std::move(function)), side_(side) {
  slope_ = search.kernel().slope(function_, side.name);
  const auto bend = slope_ ? search.kernel().slope(*slope_, side.name) : std::nullopt;
  const Range& range = side.range;
  const Range inner{range.lower, range.upper, range.lower.has_value(), range.upper.has_value()};
  if (bend && !side.range.is_point()) {
    const Enclosure values = search.kernel().enclose({{{side.name, inner}}, {}, {}}, *bend);
    const bool is_smooth = values.defined == Defined::everywhere;
    curvature_ = !is_smooth                                 ? 0
                 : within(values.signs, Signs::nonnegative) ? 1
                 : within(values.signs, Signs::nonpositive) ? -1
                                                            : 0;
  }
}

std::optional<Curve::Height> Curve::height_of(const Expr& expr, const Rational& at) const {
  const Expr there = substitute(expr, {{Expr::variable(side_.name), at}});
  if (there.is_number()) {
    return Height{there.number(), true};
  }
  const Enclosure values = enclose(there, default_precision);
  const auto near = values.defined == Defined::everywhere ? values.value.lower() : std::nullopt;
  return near && near->bits() < 256 ? std::optional(Height{*near}) : std::nullopt;
}

std::optional<Curve::Line> Curve::tangent(const Rational& at, const std::optional<Rational>& room,
                                          const std::optional<Rational>& tilt) const {
  const auto height = height_of(function_, at);
  const auto slope = height_of(*slope_, at);
  if (!height || !slope || !side_.range.contains(at)) {
    return std::nullopt;
  }
  if (height->is_exact && slope->is_exact) {
    return Line{height->value - slope->value * at, slope->value};
  }
  const Rational slack = tilt.value_or(share_of_size(slope->value));
  const Rational plain = simplest_between(slope->value - slack, slope->value + slack);
  return Line{moved_by(height->value - plain * at, -curvature_,
                       room.value_or(share_of_size(height->value))),
              plain};
}

std::optional<Curve::Line> Curve::secant(const Range& range,
                                         const std::optional<Rational>& room) const {
  const auto low = range.is_bounded() ? height_of(function_, *range.lower) : std::nullopt;
  const auto high = low ? height_of(function_, *range.upper) : std::nullopt;
  if (!high) {
    return std::nullopt;
  }
  const auto outside = [&](const Height& end) {
    return moved_by(end.value, end.is_exact ? 0 : curvature_,
                    room.value_or(share_of_size(end.value)));
  };
  const Rational first = outside(*low);
  const Rational slope = (outside(*high) - first) / (*range.upper - *range.lower);
  return Line{first - slope * *range.lower, slope};
}

}  // namespace proviso::proof::arithmetic
