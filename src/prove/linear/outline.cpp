#include "prove/linear/outline.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "prove/search/points.hpp"

namespace proviso::proof::arithmetic {
namespace {

constexpr int max_piece_depth = 48;
/// A line keeps this share of its piece's sag from the curve. The more, the shorter its proof.
constexpr double share_of_sag = 1.0 / 32;
/// A secant is near the curve only at its ends, which are easy to prove.
constexpr int closer_for_a_secant = 64;
/// On a piece without a sag, it keeps this share of the curve's height.
constexpr double share_of_height = 1.0 / 1024;
/// Doubles tell no smaller share of a height.
constexpr double least_share_of_height = 1e-13;
constexpr Precision height_precision = 80;

std::optional<Border> border_of(const std::optional<Curve::Line>& line, const Range& range,
                                int side) {
  if (!line) {
    return std::nullopt;
  }
  return Border{*line,
                range,
                side > 0 ? Signs::nonnegative : Signs::nonpositive,
                {line->first.approximate(), line->second.approximate()}};
}

}  // namespace

Outline::Outline(Search& search, Curve curve)
    : search_(search),
      curve_(std::move(curve)),
      evaluate_({&curve_.function(), 1}, {curve_.side().name}),
      root_(piece_on(curve_.side().range, 0)) {}

double Outline::height_at(double place) const {
  if (!std::isfinite(place)) {
    return NAN;
  }
  const Interval at = FastInterval::at(place).interval(height_precision);
  const Enclosure value = evaluate_({&at, 1}, height_precision).front();
  return value.defined == Defined::everywhere ? value.value.upper_double() : NAN;
}

double Outline::room_on(const Range& range, double knot, int depth) const {
  const double height = height_at(knot);
  double sag = NAN;
  if (range.is_bounded()) {
    const double low = range.lower->approximate();
    const double high = range.upper->approximate();
    const double chord = std::lerp(height_at(low), height_at(high), (knot - low) / (high - low));
    sag = std::abs(chord - height);
  }
  const double size = std::abs(height) + std::ldexp(1.0, -2 * depth - 4);
  return std::isfinite(sag) ? std::max(share_of_sag * sag, least_share_of_height * size)
                            : share_of_height * size;
}

// Where there is no secant, as on a half-line, the curve may still be bounded.
std::optional<Curve::Line> Outline::level_beyond(const Range& range, const Rational& room) {
  const Interval values =
      search_.kernel().enclose({{{curve_.side().name, range}}, {}, {}}, curve_.function()).value;
  const std::optional<Rational> end = curve_.curvature() > 0 ? values.upper() : values.lower();
  if (!end || end->bits() > 256) {
    return std::nullopt;
  }
  return Curve::Line{moved_by(*end, end->bits() <= 16 ? 0 : curve_.curvature(), room), 0};
}

std::unique_ptr<Outline::Piece> Outline::piece_on(const Range& range, int depth) {
  auto piece = std::make_unique<Piece>(Piece{range, splitting_point(range)});
  const double rough_room = room_on(range, piece->knot.approximate(), depth);
  if (!std::isfinite(rough_room)) {
    return piece;
  }
  const Rational room = Rational::from_double(rough_room);
  const Rational width = range.is_bounded() ? *range.upper - *range.lower : 1 + abs(piece->knot);
  piece->tangent = border_of(curve_.tangent(piece->knot, room, room / (2 * width)),
                             curve_.side().range, curve_.curvature());
  const std::optional<Curve::Line> secant = curve_.secant(range, room / closer_for_a_secant);
  piece->secant =
      border_of(secant ? secant : level_beyond(range, room), range, -curve_.curvature());
  return piece;
}

const Border* Outline::border_between(double place, double height) {
  const double gap = height_at(place) - height;
  if (!std::isfinite(gap) || gap == 0) {
    return nullptr;
  }
  const bool is_outside = (gap > 0) == (curve_.curvature() > 0);
  // Far outside, a tangent near the place would be too steep for a linear program.
  const double share = is_outside ? std::min(0.5, (1 + std::abs(height)) / std::abs(gap)) : 0.5;
  Piece* piece = root_.get();
  for (int depth = 1; depth <= max_piece_depth; ++depth) {
    const std::optional<Border>& border = is_outside ? piece->tangent : piece->secant;
    if (border && (border->rough_line[0] + border->rough_line[1] * place - height) / gap >= share) {
      return &*border;
    }
    const bool is_above = place > piece->knot.approximate();
    std::unique_ptr<Piece>& half = piece->halves.at(is_above ? 1 : 0);
    if (!half) {
      const auto part = piece->range.cut(is_above ? Edge::lower : Edge::upper, piece->knot);
      if (!part || part->is_point()) {
        break;
      }
      half = piece_on(*part, depth);
    }
    piece = half.get();
  }
  return nullptr;
}

}  // namespace proviso::proof::arithmetic
