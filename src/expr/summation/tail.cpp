#include "expr/summation/tail.hpp"

#include <algorithm>
#include <unordered_map>

#include "expr/derivative.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "expr/summation/expansion.hpp"

namespace proviso::summation {
namespace {

/// Derivatives by formula grow quickly with their order.
constexpr int max_formula_derivatives = 7;
/// A higher power goes by the binomial series, which needs an operand of one sign.
constexpr int max_multiplied_power = 8;

/// exp(exponent) * above/below. Dividing only once lets leading terms cancel exactly.
struct Form {
  Expansion above;
  Expansion below;
  Expansion exponent{};
};

/// Finds the form of an expression, and so shows that it has a value, for all i from a start on.
class FormFinder {
 public:
  FormFinder(const Summand& summand, const Rational& start, int order, Precision bits)
      : arithmetic(start, order, bits),
        summand_(summand),
        box_(summand.box(Interval(start, std::nullopt, bits))),
        bits_(bits) {}

  const Form& form(const Expr& expr) {
    if (const auto known = forms_.find(expr); known != forms_.end()) {
      return known->second;
    }
    if (expr.mentions(summand_.names.back())) {
      try {
        return forms_.emplace(expr, from_parts(expr)).first->second;
      } catch (const NoExpansion&) {
        require_expansion(values(expr).value.is_bounded());
      }
    }
    const Enclosure found = values(expr);
    require_expansion(found.defined == Defined::everywhere);
    return forms_.emplace(expr, whole(Expansions::term(found.value))).first->second;
  }

  Expansion plain(const Form& a) { return arithmetic.exponential(a.exponent, quotient(a)); }
  Signs signs(const Form& a) {
    return product_signs(arithmetic.signs(a.above), arithmetic.signs(a.below));
  }

  Expansions arithmetic;

 private:
  [[nodiscard]] Enclosure values(const Expr& expr) const {
    return Evaluator({&expr, 1}, summand_.names)(box_, bits_).front();
  }
  [[nodiscard]] Expansion constant(const Rational& x) const {
    return Expansions::term(arithmetic.number(x));
  }
  [[nodiscard]] Form whole(const Expansion& a) const { return {a, constant(1)}; }
  Expansion scaled(const Expansion& a, const Rational& x) {
    return arithmetic.times(a, constant(x));
  }
  Expansion quotient(const Form& a) {
    return arithmetic.times(a.above, arithmetic.power(a.below, -1));
  }
  Expansion logarithm(const Form& a) {
    return arithmetic.add(arithmetic.logarithm(quotient(a)), a.exponent);
  }
  Form times(const Form& a, const Form& b) {
    return {arithmetic.times(a.above, b.above), arithmetic.times(a.below, b.below),
            arithmetic.add(a.exponent, b.exponent)};
  }
  Form reciprocal(const Form& a) {
    require_expansion(within(signs(a), Signs::nonzero));
    return {a.below, a.above, scaled(a.exponent, -1)};
  }

  // The exponential that outgrows the other is kept apart.
  Form add(Form a, Form b) {
    Expansion gap = arithmetic.add(a.exponent, scaled(b.exponent, -1));
    if (!arithmetic.range(gap).upper()) {
      std::swap(a, b);
      gap = scaled(gap, -1);
    }
    return {arithmetic.add(arithmetic.exponential(gap, arithmetic.times(a.above, b.below)),
                           arithmetic.times(b.above, a.below)),
            arithmetic.times(a.below, b.below), b.exponent};
  }

  Form power(const Form& a, const Rational& exponent) {
    if (!exponent.is_integer() || abs(exponent) > max_multiplied_power) {
      return {arithmetic.power(quotient(a), exponent), constant(1), scaled(a.exponent, exponent)};
    }
    Form result = whole(constant(1));
    for (int k = 0; k < abs(exponent); ++k) {
      result = times(result, a);
    }
    return exponent.sign() < 0 ? reciprocal(result) : result;
  }

  // For an integer a i + b with an even a, (-1)^b; for any other integer, both signs.
  [[nodiscard]] Interval sign_of_power(const Expansion& exponent) const {
    Interval sign = arithmetic.number(1);
    for (const auto& [scale, coefficient] : exponent) {
      const Rational n = coefficient.lower().value_or(0);
      if (!coefficient.is_point() || !n.is_integer() ||
          (scale != Scale{} && (scale != Scale{1} || !(n / 2).is_integer()))) {
        return {-1, 1, bits_};
      }
      sign = (n / 2).is_integer() ? sign : -sign;
    }
    return sign;
  }

  Form general_power(const Expr& base, const Expr& exponent) {
    const Form a = form(base);
    const Expansion b = plain(form(exponent));
    if (signs(a) == Signs::positive) {
      return {constant(1), constant(1), arithmetic.times(b, logarithm(a))};
    }
    const bool is_whole = values(exponent).integer;
    if (signs(a) == Signs::negative && is_whole) {
      return {Expansions::term(sign_of_power(b)), constant(1),
              arithmetic.times(b, logarithm(form(-base)))};
    }
    const bool may_be_negative = overlap(signs(a), Signs::negative);
    const std::optional<Rational> size = abs(arithmetic.range(plain(a))).upper();
    require_expansion(size && arithmetic.signs(b) == Signs::positive &&
                      (is_whole || !may_be_negative));
    if (size->is_zero()) {
      return whole({});
    }
    return {Expansions::term({may_be_negative ? -1 : 0, 1, bits_}), constant(1),
            arithmetic.times(b, Expansions::term(log(arithmetic.number(*size))))};
  }

  // Stirling's formula.
  Form factorial_of(const Expr& n) {
    require_expansion(values(n).integer);
    const Expr main = (n + Rational(1, 2)) * log(n) - n + log(2 * Expr::pi()) / 2;
    const Expansion error =
        arithmetic.times(plain(form(1 / (12 * n))), Expansions::term({0, 1, bits_}));
    return {constant(1), constant(1), arithmetic.add(plain(form(main)), error)};
  }

  Form smooth_call(const Expr& call) {
    const std::string& name = summand_.names.back();
    std::vector derivatives{call.function()(summand_.index())};
    const auto series = [&](int k, const Interval& at) {
      while (std::ssize(derivatives) <= k) {
        derivatives.push_back(derivative(derivatives.back(), name).value());
      }
      const std::vector roots{derivatives[0], derivatives[k]};
      const auto found = Evaluator(roots, {name})(std::span(&at, 1), bits_);
      require_expansion(std::max(found[0].defined, found[1].defined) == Defined::everywhere);
      return found[1].value / arithmetic.number(factorial(k));
    };
    return whole(arithmetic.composed(series, plain(form(call.operand())), max_formula_derivatives));
  }

  Form of_call(const Expr& call) {
    const Expr& a = call.operands().front();
    const Expr& b = call.operands().back();
    if (call.calls(fn::exp)) {
      return {constant(1), constant(1), plain(form(a))};
    }
    if (call.calls(fn::log)) {
      return whole(logarithm(form(a)));
    }
    if (call.calls(fn::cbrt)) {
      return power(form(a), {1, 3});
    }
    if (call.calls(fn::factorial)) {
      return factorial_of(a);
    }
    if (call.calls(fn::binomial)) {
      return form(fn::factorial(a) / (fn::factorial(b) * fn::factorial(a - b)));
    }
    if (is_rounding(call)) {
      const Interval part(0, 1, bits_);
      return add(form(a), whole(Expansions::term(rounds_down(call) ? -part : part)));
    }
    if (has_corner(call)) {
      const auto [gap, above, below] = branches_of(call);
      return chosen(gap, Signs::nonnegative, above, below);
    }
    require_expansion(is_smooth_call(call));
    return smooth_call(call);
  }

  Form chosen(const Expr& test, Signs wanted, const Expr& then, const Expr& otherwise) {
    const Signs found = signs(form(test));
    require_expansion(within(found, wanted) || !overlap(found, wanted));
    return form(within(found, wanted) ? then : otherwise);
  }

  Form from_parts(const Expr& expr) {
    if (expr.op() == Op::variable) {
      return whole(Expansions::term(arithmetic.number(1), {1}));
    }
    const Expr& a = expr.parts().front();
    const Expr& b = expr.parts().back();
    switch (expr.op()) {
      case Op::neg: return times(form(a), form(-1));
      case Op::add: return add(form(a), form(b));
      case Op::sub: return add(form(a), form(-b));
      case Op::mul: return times(form(a), form(b));
      case Op::div: return times(form(a), reciprocal(form(b)));
      case Op::pow: return b.is_number() ? power(form(a), b.number()) : general_power(a, b);
      case Op::call: return of_call(expr);
      case Op::truth: return chosen(a, expr.operation().signs, 1, 0);
      case Op::choice: return chosen(a, Signs::positive, expr.parts()[1], b);
      default: throw NoExpansion();
    }
  }

  const Summand& summand_;
  std::vector<Enclosure> box_;
  Precision bits_;
  std::unordered_map<Expr, Form> forms_;
};

Enclosure sum_of_form(FormFinder& finder, const Form& form, const Stretch& stretch, Precision bits,
                      std::int64_t& work) {
  const bool is_series = !stretch.last && !stretch.is_partial;
  Enclosure diverges{Interval::whole(bits), Signs::any, Defined::nowhere};
  if (is_series && !form.exponent.empty() && form.exponent.begin()->first > Scale{0, 1} &&
      finder.arithmetic.signs(form.exponent) == Signs::positive &&
      within(finder.signs(form), Signs::nonzero)) {
    return diverges;
  }
  const Expansion terms = finder.plain(form);
  if (is_series && !terms.empty() && !is_summable(terms.begin()->first)) {
    require_expansion(within(finder.arithmetic.signs(terms), Signs::nonzero));
    return diverges;
  }
  Interval total(bits);
  for (const auto& [scale, coefficient] : terms) {
    const Rational lower_by = floor(terms.begin()->first.power - scale.power);
    const int order = finder.arithmetic.order() - static_cast<int>(lower_by.to_int64().value_or(0));
    const Interval size = stretch.last || is_summable(scale)
                              ? sum_of_scale(scale, stretch.first, stretch.last, 2 * order, bits)
                              : Interval(0, std::nullopt, bits);
    total = total + coefficient * (stretch.is_partial ? hull(size, Interval(bits)) : size);
    work += std::int64_t{8} * std::max(order, 8);
  }
  return {total};
}

Enclosure sum_in_one_class(const Summand& summand, const Stretch& stretch, int order,
                           Precision bits, std::int64_t& work) {
  if (stretch.last && *stretch.last < stretch.first) {
    return {Interval(bits)};
  }
  FormFinder finder(summand, stretch.first, order, bits);
  Enclosure result{Interval::whole(bits), Signs::any, Defined::perhaps};
  try {
    result = sum_of_form(finder, finder.form(summand.formula), stretch, bits, work);
  } catch (const NoExpansion&) {
    result.defined = Defined::perhaps;
  }
  work += finder.arithmetic.work();
  return result;
}

bool alternates(const Summand& summand) {
  return std::ranges::any_of(all_parts(summand.formula), [&](const Expr& node) {
    return node.op() == Op::pow && node.operand(0).is_number() &&
           node.operand(0).number().sign() < 0 && node.mentions(summand.names.back());
  });
}

}  // namespace

std::vector<Enclosure> Summand::box(const Interval& indices) const {
  std::vector<Enclosure> sides(others.begin(), others.end());
  sides.push_back({indices, Signs::any, Defined::everywhere, true});
  return sides;
}

Enclosure sum_of_tail(const Summand& summand, const Stretch& stretch, int order, Precision bits,
                      std::int64_t& work) {
  if (!alternates(summand)) {
    return sum_in_one_class(summand, stretch, order, bits, work);
  }
  Enclosure total{Interval(bits)};
  for (const int residue : {0, 1}) {
    const Expr index = summand.index();
    const Stretch halved{
        ceil((stretch.first - residue) / 2),
        stretch.last ? std::optional(floor((*stretch.last - residue) / 2)) : std::nullopt,
        stretch.is_partial};
    const Enclosure part =
        sum_in_one_class(summand.with(substitute(summand.formula, {{index, 2 * index + residue}})),
                         halved, order, bits, work);
    total = {total.value + part.value, Signs::any, std::max(total.defined, part.defined)};
  }
  return total;
}

}  // namespace proviso::summation
