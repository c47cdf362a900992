// The range is two halves. One with a finite end is a function of t in (0, 1], which reaches that
// end at t = 0; one without is a function of t from 1 on. The piece with the widest enclosure is
// halved until all are narrow. On a piece, Taylor's polynomial is integrated with its remainder;
// next to an end without a value, the order of growth is.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/calculus/curve.hpp"
#include "expr/calculus/ends.hpp"

namespace proviso::calculus {
namespace {

constexpr double infinitely_small = -std::numeric_limits<double>::infinity();
// The precision at which doubles still give the accuracy that is aimed at.
constexpr Precision quadrature_on_doubles = 192;
// A piece may have this many binary digits less error than the whole.
constexpr int digits_for_pieces = 6;
// Orders up to this are always tried.
constexpr int least_order = 8;
// For each binary digit of accuracy: the most pieces, and halvings of one without an enclosure.
constexpr int pieces_per_digit = 48;
constexpr int halvings_per_digit = 3;

struct Half {
  /// How far the place is from its end, as place_near_end measures that.
  Expr reach;
  Curve curve;
  Curve at_middle;
  std::optional<EndAnalysis> end{};
};

class Quadrature {
 public:
  Quadrature(const Expr& node, const Setting& setting, Precision doubles_up_to)
      : node_(node),
        setting_(setting),
        range_(range_of(node, unused_name("@", {&node, 1}))),
        accuracy_(binder_accuracy(setting.bits)),
        halves_{half(false, doubles_up_to), half(true, doubles_up_to)} {}

  /// Requires a range that may not be empty.
  Enclosure run() {
    for (const bool upper : {false, true}) {
      const std::optional<End>& end = upper ? range_.upper : range_.lower;
      note(end && !end->open ? setting_.enclose(body_at(node_, end->value)).defined
                             : Defined::everywhere);
      note(halves_.at(upper ? 1 : 0).at_middle.move_to(enclosure_of(setting_.number(1))).defined);
      add(end ? Piece{upper, 0, 1} : Piece{upper, 1, 2, true});
      if ((!end || (end->open && halves_.at(upper ? 1 : 0).end)) && is_hopeless(upper)) {
        return without_enclosure();
      }
    }
    const auto most = std::size_t{pieces_per_digit} * static_cast<std::size_t>(accuracy_);
    while (defined_ == Defined::everywhere && pieces_.rbegin()->first > tolerance() &&
           pieces_.size() < most && spend_on_binder(0)) {
      const Piece widest = pieces_.extract(std::prev(pieces_.end())).mapped();
      const Rational middle = (widest.low + widest.high) / 2;
      if (!widest.area.is_bounded() &&
          middle.bits() > std::int64_t{halvings_per_digit} * accuracy_) {
        return without_enclosure();
      }
      if (widest.is_tail) {
        add({widest.upper, widest.low, widest.high});
        add({widest.upper, widest.high, 2 * widest.high, true});
      } else {
        add({widest.upper, middle, widest.high});
        add({widest.upper, widest.low, middle});
      }
    }
    Interval total(setting_.bits);
    for (const auto& entry : pieces_) {
      total = total + entry.second.area;
    }
    if (defined_ != Defined::everywhere || !total.is_bounded()) {
      return without_enclosure();
    }
    const double crowd = std::max(0.0, std::log2(pieces_.size()) + 1 - digits_for_pieces);
    return enclosure_of(padded(total, log_scale_ - accuracy_ + crowd));
  }

 private:
  struct Piece {
    bool upper = false;
    Rational low;
    Rational high;
    /// Whether it goes on for ever beyond `high`.
    bool is_tail = false;
    Interval area = Interval::whole();
  };

  [[nodiscard]] Half half(bool upper, Precision doubles_up_to) const {
    const Expr t = Expr::variable(range_.name);
    const Expr& a = node_.parts()[0];
    const Expr& b = node_.parts()[1];
    const bool is_finite = upper ? range_.upper.has_value() : range_.lower.has_value();
    const bool other_is_finite = upper ? range_.lower.has_value() : range_.upper.has_value();
    const Expr weight = is_finite && other_is_finite ? max(b - a, 0) / 2 : 1;
    const Expr start = other_is_finite ? (upper ? a : b) : Expr(upper ? -1 : 1);
    const Expr place = is_finite ? place_near_end(range_, upper, weight * t)
                       : upper   ? start + t
                                 : start - t;
    const Curve curve(weight * body_at(node_, place), range_.name, setting_, doubles_up_to);
    return {is_finite ? weight * t : (upper ? 1 : -1) / place, curve, curve};
  }

  void note(Defined defined) { defined_ = std::max(defined_, defined); }

  EndAnalysis& end_of(bool upper) {
    std::optional<EndAnalysis>& end = halves_.at(upper ? 1 : 0).end;
    if (!end) {
      end.emplace(integrand_near_end(node_, upper, range_.name), range_.name,
                  [this](const Expr& expr) { return setting_.enclose(expr).signs; });
    }
    return *end;
  }

  // Whether the last piece at an end has no enclosure, however short it is.
  bool is_hopeless(bool upper) {
    const Rational reach = pow(Rational(2), -std::int64_t{halvings_per_digit} * accuracy_);
    Half& on = halves_.at(upper ? 1 : 0);
    const bool is_finite = upper ? range_.upper.has_value() : range_.lower.has_value();
    return !end_of(upper).area(setting_, setting_.number(reach)).value.is_bounded() &&
           !(is_finite &&
             on.curve.move_to(enclosure_of(Interval(0, reach, setting_.bits))).defined ==
                 Defined::everywhere);
  }

  Enclosure without_enclosure() {
    const auto is_evident = [&](const Fact& fact) {
      const Enclosure found = setting_.enclose(fact.expr);
      return found.defined == Defined::everywhere && within(found.signs, fact.signs);
    };
    for (const bool upper : {false, true}) {
      const auto facts = halves_.at(upper ? 1 : 0).end ? end_of(upper).divergence() : std::nullopt;
      note(facts && std::ranges::all_of(*facts, is_evident) ? Defined::nowhere : Defined::perhaps);
    }
    const bool has_points = !range_.lower || !range_.upper ||
                            is_evident({node_.parts()[1] - node_.parts()[0], Signs::positive});
    return defined_ == Defined::nowhere && has_points ? setting_.undefined() : setting_.unknown();
  }

  /// The binary logarithm of the width at which a piece is left alone.
  [[nodiscard]] double tolerance() const {
    return std::max(log_scale_ - accuracy_, log_blur_) - digits_for_pieces;
  }

  // The mean of f on the piece at which the curves are. `slack` is what its width may be.
  Interval mean_by_taylor(Half& on, const Interval& values, double slack) const {
    Interval remainder = values;
    std::size_t order = 0;
    const auto most = least_order + static_cast<std::size_t>(accuracy_) / 2;
    double best = log_size(spread_of(values));
    const double first = best;
    // At its present rate, the remainder must get there by the highest order.
    const auto is_promising = [&](std::size_t k) {
      return k <= least_order || (first - best) * static_cast<double>(most) >=
                                     (first - slack) * (static_cast<double>(k) - least_order / 2.0);
    };
    for (std::size_t k = 1; k <= most && best > slack && is_promising(k) && spend_on_binder(0);
         ++k) {
      const std::optional<Interval> term = on.curve.coefficient(k);
      if (!term) {
        break;
      }
      const Interval mean = k % 2 == 0 ? *term / setting_.number(k + 1)
                                       : spread_of(*term) / setting_.number(2 * k + 2);
      if (const double width = log_size(spread_of(mean)); width < best) {
        remainder = mean;
        order = k;
        best = width;
      }
    }
    for (std::size_t k = 0; k < order; k += 2) {
      remainder = remainder +
                  on.at_middle.coefficient(k).value_or(Interval::whole()) / setting_.number(k + 1);
    }
    return intersect(remainder, values).value_or(values);
  }

  void add(Piece piece) {
    Half& on = halves_.at(piece.upper ? 1 : 0);
    const Rational radius = (piece.high - piece.low) / 2;
    const Interval length = setting_.number(2 * radius);
    const Enclosure middle =
        on.at_middle.move_to(enclosure_of(setting_.number(piece.low + radius)), radius);
    note(middle.value.is_bounded() ? middle.defined : std::max(middle.defined, Defined::perhaps));
    if (defined_ != Defined::everywhere) {
      return;
    }
    // No halving makes the enclosure narrower than the outer variables make one value.
    const double blur = log_size(spread_of(middle.value) * length);
    log_blur_ = std::max(log_blur_, blur);
    log_scale_ = std::max(log_scale_, log_size(middle.value * length));
    const Enclosure values =
        piece.is_tail ? setting_.unknown()
                      : on.curve.move_to(
                            enclosure_of(Interval(piece.low, piece.high, setting_.bits)), radius);
    if (values.defined == Defined::everywhere) {
      const double slack = std::max(tolerance() - 1, blur - 3) - log_size(length);
      piece.area = length * mean_by_taylor(on, values.value, slack);
    } else if (piece.low.is_zero() || piece.is_tail) {
      const Rational& inner = piece.is_tail ? piece.low : piece.high;
      const Enclosure reach =
          setting_.enclose(substitute(on.reach, {{Expr::variable(range_.name), inner}}));
      if (reach.defined == Defined::everywhere && reach.signs == Signs::positive) {
        piece.area = end_of(piece.upper).area(setting_, reach.value).value;
      }
    }
    const double width = log_size(spread_of(piece.area));
    pieces_.emplace(width <= blur + std::log2(1.25) ? infinitely_small : width, std::move(piece));
  }

  Expr node_;
  const Setting& setting_;
  Variable range_;
  int accuracy_;
  std::array<Half, 2> halves_;
  /// By the binary logarithm of the width that halving may remove.
  std::multimap<double, Piece> pieces_;
  Defined defined_ = Defined::everywhere;
  double log_scale_ = infinitely_small;
  double log_blur_ = infinitely_small;
};

}  // namespace

Enclosure enclose_integral(const Expr& node, const Setting& setting) {
  const Variable range = range_of(node, "");
  if (range.integer) {
    return setting.unknown();
  }
  if (range.lower && range.upper &&
      within(setting.enclose(range.upper->value - range.lower->value).signs,
             is_compact(range) ? Signs::negative : Signs::nonpositive)) {
    return enclosure_of(setting.number(0));
  }
  const Precision doubles_up_to =
      node.binder_depth() > 1 ? default_precision : quadrature_on_doubles;
  Enclosure found = Quadrature(node, setting, doubles_up_to).run();
  const auto is_narrow = [](const Enclosure& side) { return side.value.is_accurate_to(20); };
  if (found.defined == Defined::perhaps && setting.bits <= doubles_up_to &&
      std::ranges::all_of(setting.values, is_narrow)) {
    // Doubles may have overflowed.
    return Quadrature(node, setting, 0).run();
  }
  return found;
}

}  // namespace proviso::calculus
