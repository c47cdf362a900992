// Branch and bound. A piece is dropped if no value on it is below that at a witness, or if the
// function is strictly monotone around it. The minimum is attained if the pieces that are left are
// closed and bounded, and the function is continuous on them (Weierstrass).

#include <algorithm>
#include <limits>
#include <map>
#include <vector>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/calculus/line.hpp"

namespace proviso::calculus {
namespace {

constexpr int extremum_pieces_per_digit = 48;
// So many pieces wait only if the function is nearly flat. Then higher orders pay.
constexpr std::size_t pieces_of_flat_function = 7;

Interval up_from(const Interval& values) {
  return max(values, Interval::whole(values.precision()));
}
Interval down_from(const Interval& values) { return -up_from(-values); }

class MinimumSearch {
 public:
  MinimumSearch(const Chart& chart, const Expr& function, const Setting& setting)
      : chart_(chart),
        setting_(setting),
        accuracy_(binder_accuracy(setting.bits)),
        line_(chart, function, setting) {
    add(chart.whole);
    for (int left = extremum_pieces_per_digit * accuracy_;
         !waiting_.empty() && defined_ == Defined::everywhere; --left) {
      const Piece piece = waiting_.extract(waiting_.begin()).mapped();
      const bool must_stop = left < 0 || line_.is_too_deep(piece.span) || !spend_on_binder(0);
      if (is_beaten(piece)) {
        continue;
      }
      if (piece.attains && (must_stop || is_narrow(piece))) {
        kept_.push_back(piece);
      } else if (is_endless_descent(piece)) {
        defined_ = Defined::nowhere;
      } else if (must_stop) {
        defined_ = Defined::perhaps;
      } else {
        std::ranges::for_each(line_.halves(piece.span), [&](const Span& half) { add(half); });
      }
    }
    std::erase_if(kept_, [&](const Piece& piece) { return is_beaten(piece); });
  }

  [[nodiscard]] Enclosure minimum() const {
    Interval least = best_;
    for (const Piece& piece : kept_) {
      least = min(least, up_from(piece.values.value));
    }
    return defined_ != Defined::everywhere
               ? Enclosure{Interval::whole(setting_.bits), Signs::any, defined_}
               : enclosure_of(padded(least, log_scale() - accuracy_));
  }

  /// Holds a point at which the minimum is attained, for each value of the outer variables.
  [[nodiscard]] Enclosure where() const {
    Interval all = setting_.number(witness_);
    for (const Piece& piece : kept_) {
      all = hull(all, line_.interval(piece.span));
    }
    return {all, all.signs(), Defined::everywhere, chart_.integer};
  }

 private:
  struct Piece {
    Span span;
    Enclosure values;
    Interval at_centre;
    /// Whether the function is shown to have a least value on it.
    bool attains = false;
    /// Whether it falls strictly, all the way to an end that is left out.
    bool descends = false;
  };

  [[nodiscard]] double log_scale() const { return std::max<double>(log_size(best_), -accuracy_); }

  [[nodiscard]] bool is_beaten(const Piece& piece) const {
    return piece.values.defined == Defined::everywhere &&
           within(compare(piece.values.value, best_), Signs::nonnegative);
  }

  [[nodiscard]] bool is_narrow(const Piece& piece) const {
    const Interval gap = max(down_from(piece.at_centre) - piece.values.value, Interval());
    const double blur = log_size(spread_of(piece.at_centre));
    return log_size(gap) <= std::max(log_scale() - accuracy_ - 3, blur + 0.3);
  }

  [[nodiscard]] bool is_endless_descent(const Piece& piece) const {
    const auto is_higher = [&](const Piece& other) {
      return compare(other.values.value, piece.at_centre) == Signs::positive;
    };
    return piece.descends && std::ranges::all_of(kept_, is_higher) &&
           std::ranges::all_of(waiting_,
                               [&](const auto& entry) { return is_higher(entry.second); }) &&
           witness_ == line_.centre(piece.span);
  }

  Interval try_point(const Rational& point) {
    const Enclosure value = line_.at(point);
    defined_ = std::max(defined_, value.defined);
    if (!best_.is_bounded() || !down_from(value.value).contains(best_)) {
      best_ = value.value;
      witness_ = point;
    }
    return value.value;
  }

  // A little more of the range, so that each point of the piece has neighbours on both sides.
  [[nodiscard]] Span widened(const Span& span) const {
    const Rational room = chart_.integer || !span.is_bounded() ? 1 : (*span.high - *span.low) / 16;
    const Span& whole = chart_.whole;
    return {span.low
                ? std::optional(std::max(*span.low - room, whole.low.value_or(*span.low - room)))
                : std::nullopt,
            span.high
                ? std::optional(std::min(*span.high + room, whole.high.value_or(*span.high + room)))
                : std::nullopt};
  }

  void add(const Span& span) {
    const Rational centre = line_.centre(span);
    Piece piece{span, line_.on(span), try_point(centre)};
    if (defined_ != Defined::everywhere || is_beaten(piece)) {
      return;
    }
    const std::optional<Interval> slope =
        span.is_point() ? std::nullopt : line_.slope_on(widened(span));
    if (slope && !overlap(slope->signs(), Signs::zero)) {
      const bool upper = slope->signs() == Signs::negative;
      const std::optional<Rational>& end = upper ? span.high : span.low;
      piece.descends = line_.reaches_open_end(span, upper);
      if (!piece.descends) {
        if (end == (upper ? chart_.whole.high : chart_.whole.low)) {
          add({end, end});
        }
        return;
      }
    }
    if (slope) {
      const Interval form =
          piece.at_centre + *slope * (line_.interval(span) - setting_.number(centre));
      piece.values.value = intersect(piece.values.value, form).value_or(form);
    }
    if (slope && span.is_bounded() && waiting_.size() >= pieces_of_flat_function) {
      const Interval form = line_.taylor_form(span);
      piece.values.value = intersect(piece.values.value, form).value_or(form);
    }
    const bool has_value = piece.values.defined == Defined::everywhere;
    piece.attains = has_value && !line_.reaches_open_end(span, false) &&
                    !line_.reaches_open_end(span, true) &&
                    (slope || chart_.integer || span.is_point());
    const double lowest =
        has_value ? piece.values.value.lower_double() : -std::numeric_limits<double>::infinity();
    waiting_.emplace_hint(waiting_.lower_bound(lowest), lowest, std::move(piece));
  }

  const Chart& chart_;
  const Setting& setting_;
  int accuracy_;
  Line line_;
  /// By their lower bounds.
  std::multimap<double, Piece> waiting_;
  std::vector<Piece> kept_;
  /// The least upper bound of a value so far, and the point that has it.
  Interval best_ = Interval::whole();
  Rational witness_;
  Defined defined_ = Defined::everywhere;
};

Expr to_minimise(const Expr& node, const Chart& chart) {
  return is_binder(node, binders::min) ? body_at(node, chart.place) : -body_at(node, chart.place);
}

}  // namespace

Enclosure enclose_extremum(const Expr& node, const Setting& setting) {
  Enclosure found = setting.unknown();
  if (const std::optional<Chart> chart = chart_of(node, setting, found.defined)) {
    found = MinimumSearch(*chart, to_minimise(node, *chart), setting).minimum();
  }
  return is_binder(node, binders::min)
             ? found
             : Enclosure{-found.value, negated(found.signs), found.defined};
}

// With minima at x and y for p and q, m(p) - m(q) lies between f(x, p) - f(x, q) and
// f(y, p) - f(y, q) (Danskin).
std::optional<Interval> slope_of_extremum(const Expr& node, const std::string& variable,
                                          const Setting& setting, const Enclosure& piece) {
  const Setting box = setting.with(variable, piece);
  Defined ignored = Defined::perhaps;
  const bool is_extremum = is_binder(node, binders::min) || is_binder(node, binders::max);
  const std::optional<Chart> chart = is_extremum ? chart_of(node, box, ignored) : std::nullopt;
  if (!chart) {
    return std::nullopt;
  }
  const MinimumSearch search(*chart, to_minimise(node, *chart), box);
  if (search.minimum().defined != Defined::everywhere) {
    return std::nullopt;
  }
  Curve curve(body_at(node, chart->place), variable, setting.with(chart->s.name(), search.where()));
  curve.move_to(piece);
  return curve.coefficient(1);
}

}  // namespace proviso::calculus
