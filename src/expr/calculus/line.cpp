#include "expr/calculus/line.hpp"

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"

namespace proviso::calculus {

std::optional<Chart> chart_of(const Expr& node, const Setting& setting, Defined& defined) {
  std::vector<Expr> taken{node};
  for (const std::string& name : setting.names) {
    taken.push_back(Expr::variable(name));
  }
  const Variable range = range_of(node, unused_name("@", taken));
  const Expr s = Expr::variable(range.name);
  const Expr a = range.integer ? ceil(node.parts()[0]) : node.parts()[0];
  const Expr b = range.integer ? floor(node.parts()[1]) : node.parts()[1];
  if (!range.lower && !range.upper) {
    return Chart{s, s, {}, {true, true}, range.integer};
  }
  if (!range.lower || !range.upper) {
    const bool is_open = range.lower ? range.lower->open : range.upper->open;
    return Chart{s, range.lower ? a + s : b - s, {0}, {is_open, true}, range.integer};
  }
  const Enclosure length = setting.enclose(b - a);
  const Signs enough = is_compact(range) ? Signs::nonnegative : Signs::positive;
  if (!within(length.signs, enough)) {
    defined = overlap(length.signs, enough) ? Defined::perhaps : Defined::nowhere;
    return std::nullopt;
  }
  if (!range.integer) {
    return Chart{s, a + (b - a) * s, {0, 1}, {range.lower->open, range.upper->open}};
  }
  const std::optional<Rational> last = floor(length.value).upper();
  return Chart{s, length.value.is_point() ? a + s : min(a + s, b), {0, last}, {false, !last}, true};
}

Line::Line(const Chart& chart, const Expr& function, const Setting& setting)
    : chart_(chart),
      function_(function),
      setting_(setting),
      curve_(function, chart.s.name(), setting) {}

bool Line::reaches_open_end(const Span& span, bool upper) const {
  return upper ? chart_.is_open[1] && span.high == chart_.whole.high
               : chart_.is_open[0] && span.low == chart_.whole.low;
}

Rational Line::centre(const Span& span) const {
  if (!span.is_bounded()) {
    return span.low ? 2 * *span.low + 1 : span.high ? 2 * *span.high - 1 : Rational(0);
  }
  const Rational middle = (*span.low + *span.high) / 2;
  return chart_.integer ? floor(middle) : middle;
}

std::array<Span, 2> Line::halves(const Span& span) const {
  const Rational cut = centre(span);
  return {Span{span.low, cut}, Span{chart_.integer ? cut + 1 : cut, span.high}};
}

bool Line::is_too_deep(const Span& span) const {
  const int most = setting_.bits > default_precision ? 3 * binder_accuracy(setting_.bits) : 48;
  return span.is_point() ||
         (span.is_bounded() ? centre(span).denominator() : centre(span)).bits() > most;
}

Interval Line::interval(const Span& span) const { return {span.low, span.high, setting_.bits}; }

Enclosure Line::at(const Rational& point) {
  return curve_.move_to(
      {setting_.number(point), signs_of(point.sign()), Defined::everywhere, chart_.integer});
}

Enclosure Line::near_end(const Span& span, bool upper) {
  const std::optional<Rational>& end = upper ? span.high : span.low;
  const std::optional<Rational>& inner = upper ? span.low : span.high;
  if (!inner || (!end && inner->sign() != (upper ? 1 : -1))) {
    return setting_.unknown();
  }
  std::optional<EndAnalysis>& analysis = ends_.at(upper ? 1 : 0);
  if (!analysis) {
    const std::optional<End> edge = end ? std::optional(End{*end}) : std::nullopt;
    const Expr place = place_near_end({"", false, edge, edge, {}}, upper, chart_.s);
    analysis.emplace(substitute(function_, {{chart_.s, place}}), chart_.s.name(),
                     [this](const Expr& expr) { return setting_.enclose(expr).signs; });
  }
  return analysis->values(setting_, setting_.number(abs(end ? *inner - *end : 1 / *inner)));
}

Enclosure Line::on(const Span& span) {
  const Interval values = interval(span);
  const bool is_positive = reaches_open_end(span, false) && span.low;
  Enclosure found = curve_.move_to({values, is_positive ? Signs::positive : values.signs(),
                                    Defined::everywhere, chart_.integer});
  for (const bool upper : {false, true}) {
    const Enclosure near =
        reaches_open_end(span, upper) ? near_end(span, upper) : setting_.unknown();
    if (near.defined == Defined::everywhere) {
      found = {intersect(found.value, near.value).value_or(near.value), found.signs & near.signs};
    }
  }
  return found;
}

std::optional<Interval> Line::slope_on(const Span& span) {
  curve_.move_to(enclosure_of(interval(span)));
  return curve_.coefficient(1);
}

Interval Line::taylor_form(const Span& span) {
  constexpr std::size_t max_order = 7;
  const Interval middle = setting_.number(centre(span));
  const Interval offset = interval(span) - middle;
  curve_.move_to(enclosure_of(interval(span)));
  std::size_t order = 0;
  while (order < max_order && curve_.coefficient(order + 1)) {
    ++order;
  }
  Interval total = curve_.coefficient(order).value_or(Interval::whole()) * pow(offset, order);
  curve_.move_to(enclosure_of(middle));
  for (std::size_t k = 0; k < order; ++k) {
    total = total + curve_.coefficient(k).value_or(Interval::whole()) * pow(offset, k);
  }
  return total;
}

}  // namespace proviso::calculus
