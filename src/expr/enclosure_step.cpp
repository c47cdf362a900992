#include "expr/enclosure_step.hpp"

#include <algorithm>
#include <stdexcept>

namespace proviso {
namespace {

Defined defined_when(Signs signs, Signs allowed) {
  if (within(signs, allowed)) {
    return Defined::everywhere;
  }
  return overlap(signs, allowed) ? Defined::perhaps : Defined::nowhere;
}

Signs magnitude_signs(Signs a) {
  return (a & Signs::zero) | if_possible(a, Signs::nonzero, Signs::positive);
}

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

// Looks at this operation alone, as if its operands had a value everywhere.
Enclosure own_step(const Expr& node, const Enclosure& a, const Enclosure& b) {
  constexpr Defined total = Defined::everywhere;
  const bool integer = a.integer && b.integer;
  switch (node.op()) {
    case Op::neg: return {-a.value, negated(a.signs), total, integer};
    case Op::abs: return {abs(a.value), magnitude_signs(a.signs), total, integer};
    case Op::floor: return {floor(a.value), Signs::any, total, true};
    case Op::ceil: return {ceil(a.value), Signs::any, total, true};
    case Op::cbrt: return {cbrt(a.value), a.signs};
    case Op::exp: return {exp(a.value), Signs::positive};
    case Op::log: return {log(a.value), Signs::any, defined_when(a.signs, Signs::positive)};
    case Op::sin: return {sin(a.value)};
    case Op::cos: return {cos(a.value)};
    case Op::atan: return {atan(a.value), a.signs};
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
    case Op::min:
      return {min(a.value, b.value), negated(max_signs(negated(a.signs), negated(b.signs))), total,
              integer};
    case Op::max: return {max(a.value, b.value), max_signs(a.signs, b.signs), total, integer};
    default: throw std::invalid_argument("a leaf has no operands to enclose");
  }
}

}  // namespace

Enclosure enclose_step(const Expr& node, const Enclosure& a, const Enclosure& b) {
  Enclosure result = own_step(node, a, b);
  result.defined = std::max({result.defined, a.defined, b.defined});
  result.signs = result.signs & result.value.signs();
  if (result.signs == Signs::none || result.defined == Defined::nowhere) {
    return {Interval::whole(result.value.precision()), Signs::any,
            std::max(result.defined, Defined::perhaps)};
  }
  return result;
}

}  // namespace proviso
