#include "verify/span.hpp"

namespace proviso::verify {
namespace {

/// Products of two bounds fit in 64 bits.
constexpr std::int64_t widest_span = 1 << 30;

class SpanFinder {
 public:
  explicit SpanFinder(const Spans& spans) : spans_(spans) {}

  Span span(Expr e) {
    if (!may_visit()) {
      return {};
    }
    switch (e->op) {
      case Op::number: return of_number(e->number);
      case Op::variable: return spans_(e);
      case Op::choice: return of_choice(e);
      case Op::div: return of_quotient(e);
      case Op::pow: {
        const Span exponent = span(e->b);
        return {exponent.is_integer && exponent.is_bounded && exponent.low >= 0 &&
                span(e->a).is_integer};
      }
      default: return of_operation(e);
    }
  }

  std::optional<bool> truth(Expr e) {
    if (!may_visit()) {
      return std::nullopt;
    }
    if (e->op == Op::all || e->op == Op::any) {
      const bool decisive = e->op == Op::any;
      const std::optional<bool> first = truth(e->a);
      const std::optional<bool> second = first == decisive ? first : truth(e->b);
      return second == decisive || first == second ? second : std::nullopt;
    }
    const Span a = e->op == Op::compare ? span(e->a) : Span{};
    const Signs signs = (a.low < 0 ? negative : 0) | (a.low <= 0 && a.high >= 0 ? zero : 0) |
                        (a.high > 0 ? positive : 0);
    const bool is_true = within(signs, e->signs);
    return a.is_bounded && (is_true || (signs & e->signs) == 0) ? std::optional(is_true)
                                                                : std::nullopt;
  }

 private:
  bool may_visit() {
    spend(10);
    return ++visits_ <= 10'000;
  }

  static Span of_number(const Rational& number) {
    const Integer below = number.is_integer() ? number.above : floor(number).above;
    const auto low = abs(below) <= widest_span ? static_cast<std::int64_t>(below) : 2 * widest_span;
    return Span::between(low, low + (number.is_integer() ? 0 : 1), number.is_integer());
  }

  Span of_choice(Expr e) {
    if (const std::optional<bool> test = truth(e->a)) {
      return span(*test ? e->b : e->c);
    }
    const Span b = span(e->b);
    const Span c = span(e->c);
    const bool is_integer = b.is_integer && c.is_integer;
    return b.is_bounded && c.is_bounded && e->a->op == Op::compare && span(e->a->a).is_bounded
               ? Span::between(std::min(b.low, c.low), std::max(b.high, c.high), is_integer)
               : Span{is_integer};
  }

  // A division by 0 has no value, and so none that is not an integer.
  Span of_quotient(Expr e) {
    const Span divisor = span(e->b);
    if (!divisor.is_point() || divisor.low <= 0) {
      return {e->b == Expr()};
    }
    const Span a = span(e->a);
    const std::int64_t n = divisor.low;
    return a.is_bounded ? Span::between(a.low / n - (a.low % n < 0 ? 1 : 0),
                                        a.high / n + (a.high % n > 0 ? 1 : 0), false)
                        : Span{};
  }

  Span of_operation(Expr e) {
    const Op op = e->op;
    const bool rounds = e->calls("floor") || e->calls("ceil");
    if (op != Op::neg && op != Op::add && op != Op::sub && op != Op::mul && !rounds &&
        !e->calls("min") && !e->calls("max") && !e->calls("abs")) {
      return {};
    }
    const Span a = span(e->a);
    const Span b = e->part_count() > 1 ? span(e->b) : a;
    const bool is_integer = rounds || (a.is_integer && b.is_integer);
    if (!a.is_bounded || !b.is_bounded) {
      return {is_integer};
    }
    const auto [low, high] =
        op == Op::neg   ? std::pair(-a.high, -a.low)
        : op == Op::add ? std::pair(a.low + b.low, a.high + b.high)
        : op == Op::sub ? std::pair(a.low - b.high, a.high - b.low)
        : op == Op::mul
            ? std::minmax({a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high})
        : e->calls("min") ? std::pair(std::min(a.low, b.low), std::min(a.high, b.high))
        : e->calls("max") ? std::pair(std::max(a.low, b.low), std::max(a.high, b.high))
        : e->calls("abs")
            ? std::pair(std::max({a.low, -a.high, std::int64_t{0}}), std::max(a.high, -a.low))
            : std::pair(a.low, a.high);
    return Span::between(low, high, is_integer);
  }

  const Spans& spans_;
  int visits_ = 0;
};

}  // namespace

Span Span::between(std::int64_t least, std::int64_t most, bool of_integers) {
  return -widest_span <= least && least <= most && most <= widest_span
             ? Span{of_integers, true, least, most}
             : Span{of_integers};
}

Span span_of(Expr e, const Spans& spans) { return SpanFinder(spans).span(e); }

Span span_of(const Range& range, const Spans& spans) {
  if (!range.is_integer || !range.end[lower] || !range.end[upper]) {
    return {range.is_integer};
  }
  const Expr a = settled(*range.end[lower], spans);
  const Expr b = settled(*range.end[upper], spans);
  const Span first = span_of(range.is_open[lower] ? call("floor", a) + 1 : call("ceil", a), spans);
  const Span last = span_of(range.is_open[upper] ? call("ceil", b) - 1 : call("floor", b), spans);
  return first.is_bounded && last.is_bounded ? Span::between(first.low, last.high) : Span{true};
}

std::optional<bool> truth_by_spans(Expr formula, const Spans& spans) {
  return SpanFinder(spans).truth(formula);
}

Expr settled(Expr e, const Spans& spans) {
  std::map<Expr, Expr> values;
  for (const Expr part : e->has_variable ? parts_of({e}) : std::vector<Expr>()) {
    if (const Span span = part->op == Op::variable ? spans(part) : Span{}; span.is_point()) {
      values[part] = Rational(span.low);
    }
  }
  return values.empty() ? e : substitute(e, values);
}

}  // namespace proviso::verify
