// From the range of a result back to the ranges of its operands.

#include <algorithm>

#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"
#include "optimize/growth.hpp"
#include "optimize/tape.hpp"

namespace proviso::optimize {
namespace {

std::optional<Interval> part_from_zero(const Interval& a) {
  return intersect(a, upwards_of(Interval(a.precision())));
}

}  // namespace

bool Tape::meet(std::size_t place, const Interval& bound) {
  Enclosure& range = ranges_[place];
  if (bound.contains(range.value)) {
    return true;
  }
  std::optional<Interval> common = intersect(range.value, bound);
  if (common && range.integer) {
    common = integers_in(*common);
  }
  if (!common || !overlap(range.signs, common->signs())) {
    return false;
  }
  if (steps_[place].unknowns != 0) {
    range.signs = range.signs & common->signs();
    range.value = std::move(*common);
    narrowed_[place] = true;
  }
  return true;
}

bool Tape::meet_either(std::size_t place, const Interval& one, const Interval& other) {
  const auto first = intersect(ranges_[place].value, one);
  const auto second = intersect(ranges_[place].value, other);
  if (first && second) {
    return meet(place, hull(*first, *second));
  }
  return (first || second) && meet(place, first ? *first : *second);
}

bool Tape::meet_quotient(std::size_t place, const Interval& product, const Interval& factor) {
  if (steps_[place].unknowns == 0) {
    return true;
  }
  if (overlap(product.signs() & factor.signs(), Signs::zero)) {
    return true;
  }
  if (factor.signs() != Signs::any) {
    return meet(place, product / factor);
  }
  const Interval zero(bits_);
  return meet_either(place, product / min(factor, zero), product / max(factor, zero));
}

bool Tape::require(std::size_t place, Signs signs) {
  Enclosure& range = ranges_[place];
  if (range.defined == Defined::nowhere || !overlap(range.signs, signs)) {
    return false;
  }
  if (steps_[place].unknowns == 0) {
    return true;
  }
  range.signs = range.signs & signs;
  const Interval edge(range.integer && !overlap(signs, Signs::zero) ? 1 : 0, bits_);
  return (overlap(range.signs, Signs::negative) || meet(place, upwards_of(edge))) &&
         (overlap(range.signs, Signs::positive) || meet(place, downwards_of(-edge)));
}

bool Tape::project_power(const Step& step, const Interval& result) {
  const Enclosure& base = ranges_[step.first];
  const Enclosure& exponent = ranges_[step.last];
  if (!integers_in(exponent.value) && !require(step.first, Signs::nonnegative)) {
    return false;
  }
  const auto above = part_from_zero(result);
  if (const Expr& written = step.node.operand(1); written.is_number()) {
    const Rational& power = written.number();
    if (power.is_zero()) {
      return true;
    }
    const bool is_odd = power.is_integer() && !(power / 2).is_integer();
    const auto below = is_odd ? part_from_zero(-result) : above;
    if (!above || !below) {
      return above ? meet(step.first, pow(*above, 1 / power))
                   : below && meet(step.first, -pow(*below, 1 / power));
    }
    const Interval root = pow(*above, 1 / power);
    return meet_either(step.first, root, is_odd ? -pow(*below, 1 / power) : -root);
  }
  if (base.signs != Signs::positive) {
    return true;
  }
  // log(result) = exponent * log(base)
  const Interval product = log(result);
  return meet_quotient(step.last, product, log(base.value)) &&
         (steps_[step.first].unknowns == 0 || overlap(exponent.value.signs(), Signs::zero) ||
          meet(step.first, exp(product / exponent.value)));
}

bool Tape::project_extreme(const Step& step, const Interval& result) {
  const Interval beyond = step.node.calls(fn::min) ? upwards_of(result) : downwards_of(result);
  // An operand that cannot be the result leaves that to the other.
  const auto bound_for = [&](std::size_t other) -> const Interval& {
    return intersect(ranges_[other].value, result) ? beyond : result;
  };
  return meet(step.first, bound_for(step.last)) && meet(step.last, bound_for(step.first));
}

bool Tape::project(const Step& step, const Interval& result) {
  const Interval& a = ranges_[step.first].value;
  const Interval& b = ranges_[step.last].value;
  switch (step.node.op()) {
    case Op::neg: return meet(step.first, -result);
    case Op::add: return meet(step.first, result - b) && meet(step.last, result - a);
    case Op::sub: return meet(step.first, result + b) && meet(step.last, a - result);
    case Op::mul:
      return meet_quotient(step.first, result, b) && meet_quotient(step.last, result, a);
    case Op::div:
      return require(step.last, Signs::nonzero) && meet(step.first, result * b) &&
             meet_quotient(step.last, a, result);
    case Op::pow: return project_power(step, result);
    case Op::call: break;
    default: return true;
  }
  const Function& function = step.node.function();
  if (has_corner(step.node)) {
    return function.arity == 1 ? meet_either(step.first, result, -result)
                               : project_extreme(step, result);
  }
  return (function.domain.guard != nullptr || require(step.first, function.domain.allowed)) &&
         (function.preimage == nullptr || meet(step.first, function.preimage(result)));
}

bool Tape::propagate(const Plan& plan, Box& box) {
  for (auto place = plan.rbegin(); place != plan.rend(); ++place) {
    const Enclosure& range = ranges_[*place];
    if (narrowed_[*place] || range.defined != Defined::everywhere) {
      add_work(3 * steps_[*place].cost);
      if (!project(steps_[*place], range.value)) {
        return false;
      }
    }
  }
  for (std::size_t place = 0; place < unknowns_.size(); ++place) {
    if (narrowed_[place]) {
      box[place] = ranges_[place].value;
    }
  }
  return true;
}

bool Tape::compare_growth(const Plan& plan, Box& box) {
  GrowthArithmetic arithmetic(box, bits_);
  if (!arithmetic.is_needed()) {
    return true;
  }
  std::fill(narrowed_.begin(), narrowed_.end(), false);
  std::unordered_map<std::size_t, Growth> values;
  const auto value_at = [&](std::size_t place) -> const Growth& {
    if (!values.contains(place)) {
      values.emplace(place, place < unknowns_.size() ? arithmetic.of_unknown(place)
                                                     : arithmetic.of_range(ranges_[place].value));
    }
    return values.at(place);
  };
  for (const bool compares : {false, true}) {
    for (const std::size_t place : plan) {
      const Step& step = steps_[place];
      const Enclosure& first = ranges_[step.first];
      if ((narrowed_[step.first] || narrowed_[step.last]) &&
          !meet(place, enclose_step(step.node, first, ranges_[step.last]).value)) {
        return false;
      }
      Growth value = arithmetic.of_operation(step.node, value_at(step.first), value_at(step.last),
                                             first, ranges_[place].value, compares);
      Signs signs = value.factor.signs();
      for (std::size_t j = 0; j < value.powers.size(); ++j) {
        signs = value.powers[j].is_zero() ? signs : signs | (ranges_[j].signs & Signs::zero);
      }
      if (!meet(place, arithmetic.enclose(value)) || !require(place, signs)) {
        return false;
      }
      if (!compares) {
        arithmetic.learn(value, ranges_[place].value);
      }
      values.insert_or_assign(place, std::move(value));
      add_work(step.cost / 2 + 4 * std::ssize(unknowns_));
    }
  }
  add_work(8 * arithmetic.powers_taken());
  return propagate(plan, box);
}

}  // namespace proviso::optimize
