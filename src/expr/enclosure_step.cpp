#include "expr/enclosure_step.hpp"

#include <algorithm>
#include <stdexcept>

#include "expr/binder_enclosure.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"

namespace proviso {
namespace {

template <typename Number>
Defined power_defined(const BasicEnclosure<Number>& base, const BasicEnclosure<Number>& exponent,
                      bool fractional) {
  const Defined at_negative = exponent.integer ? Defined::everywhere
                              : fractional     ? Defined::nowhere
                                               : Defined::perhaps;
  Defined best = Defined::nowhere;
  Defined worst = Defined::everywhere;
  for (const auto& [sign, defined] :
       {std::pair(Signs::negative, at_negative),
        std::pair(Signs::zero, defined_when(exponent.signs, Signs::nonnegative)),
        std::pair(Signs::positive, Defined::everywhere)}) {
    if (overlap(base.signs, sign)) {
      best = std::min(best, defined);
      worst = std::max(worst, defined);
    }
  }
  return best == worst ? best : Defined::perhaps;
}

template <typename Number>
BasicEnclosure<Number> power_step(const Expr& exponent, const BasicEnclosure<Number>& a,
                                  const BasicEnclosure<Number>& b) {
  Signs of_negative = Signs::nonzero;
  bool fractional = false;
  if (exponent.is_number()) {
    fractional = !exponent.number().is_integer();
    of_negative = fractional                             ? Signs::none
                  : (exponent.number() / 2).is_integer() ? Signs::positive
                                                         : Signs::negative;
  } else {
    fractional = (floor(b.value).is_point() && compare(floor(b.value), b.value) == Signs::negative);
  }
  const Signs of_zero = if_possible(b.signs, Signs::zero, Signs::positive) |
                        if_possible(b.signs, Signs::positive, Signs::zero);
  return {exponent.is_number() ? pow(a.value, exponent.number()) : pow(a.value, b.value),
          (a.signs & Signs::positive) | if_possible(a.signs, Signs::zero, of_zero) |
              if_possible(a.signs, Signs::negative, of_negative),
          power_defined(a, b, fractional),
          a.integer && b.integer && within(b.signs, Signs::nonnegative)};
}

Interval values_of(const Function& function, const Interval& a, const Interval& b) {
  return function.enclose(a, b);
}

FastInterval values_of(const Function& function, FastInterval a, FastInterval b) {
  return function.fast != nullptr ? function.fast(a, b)
                                  : FastInterval(function.enclose(a.interval(), b.interval()));
}

template <typename Number>
BasicEnclosure<Number> call_step(const Function& function, const BasicEnclosure<Number>& a,
                                 const BasicEnclosure<Number>& b, Signs guard) {
  const bool by_guard =
      function.domain.guard != nullptr && !(function.domain.is_counting && a.integer && b.integer);
  return {values_of(function, a.value, b.value),
          function.signs != nullptr ? function.signs(a.signs, b.signs) : Signs::any,
          defined_when(by_guard ? guard : a.signs, function.domain.allowed),
          function.rounding != Function::Rounding::none ||
              (function.keeps_integers && a.integer && b.integer)};
}

// Looks at this operation alone, as if its operands had a value everywhere.
template <typename Number>
BasicEnclosure<Number> own_step(const Expr& node, const BasicEnclosure<Number>& a,
                                const BasicEnclosure<Number>& b, Signs guard) {
  constexpr Defined total = Defined::everywhere;
  const bool integer = a.integer && b.integer;
  switch (node.op()) {
    case Op::neg: return {-a.value, negated(a.signs), total, integer};
    case Op::add: return {a.value + b.value, sum_signs(a.signs, b.signs), total, integer};
    case Op::sub: return {a.value - b.value, sum_signs(a.signs, negated(b.signs)), total, integer};
    case Op::mul:
      if (node.operand(0) == node.operand(1)) {
        return {pow(a.value, Rational(2)), magnitude_signs(a.signs), total, integer};
      }
      return {a.value * b.value, product_signs(a.signs, b.signs), total, integer};
    case Op::div:
      return {a.value / b.value, product_signs(a.signs, b.signs & Signs::nonzero),
              defined_when(b.signs, Signs::nonzero)};
    case Op::pow: return power_step(node.operand(1), a, b);
    case Op::call: return call_step(node.function(), a, b, guard);
    default: throw std::invalid_argument("only operands can be enclosed step by step");
  }
}

}  // namespace

template <typename Number>
BasicEnclosure<Number> enclose_step(const Expr& node, const BasicEnclosure<Number>& a,
                                    const BasicEnclosure<Number>& b, Signs guard) {
  BasicEnclosure<Number> result = own_step(node, a, b, guard);
  result.defined = std::max({result.defined, a.defined, b.defined});
  result.signs = result.signs & result.value.signs();
  if (result.signs == Signs::none || result.defined == Defined::nowhere) {
    return {Number::whole(result.value.precision()), Signs::any,
            std::max(result.defined, Defined::perhaps)};
  }
  return result;
}

template <typename Number>
BasicEnclosure<Number> enclose_parts(const Expr& node, const BasicEnclosure<Number>& first,
                                     const BasicEnclosure<Number>& middle,
                                     const BasicEnclosure<Number>& last) {
  if (is_strict(node.op())) {
    return enclose_step(node, first, last, middle.signs);
  }
  if (node.op() == Op::binder) {
    return {Number::whole(first.value.precision()), Signs::any, Defined::perhaps};
  }
  return converted<Number>(enclose_logic(node.operation(), converted<Interval>(first),
                                         converted<Interval>(middle), converted<Interval>(last)));
}

template <typename Number>
BasicEnclosure<Number> enclose_step(const Tape::Step& step,
                                    const std::vector<BasicEnclosure<Number>>& places) {
  if (step.node.op() != Op::binder) {
    return enclose_parts(step.node, places[step.first], places[step.middle], places[step.last]);
  }
  std::vector<Enclosure> variables;
  Precision bits = default_precision;
  for (const std::size_t input : step.inputs) {
    bits = std::max(bits,
                    variables.emplace_back(converted<Interval>(places[input])).value.precision());
  }
  return converted<Number>(enclose_binder(step.node, variables, bits));
}

template Enclosure enclose_step(const Tape::Step&, const std::vector<Enclosure>&);
template FastEnclosure enclose_step(const Tape::Step&, const std::vector<FastEnclosure>&);
template Enclosure enclose_step(const Expr&, const Enclosure&, const Enclosure&, Signs);
template FastEnclosure enclose_step(const Expr&, const FastEnclosure&, const FastEnclosure&, Signs);
template Enclosure enclose_parts(const Expr&, const Enclosure&, const Enclosure&, const Enclosure&);
template FastEnclosure enclose_parts(const Expr&, const FastEnclosure&, const FastEnclosure&,
                                     const FastEnclosure&);

std::int64_t enclosure_cost(const Expr& node) {
  if (node.op() == Op::pow) {
    return !node.operand(1).is_number() ? 80 : node.operand(1).number().is_integer() ? 3 : 12;
  }
  return node.op() == Op::call ? node.function().cost : 1;
}

}  // namespace proviso
