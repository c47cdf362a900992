// Roots and extrema, by halving the range.

#include "verify/calculus/calculus.hpp"

namespace proviso::verify {
namespace {

bool same(const Dyadic& a, const Dyadic& b) { return !(a < b) && !(b < a); }
const Dyadic& end_of(const Interval& span, Side side) {
  return side == lower ? span.low : span.high;
}

/// A binder's body, as a function of a variable s whose range has numbers as its ends.
class Line {
 public:
  Line(Expr node, Evaluator& around)
      : outer(around.within_binder(node)),
        s(unused_variable({node})),
        whole(whole_line(around.bits())) {
    const Range range = range_of(node, s).range;
    is_integer = range.is_integer;
    const Expr a = is_integer ? call("ceil", node->a) : node->a;
    const Expr b = is_integer ? call("floor", node->b) : node->b;
    const Value& size = outer.value(b - a);
    has_points = size.is_defined;
    place = range.end[lower] ? a + s : range.end[upper] ? b - s : s;
    if (range.end[lower] || range.end[upper]) {
      whole.low = {};
      is_open[lower] = range.is_open[range.end[lower] ? lower : upper];
    }
    if (range.end[lower] && range.end[upper]) {
      has_points = has_points && within(size.signs, is_compact(range) ? nonnegative : positive);
      whole.high = is_integer ? floor(size.interval).high : Dyadic{1};
      is_open[upper] = range.is_open[upper] || whole.high.is_infinite();
      place = !is_integer                ? a + (b - a) * s
              : size.interval.is_point() ? place
                                         : apply(Operation::named("min"), place, b);
    }
    f = node->binds("max") ? -body_at(node, place) : body_at(node, place);
    curve_.emplace(outer, f, s);
  }

  [[nodiscard]] bool reaches_open_end(const Interval& span, Side side) const {
    return is_open[side] && same(end_of(span, side), end_of(whole, side));
  }

  /// A point of the range in the piece.
  [[nodiscard]] Interval centre(const Interval& span) const {
    const Interval low = point(span.low, 4 * whole.bits);
    const Interval high = point(span.high, 4 * whole.bits);
    const Interval middle = is_bounded(span)           ? (low + high) / constant(2)
                            : !span.low.is_infinite()  ? low + low + constant(1)
                            : !span.high.is_infinite() ? high + high - constant(1)
                                                       : Interval{};
    return point((is_integer ? floor(middle) : middle).low, whole.bits);
  }

  /// Nothing once halving has gone on for too long.
  std::vector<Interval> halves(const Interval& span) {
    const Interval cut = centre(span);
    const std::int64_t depth = is_bounded(span) ? -width(span).top() : cut.low.top();
    if (span.is_point() || ++halvings_ > 48 * accuracy_at(whole.bits) ||
        depth > 3 * accuracy_at(whole.bits)) {
      return {};
    }
    return {{span.low, cut.low, whole.bits},
            {(is_integer ? cut + constant(1) : cut).low, span.high, whole.bits}};
  }

  /// On the points of the range in the piece.
  Value on(const Interval& span) {
    const bool is_positive =
        reaches_open_end(span, lower) && span.low.sign() == 0 && !span.is_point();
    Value found = curve_->move_to({span, is_positive ? positive : signs_in(span), is_integer});
    for (const Side side : {lower, upper}) {
      const Value near = reaches_open_end(span, side) ? near_end(span, side) : no_enclosure();
      if (near.is_defined) {
        found = {meet(found.interval, near.interval),
                 found.signs & near.signs & signs_in(near.interval)};
      }
    }
    return found;
  }

  /// Holds the difference quotients on the real interval, if the function is continuous there.
  std::optional<Interval> slope_on(const Interval& span) {
    curve_->move_to(value_in(span));
    return curve_->coefficient(1);
  }

  /// Encloses f on a bounded piece by Taylor's theorem about its centre.
  Interval taylor_form(const Interval& span) {
    std::size_t order = 0;
    curve_->move_to(value_in(span));
    while (order < 7 && curve_->coefficient(order + 1)) {
      ++order;
    }
    const auto term = [&](std::size_t k) {
      return curve_->coefficient(k).value_or(whole_line(2)) *
             power(span - centre(span), Rational(static_cast<std::int64_t>(k)));
    };
    Interval total = term(order);
    curve_->move_to(value_in(centre(span)));
    for (std::size_t k = 0; k < order; ++k) {
      total = total + term(k);
    }
    return total;
  }

  Evaluator outer;
  Expr s;
  /// The binder's own variable, and the function to be solved or minimised.
  Expr place;
  Expr f;
  Interval whole;
  std::array<bool, 2> is_open{true, true};
  bool is_integer = false;
  bool has_points = false;

 private:
  Value near_end(const Interval& span, Side side) {
    const bool is_finite = !end_of(span, side).is_infinite();
    if (!ends_[side]) {
      const std::optional<Expr> end =
          is_finite ? std::optional<Expr>(side == lower ? 0 : 1) : std::nullopt;
      ends_[side].emplace(substitute(f, {{s, place_near_end({{end, end}}, side, s)}}), s, &outer);
    }
    const Interval inner = point(end_of(span, side == lower ? upper : lower), whole.bits);
    if (!is_bounded(inner) || (!is_finite && inner.low.sign() == 0)) {
      return no_enclosure();
    }
    return ends_[side]->enclosure(is_finite ? (side == lower ? inner : constant(1) - inner)
                                            : constant(side == lower ? -1 : 1) / inner,
                                  false);
  }

  std::optional<Curve> curve_;
  std::array<std::optional<EndAnalysis>, 2> ends_;
  std::int64_t halvings_ = 0;
};

// The signs of f at an end of a piece. With the number put in, an exact zero is recognised.
Signs signs_at(Line& line, const Dyadic& x) {
  const Integer unit = Integer(1) << std::abs(x.exponent);
  const Rational number =
      x.exponent < 0 ? Rational(x.mantissa, unit) : Rational(x.mantissa * unit, 1);
  return line.outer.value(substitute(line.f, {{line.s, number}})).signs;
}

// Whether a function that is strictly monotone on the piece has a zero there, or may have.
bool has_zero(Line& line, const Interval& span, Signs slope, bool surely) {
  return std::ranges::all_of(std::array{lower, upper}, [&](Side side) {
    const Signs found = signs_at(line, end_of(span, side));
    const Signs wanted =
        (side == upper ? slope : opposite(slope)) | (line.reaches_open_end(span, side) ? 0 : zero);
    return surely ? within(found, wanted) : (found & wanted) != 0;
  });
}

// Appends the pieces that may have a zero. True if they join up, and all have the strict `slope`.
bool isolate(Line& line, const Interval& span, std::vector<Interval>& pieces, Signs& slope) {
  const Value values = line.on(span);
  if ((values.signs & zero) == 0) {
    return true;
  }
  const bool is_real = !line.is_integer && is_bounded(span);
  const Signs own = is_real ? signs_in(line.slope_on(span).value_or(whole_line(2)))
                    : span.is_point() && values.is_defined ? zero
                                                           : any;
  if (is_real ? (own & zero) != 0 : own != zero) {
    const std::vector<Interval> parts = line.halves(span);
    return !parts.empty() && isolate(line, parts[0], pieces, slope) &&
           isolate(line, parts[1], pieces, slope);
  }
  if (!has_zero(line, span, own, false)) {
    return true;
  }
  const bool joins = pieces.empty() || (own == slope && same(pieces.back().high, span.low));
  pieces.push_back(span);
  slope = own;
  return joins;
}

// Newton's method keeps every zero. The result is inverted if there is none.
Interval by_newton(Line& line, Interval span) {
  while (!span.is_point() && Dyadic{1, -2 * span.bits} < width(span)) {
    const Interval centre = line.centre(span);
    const Interval slope = line.slope_on(span).value_or(whole_line(2));
    const Dyadic before = width(span);
    if ((signs_in(slope) & zero) == 0) {
      span = meet(span, centre - line.on(centre).interval / slope);
    }
    if (span.high < span.low || doubled(before, 3) < (constant(9) * point(width(span), 64)).low) {
      break;
    }
  }
  return span;
}

/// A piece is dropped if no value on it is below that at a witness, or if f is strictly monotone
/// around it. If f is continuous on the closed and bounded pieces that are left, the minimum is
/// attained there or at the witness (Weierstrass).
class Minimum {
 public:
  explicit Minimum(Line& line) : line_(line) {
    add(line.whole);
    std::vector<Piece> kept;
    while (!waiting_.empty() && is_defined_) {
      const Piece piece = waiting_.extract(waiting_.begin()).mapped();
      if (is_beaten(piece)) {
        continue;
      }
      const std::vector<Interval> parts =
          piece.attains && is_narrow(piece) ? std::vector<Interval>() : line.halves(piece.span);
      std::ranges::for_each(parts, [&](const Interval& part) { add(part); });
      if (parts.empty()) {
        is_defined_ = piece.attains;
        kept.push_back(piece);
      }
    }
    std::erase_if(kept, [&](const Piece& piece) { return is_beaten(piece); });
    for (const Piece& piece : kept) {
      best_.low = std::min(best_.low, piece.values.interval.low);
      where = hull(where, piece.span);
    }
  }

  [[nodiscard]] Value value() const { return is_defined_ ? value_in(best_) : no_enclosure(); }
  /// Holds a point at which the minimum is attained.
  Interval where;

 private:
  struct Piece {
    Interval span;
    Value values;
    Interval at_centre;
    bool attains = false;
  };

  [[nodiscard]] bool is_beaten(const Piece& piece) const {
    return piece.values.is_defined && !(piece.values.interval.low < best_.high);
  }

  [[nodiscard]] bool is_narrow(const Piece& piece) const {
    const std::int64_t accuracy = accuracy_at(line_.whole.bits);
    const Dyadic slack = doubled(std::max(abs(best_).high, Dyadic{1, -accuracy}), -accuracy - 3);
    return !(std::max(slack, a_quarter_more(width(piece.at_centre))) <
             (piece.at_centre - piece.values.interval).high);
  }

  void add(const Interval& span) {
    const Interval centre = line_.centre(span);
    const Value middle = line_.on(centre);
    is_defined_ = is_defined_ && middle.is_defined;
    if (middle.interval.high < best_.high) {
      best_ = middle.interval;
      where = centre;
    }
    Piece piece{span, line_.on(span), middle.interval};
    if (!is_defined_ || is_beaten(piece)) {
      return;
    }
    const Dyadic room =
        line_.is_integer || !is_bounded(span) ? Dyadic{1} : doubled(width(span), -4);
    const std::optional<Interval> slope =
        span.is_point() ? std::nullopt
                        : line_.slope_on(meet(span + Interval{-room, room}, line_.whole));
    const Side downhill = slope && signs_in(*slope) == negative ? upper : lower;
    if (slope && (signs_in(*slope) & zero) == 0 && !line_.reaches_open_end(span, downhill)) {
      if (same(end_of(span, downhill), end_of(line_.whole, downhill))) {
        add(point(end_of(span, downhill), span.bits));
      }
      return;
    }
    if (slope) {
      piece.values.interval =
          meet(piece.values.interval, middle.interval + *slope * (span - centre));
    }
    if (slope && is_bounded(span) && waiting_.size() >= 7) {
      piece.values.interval = meet(piece.values.interval, line_.taylor_form(span));
    }
    piece.attains = piece.values.is_defined && !line_.reaches_open_end(span, lower) &&
                    !line_.reaches_open_end(span, upper) &&
                    (slope || line_.is_integer || span.is_point());
    const Dyadic lowest = piece.values.is_defined ? piece.values.interval.low : infinity(-1);
    waiting_.emplace_hint(waiting_.lower_bound(lowest), lowest, piece);
  }

  Line& line_;
  std::multimap<Dyadic, Piece> waiting_;
  Interval best_ = whole_line(2);
  bool is_defined_ = true;
};

}  // namespace

Value root_value(Expr node, Evaluator& around) {
  Line line(node, around);
  std::vector<Interval> pieces;
  Signs slope = any;
  if (!line.has_points || !isolate(line, line.whole, pieces, slope) || pieces.empty() ||
      !has_zero(line, hull(pieces.front(), pieces.back()), slope, true)) {
    return no_enclosure();
  }
  Interval roots{infinity(1), infinity(-1), around.bits()};
  for (const Interval& piece : pieces) {
    const Interval own = by_newton(line, piece);
    roots = own.high < own.low ? roots : hull(roots, own);
  }
  require(!(roots.high < roots.low), "a root was lost");
  line.outer.bind(line.s, roots);
  return {line.outer.value(line.place).interval, any, line.is_integer};
}

Value extremum_value(Expr node, Evaluator& around) {
  Line line(node, around);
  const Value least = line.has_points ? Minimum(line).value() : no_enclosure();
  return {node->binds("max") ? -least.interval : least.interval, any, false, least.is_defined};
}

// With minima at y and z for p and q, m(p) - m(q) lies between f(y, p) - f(y, q) and
// f(z, p) - f(z, q) (Danskin). It requires that the node has a value on the piece.
std::optional<Interval> slope_of_extremum(Expr node, Expr x, Evaluator& on_piece) {
  Line line(node, on_piece);
  const Minimum minimum(line);
  Evaluator outer = on_piece.within_binder(node);
  outer.bind(line.s, Value{minimum.where, signs_in(minimum.where), line.is_integer});
  Curve curve(outer, body_at(node, line.place), x);
  curve.move_to(on_piece.value(x));
  return curve.coefficient(1);
}

}  // namespace proviso::verify
