// The range is halved until the function is not 0 on a piece, or is strictly monotone there. There
// is exactly one root if the pieces that are left join up, all rise or all fall, and the sign
// changes across them. Newton's method on intervals then narrows it.

#include <algorithm>
#include <deque>
#include <vector>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/calculus/line.hpp"

namespace proviso::calculus {
namespace {

constexpr int root_pieces_per_digit = 16;
// Of the precision, the binary digits that rounding may take.
constexpr int digits_lost_in_root = 24;

class RootSearch {
 public:
  RootSearch(const Expr& node, const Chart& chart, const Setting& setting)
      : chart_(chart),
        function_(body_at(node, chart.place)),
        setting_(setting),
        line_(chart, function_, setting) {}

  Enclosure run() {
    const bool is_complete = isolate();
    std::ranges::sort(pieces_, {}, [](const Piece& piece) { return *piece.span.low; });
    std::vector<Piece> runs;
    for (const Piece& piece : pieces_) {
      if (!runs.empty() && runs.back().span.high == piece.span.low &&
          runs.back().direction == piece.direction) {
        runs.back().span.high = piece.span.high;
      } else {
        runs.push_back(piece);
      }
    }
    const bool is_alone = is_complete && runs.size() == 1;
    const bool is_empty = is_complete && runs.empty();
    std::erase_if(runs, [&](const Piece& each) { return !has_root(each); });
    const bool has_two = runs.size() > 1 && runs.front().span.high < runs.back().span.low &&
                         chart_.place.op() != Op::call;
    if (is_empty || has_two) {
      return setting_.undefined();
    }
    return is_alone && !runs.empty() ? narrowed_root() : setting_.unknown();
  }

 private:
  struct Piece {
    Span span;
    /// The sign of the slope; zero for an integer that is a root.
    Signs direction = Signs::zero;
  };

  // With the number put in, an exact zero is recognised.
  Signs signs_at(const Rational& point) {
    const Signs quick = line_.at(point).signs;
    return is_known(quick) ? quick
                           : setting_.enclose(substitute(function_, {{chart_.s, point}})).signs;
  }

  // The signs at the two ends of a monotone piece, turned so that a root between gives `positive`.
  std::array<Signs, 2> clearances(const Piece& piece) {
    return {product_signs(negated(piece.direction), signs_at(*piece.span.low)),
            product_signs(piece.direction, signs_at(*piece.span.high))};
  }

  [[nodiscard]] Signs wanted_clearance(const Piece& piece, bool upper) const {
    return line_.reaches_open_end(piece.span, upper) ? Signs::positive : Signs::nonnegative;
  }

  bool has_root(const Piece& piece) {
    const std::array<Signs, 2> found = clearances(piece);
    return within(found[0], wanted_clearance(piece, false)) &&
           within(found[1], wanted_clearance(piece, true));
  }

  bool may_have_root(const Piece& piece) {
    const std::array<Signs, 2> found = clearances(piece);
    return overlap(found[0], wanted_clearance(piece, false)) &&
           overlap(found[1], wanted_clearance(piece, true));
  }

  // Whether every root is in one of `pieces_`.
  bool isolate() {
    std::deque<Span> waiting{chart_.whole};
    for (int left = root_pieces_per_digit * binder_accuracy(setting_.bits); !waiting.empty();
         waiting.pop_front()) {
      const Span span = waiting.front();
      const Enclosure values = line_.on(span);
      if (values.defined == Defined::nowhere || !overlap(values.signs, Signs::zero)) {
        continue;
      }
      const bool is_real = !chart_.integer && span.is_bounded();
      const Interval slope =
          (is_real ? line_.slope_on(span) : std::nullopt).value_or(Interval::whole());
      if (!overlap(slope.signs(), Signs::zero)) {
        if (const Piece piece{span, slope.signs()}; may_have_root(piece)) {
          pieces_.push_back(piece);
        }
      } else if (span.is_point() && values.defined == Defined::everywhere &&
                 signs_at(*span.low) == Signs::zero) {
        pieces_.push_back({span});
      } else if (--left < 0 || line_.is_too_deep(span) || !spend_on_binder(0)) {
        return false;
      } else {
        std::ranges::copy(line_.halves(span), std::back_inserter(waiting));
      }
    }
    return true;
  }

  std::optional<Interval> by_newton(Span span) {
    std::optional<Interval> roots = line_.interval(span);
    while (!span.is_point()) {
      const double width = log_size(spread_of(*roots));
      const Interval slope = line_.slope_on(span).value_or(Interval::whole());
      const Rational centre = line_.centre(span);
      if (overlap(slope.signs(), Signs::zero) || width < -2 * setting_.bits) {
        break;
      }
      roots = intersect(*roots, setting_.number(centre) - line_.at(centre).value / slope);
      if (!roots || log_size(spread_of(*roots)) > width - 0.25 || !spend_on_binder(0)) {
        break;
      }
      span = {roots->lower(), roots->upper()};
    }
    return roots;
  }

  [[nodiscard]] Interval with_room(const Interval& values) const {
    return padded(values, std::max<double>(log_size(values), -setting_.bits) - setting_.bits +
                              digits_lost_in_root);
  }

  Enclosure narrowed_root() {
    std::optional<Interval> all;
    for (const Piece& piece : pieces_) {
      if (const std::optional<Interval> roots = by_newton(piece.span)) {
        all = hull(*roots, all.value_or(*roots));
      }
    }
    const Enclosure s = enclosure_of(all.value_or(Interval::whole()));
    Enclosure root =
        setting_.with(chart_.s.name(), chart_.integer ? s : enclosure_of(with_room(s.value)))
            .enclose(chart_.place);
    root.integer = chart_.integer;
    return chart_.integer ? root : enclosure_of(with_room(root.value));
  }

  const Chart& chart_;
  Expr function_;
  const Setting& setting_;
  Line line_;
  std::vector<Piece> pieces_;
};

}  // namespace

Enclosure enclose_root(const Expr& node, const Setting& setting) {
  Enclosure none = setting.unknown();
  const std::optional<Chart> chart = chart_of(node, setting, none.defined);
  return chart ? RootSearch(node, *chart, setting).run() : none;
}

}  // namespace proviso::calculus
