#include "language/span.hpp"

#include <algorithm>

#include "expr/function.hpp"

namespace proviso {
namespace {

/// Products of two bounds fit in 64 bits.
constexpr std::int64_t widest_span = 1 << 30;
/// Shared parts are visited again each time, which is quicker than remembering them.
constexpr int most_span_visits = 10'000;

Span span_of_number(const Rational& number) {
  if (number.is_integer()) {
    const std::int64_t value = number.to_int64().value_or(2 * widest_span);
    return Span::between(value, value);
  }
  const Span below = span_of_number(floor(number));
  return below.is_bounded ? Span::between(below.low, below.low + 1, false) : Span{};
}

class SpanFinder {
 public:
  explicit SpanFinder(const Spans& spans) : spans_(spans) {}

  Span span(const Expr& expr) {
    if (--visits_left_ < 0) {
      return {};
    }
    switch (expr.op()) {
      case Op::number: return span_of_number(expr.number());
      case Op::variable: return spans_(expr);
      case Op::choice: return of_choice(expr.parts());
      case Op::div: return of_quotient(expr.operand(0), expr.operand(1));
      case Op::pow: {
        const Span exponent = span(expr.operand(1));
        return {exponent.is_integer && exponent.is_bounded && exponent.low >= 0 &&
                span(expr.operand(0)).is_integer};
      }
      default: return of_operation(expr);
    }
  }

  std::optional<bool> truth(const Expr& formula) {
    if (--visits_left_ < 0) {
      return std::nullopt;
    }
    if (formula.op() == Op::all || formula.op() == Op::any) {
      const bool decisive = formula.op() == Op::any;
      const std::optional<bool> first = truth(formula.parts()[0]);
      const std::optional<bool> second = first == decisive ? first : truth(formula.parts()[1]);
      return second == decisive || first == second ? second : std::nullopt;
    }
    const Span margin = formula.op() == Op::truth ? span(formula.parts()[0]) : Span{};
    const Signs signs = (margin.low < 0 ? Signs::negative : Signs::none) |
                        (margin.low <= 0 && margin.high >= 0 ? Signs::zero : Signs::none) |
                        (margin.high > 0 ? Signs::positive : Signs::none);
    const bool may_be_true = overlap(signs, formula.operation().signs);
    return margin.is_bounded && may_be_true != overlap(signs, ~formula.operation().signs)
               ? std::optional(may_be_true)
               : std::nullopt;
  }

 private:
  Span of_choice(std::span<const Expr> parts) {
    if (const std::optional<bool> test = truth(parts[0])) {
      return span(parts[*test ? 1 : 2]);
    }
    const Span a = span(parts[1]);
    const Span b = span(parts[2]);
    const bool is_integer = a.is_integer && b.is_integer;
    return a.is_bounded && b.is_bounded && parts[0].op() == Op::truth &&
                   span(parts[0].parts()[0]).is_bounded
               ? Span::between(std::min(a.low, b.low), std::max(a.high, b.high), is_integer)
               : Span{is_integer};
  }

  Span of_quotient(const Expr& above, const Expr& below) {
    const Span divisor = span(below);
    if (!divisor.is_point() || divisor.low <= 0) {
      return {below == 0};
    }
    const Span a = span(above);
    const std::int64_t n = divisor.low;
    return a.is_bounded ? Span::between(a.low / n - (a.low % n < 0 ? 1 : 0),
                                        a.high / n + (a.high % n > 0 ? 1 : 0), false)
                        : Span{};
  }

  Span of_operation(const Expr& expr) {
    const Op op = expr.op();
    const bool rounds = expr.calls(fn::floor) || expr.calls(fn::ceil);
    if (op != Op::neg && op != Op::add && op != Op::sub && op != Op::mul && !rounds &&
        !expr.calls(fn::min) && !expr.calls(fn::max) && !expr.calls(fn::abs)) {
      return {};
    }
    const Span a = span(expr.operand(0));
    const Span b = expr.operands().size() > 1 ? span(expr.operand(1)) : a;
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
        : expr.calls(fn::min) ? std::pair(std::min(a.low, b.low), std::min(a.high, b.high))
        : expr.calls(fn::max) ? std::pair(std::max(a.low, b.low), std::max(a.high, b.high))
        : expr.calls(fn::abs)
            ? std::pair(std::max({a.low, -a.high, std::int64_t{0}}), std::max(a.high, -a.low))
            : std::pair(a.low, a.high);
    return Span::between(low, high, is_integer);
  }

  const Spans& spans_;
  int visits_left_ = most_span_visits;
};

}  // namespace

Span Span::between(std::int64_t least, std::int64_t most, bool of_integers) {
  return -widest_span <= least && least <= most && most <= widest_span
             ? Span{of_integers, true, least, most}
             : Span{of_integers};
}

Span span_of(const Expr& expr, const Spans& spans) { return SpanFinder(spans).span(expr); }

Span span_of(const Variable& range, const Spans& spans) {
  if (!range.integer || !range.lower || !range.upper) {
    return {range.integer};
  }
  const Expr lower = settled(range.lower->value, spans);
  const Expr upper = settled(range.upper->value, spans);
  const Span first = span_of(range.lower->open ? floor(lower) + 1 : ceil(lower), spans);
  const Span last = span_of(range.upper->open ? ceil(upper) - 1 : floor(upper), spans);
  return first.is_bounded && last.is_bounded ? Span::between(first.low, last.high) : Span{true};
}

std::optional<bool> truth_by_spans(const Expr& formula, const Spans& spans) {
  return SpanFinder(spans).truth(formula);
}

Expr settled(const Expr& expr, const Spans& spans) {
  Substitution values;
  for (const std::string& name : expr.variables()) {
    const Expr variable = Expr::variable(name);
    if (const Span span = spans(variable); span.is_point()) {
      values.emplace_back(variable, span.low);
    }
  }
  return values.empty() ? expr : substitute(expr, values);
}

}  // namespace proviso
