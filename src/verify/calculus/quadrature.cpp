// The range is two halves. One with a finite end is a function of t in (0, 1], which reaches that
// end at t = 0; one without is a function of t from 1 on. The integral is the sum of the areas of
// their pieces, whichever way these are chosen.

#include "verify/calculus/calculus.hpp"
#include "verify/verify.hpp"

namespace proviso::verify {
namespace {

struct HalfOfRange {
  /// How far the place is from its end, as place_near_end measures that.
  Expr reach;
  Curve curve;
  Curve at_middle;
  std::optional<EndAnalysis> end{};
};

class Quadrature {
 public:
  Quadrature(Expr node, Evaluator& around)
      : node_(node),
        t_(unused_variable({node})),
        range_(range_of(node, t_).range),
        outer_(around.within_binder(node)),
        accuracy_(accuracy_at(around.bits())),
        halves_{half(lower), half(upper)} {}

  Value run() {
    for (const Side side : {lower, upper}) {
      if (range_.end[side] && !range_.is_open[side] &&
          !outer_.shows({body_at(node_, *range_.end[side])})) {
        return no_enclosure();
      }
      add(range_.end[side] ? Piece{side, 0, 1} : Piece{side, 1, 2, true});
    }
    while (tolerance() < pieces_.rbegin()->first && std::ssize(pieces_) < 48 * accuracy_) {
      const Piece widest = pieces_.extract(std::prev(pieces_.end())).mapped();
      const Rational middle = (widest.low + widest.high) / 2;
      if (!is_bounded(widest.area) && middle.bits() > 3 * accuracy_) {
        return no_enclosure();
      }
      if (widest.is_tail) {
        add({widest.side, widest.low, widest.high});
        add({widest.side, widest.high, 2 * widest.high, true});
      } else {
        add({widest.side, middle, widest.high});
        add({widest.side, widest.low, middle});
      }
    }
    Interval total;
    for (const auto& entry : pieces_) {
      total = total + entry.second.area;
    }
    return is_bounded(total) ? value_in(total) : no_enclosure();
  }

 private:
  struct Piece {
    Side side = lower;
    Rational low;
    Rational high;
    /// Whether it goes on for ever beyond `high`.
    bool is_tail = false;
    Interval area = whole_line(2);
  };

  HalfOfRange half(Side side) {
    const std::optional<Expr> other = range_.end[side == upper ? lower : upper];
    const int outward = side == upper ? 1 : -1;
    const Expr half_length = apply(Operation::named("max"), node_->b - node_->a, 0) / 2;
    const Expr weight = range_.end[side] && other ? half_length : 1;
    const Expr place = range_.end[side] ? place_near_end(range_, side, weight * t_)
                                        : other.value_or(-outward) + outward * t_;
    const Curve curve(outer_, weight * body_at(node_, place), t_);
    return {range_.end[side] ? weight * t_ : outward / place, curve, curve};
  }

  [[nodiscard]] Dyadic tolerance() const {
    return doubled(std::max(doubled(scale_, -accuracy_), blur_), -6);
  }

  // The mean on the piece, by Taylor's theorem at the order with the narrowest remainder.
  Interval mean(HalfOfRange& on, const Interval& values, const Dyadic& slack) const {
    Interval total = values;
    std::int64_t order = 0;
    const std::int64_t most = 8 + accuracy_ / 2;
    const auto digits_to = [&](const Dyadic& to) {
      return std::clamp<std::int64_t>(width(values).top() / 2 - to.top() / 2, 0, max_bits);
    };
    for (std::int64_t k = 1;
         k <= most && slack < width(total) &&
         (k <= 8 || (digits_to(width(total)) + 1) * most >= digits_to(slack) * (k - 4));
         ++k) {
      const std::optional<Interval> term = on.curve.coefficient(static_cast<std::size_t>(k));
      const Interval remainder = !term        ? whole_line(2)
                                 : k % 2 == 0 ? *term / constant(k + 1)
                                              : (*term + -*term) / constant(2 * k + 2);
      if (width(remainder) < width(total)) {
        total = remainder;
        order = k;
      }
    }
    for (std::int64_t k = 0; k < order; k += 2) {
      total =
          total + on.at_middle.coefficient(static_cast<std::size_t>(k)).value_or(whole_line(2)) /
                      constant(k + 1);
    }
    return meet(total, values);
  }

  void add(Piece piece) {
    HalfOfRange& on = halves_[piece.side];
    const auto number = [&](const Rational& x) { return around(x, outer_.bits()); };
    const Interval size = number(piece.high - piece.low);
    const Interval radius = size / constant(2);
    const Interval middle =
        size *
        on.at_middle.move_to(value_in(number((piece.low + piece.high) / 2)), radius).interval;
    blur_ = std::max(blur_, width(middle));
    scale_ = std::max(scale_, abs(middle).high);
    const Value values =
        piece.is_tail
            ? no_enclosure()
            : on.curve.move_to(value_in(hull(number(piece.low), number(piece.high))), radius);
    if (values.is_defined) {
      const Dyadic slack = std::max(doubled(tolerance(), -1), doubled(width(middle), -3));
      piece.area = size * mean(on, values.interval, doubled(slack, 1 - size.high.top()));
    } else if (piece.low == 0 || piece.is_tail) {
      const Value& reach =
          outer_.value(substitute(on.reach, {{t_, piece.is_tail ? piece.low : piece.high}}));
      if (!on.end) {
        on.end.emplace(integrand_near_end(node_, piece.side, t_), t_, &outer_);
      }
      piece.area = reach.is_defined && reach.signs == positive
                       ? on.end->enclosure(reach.interval, true).interval
                       : piece.area;
    }
    const bool is_done = !(a_quarter_more(width(middle)) < width(piece.area));
    pieces_.emplace(is_done ? Dyadic{} : width(piece.area), piece);
  }

  Expr node_;
  Expr t_;
  Range range_;
  Evaluator outer_;
  std::int64_t accuracy_;
  std::array<HalfOfRange, 2> halves_;
  std::multimap<Dyadic, Piece> pieces_;
  /// The largest size and the largest width of an area by the midpoint rule.
  Dyadic scale_;
  Dyadic blur_;
};

}  // namespace

Value integral_value(Expr node, Evaluator& around) {
  const Range range = range_of(node, {}).range;
  const Value& size = around.value(node->b - node->a);
  if (range.is_integer || !size.is_defined) {
    return no_enclosure();
  }
  const bool is_empty = range.end[lower] && range.end[upper] &&
                        within(size.signs, is_compact(range) ? negative : negative | zero);
  return is_empty ? Value{} : Quadrature(node, around).run();
}

}  // namespace proviso::verify
