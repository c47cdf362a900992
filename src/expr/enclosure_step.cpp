#include "expr/enclosure_step.hpp"

#include <algorithm>
#include <stdexcept>

#include "expr/function.hpp"

namespace proviso {
namespace {

Defined power_defined(const Enclosure& base, const Enclosure& exponent, bool fractional) {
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

Enclosure power_step(const Expr& exponent, const Enclosure& a, const Enclosure& b) {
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

Enclosure call_step(const Function& function, const Enclosure& a, const Enclosure& b, Signs guard) {
  return {function.enclose(a.value, b.value),
          function.signs != nullptr ? function.signs(a.signs, b.signs) : Signs::any,
          defined_when(function.domain.guard != nullptr ? guard : a.signs, function.domain.allowed),
          function.rounding != Function::Rounding::none ||
              (function.keeps_integers && a.integer && b.integer)};
}

// Looks at this operation alone, as if its operands had a value everywhere.
Enclosure own_step(const Expr& node, const Enclosure& a, const Enclosure& b, Signs guard) {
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

Enclosure enclose_step(const Expr& node, const Enclosure& a, const Enclosure& b, Signs guard) {
  Enclosure result = own_step(node, a, b, guard);
  result.defined = std::max({result.defined, a.defined, b.defined});
  result.signs = result.signs & result.value.signs();
  if (result.signs == Signs::none || result.defined == Defined::nowhere) {
    return {Interval::whole(result.value.precision()), Signs::any,
            std::max(result.defined, Defined::perhaps)};
  }
  return result;
}

}  // namespace proviso
