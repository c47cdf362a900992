#include "numeric/contractor.hpp"

#include <algorithm>

#include "expr/binder_enclosure.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"

namespace proviso::numeric {

template <typename Number>
Contractor<Number>::Contractor(std::shared_ptr<const Tape> tape, std::vector<bool> integers,
                               Precision bits)
    : tape_(std::move(tape)),
      integers_(std::move(integers)),
      bits_(bits),
      ranges_(enclosure_registers<Number>(*tape_, bits)),
      narrowed_(tape_->size()),
      optional_(tape_->size()),
      calls_(bits),
      work_(10 * static_cast<std::int64_t>(tape_->size())) {
  integers_.resize(tape_->variable_count());
  for (std::size_t place = tape_->size(); place-- > 0;) {
    if (const Tape::Step& step = (*tape_)[place]; optional_[place] || step.node.is_opaque()) {
      optional_[step.first] = optional_[step.middle] = optional_[step.last] = true;
    }
  }
}

template <typename Number>
void Contractor<Number>::enclose(const Box& box, const Tape::Plan& plan) {
  for (std::size_t place = 0; place < integers_.size(); ++place) {
    const Number& side = box[place];
    const bool integer = integers_[place] || (side.is_point() && integers_in(side));
    ranges_[place] = {side, side.signs(), Defined::everywhere, integer};
  }
  const std::int64_t before = binder_work_done();
  for (const std::size_t place : plan) {
    ranges_[place] = enclose_step(tape()[place], ranges_);
    work_ += 2 * enclosure_cost(tape()[place].node);
  }
  work_ += 4 * std::ssize(integers_) + binder_work_done() - before;
  forget_narrowing();
}

template <typename Number>
std::optional<std::size_t> Contractor<Number>::branch_taken(std::size_t place) const {
  const Tape::Step& step = tape()[place];
  const Signs test = ranges_[step.first].signs;
  if (step.node.op() != Op::choice || !is_known(test)) {
    return std::nullopt;
  }
  return test == Signs::positive ? step.middle : step.last;
}

template <typename Number>
void Contractor<Number>::forget_narrowing() {
  std::fill(narrowed_.begin(), narrowed_.end(), false);
}

template <typename Number>
bool Contractor<Number>::refresh(std::size_t place) {
  const Tape::Step& step = tape()[place];
  return optional_[place] || !(narrowed_[step.first] || narrowed_[step.last]) ||
         meet(place, enclose_step(step, ranges_).value);
}

template <typename Number>
bool Contractor<Number>::meet(std::size_t place, const Number& bound) {
  BasicEnclosure<Number>& range = ranges_[place];
  if (bound.contains(range.value)) {
    return true;
  }
  std::optional<Number> common = intersect(range.value, bound);
  if (common && range.integer) {
    common = integers_in(*common);
  }
  if (!common || !overlap(range.signs, common->signs())) {
    return false;
  }
  if (!tape().is_constant(place)) {
    range.signs = range.signs & common->signs();
    range.value = std::move(*common);
    narrowed_[place] = true;
  }
  return true;
}

template <typename Number>
bool Contractor<Number>::meet_either(std::size_t place, const Number& one, const Number& other) {
  const auto first = intersect(ranges_[place].value, one);
  const auto second = intersect(ranges_[place].value, other);
  if (first && second) {
    return meet(place, hull(*first, *second));
  }
  return (first || second) && meet(place, first ? *first : *second);
}

template <typename Number>
bool Contractor<Number>::meet_quotient(std::size_t place, const Number& product,
                                       const Number& factor) {
  if (tape().is_constant(place) || overlap(product.signs() & factor.signs(), Signs::zero)) {
    return true;
  }
  if (factor.signs() != Signs::any) {
    return meet(place, product / factor);
  }
  const Number zero(bits_);
  return meet_either(place, product / min(factor, zero), product / max(factor, zero));
}

template <typename Number>
bool Contractor<Number>::require(std::size_t place, Signs signs) {
  BasicEnclosure<Number>& range = ranges_[place];
  if (range.defined == Defined::nowhere || !overlap(range.signs, signs)) {
    return false;
  }
  if (tape().is_constant(place)) {
    return true;
  }
  range.signs = range.signs & signs;
  const Number edge(range.integer && !overlap(signs, Signs::zero) ? 1 : 0, bits_);
  return (overlap(range.signs, Signs::negative) || meet(place, upwards_of(edge))) &&
         (overlap(range.signs, Signs::positive) || meet(place, downwards_of(-edge)));
}

template <typename Number>
bool Contractor<Number>::project_power(const Tape::Step& step, const Number& result) {
  const BasicEnclosure<Number>& base = ranges_[step.first];
  const BasicEnclosure<Number>& exponent = ranges_[step.last];
  if (!integers_in(exponent.value) && !require(step.first, Signs::nonnegative)) {
    return false;
  }
  if (const Expr& written = step.node.operand(1); written.is_number()) {
    const Rational& power = written.number();
    if (power.is_zero()) {
      return true;
    }
    const Number from_zero = upwards_of(Number(bits_));
    const bool is_odd = power.is_integer() && !(power / 2).is_integer();
    const auto above = intersect(result, from_zero);
    const auto below = is_odd ? intersect(-result, from_zero) : above;
    if (!above || !below) {
      return above ? meet(step.first, pow(*above, 1 / power))
                   : below && meet(step.first, -pow(*below, 1 / power));
    }
    const Number root = pow(*above, 1 / power);
    return meet_either(step.first, root, is_odd ? -pow(*below, 1 / power) : -root);
  }
  if (base.signs != Signs::positive) {
    return true;
  }
  // log(result) = exponent * log(base)
  const Number product = log(result);
  return meet_quotient(step.last, product, log(base.value)) &&
         (tape().is_constant(step.first) || overlap(exponent.value.signs(), Signs::zero) ||
          meet(step.first, exp(product / exponent.value)));
}

template <typename Number>
bool Contractor<Number>::project_extreme(const Extreme& extreme, const Number& result) {
  const auto& [one, other] = extreme.branches;
  if (one.place == other.place) {
    return meet_either(one.place, one.of(result), other.of(result));
  }
  const Number beyond = extreme.is_maximum ? downwards_of(result) : upwards_of(result);
  // A branch that cannot be the result leaves that to its rival.
  const auto narrow = [&](const Extreme::Branch& own, const Extreme::Branch& rival) {
    const bool contested = intersect(rival.of(ranges_[rival.place].value), result).has_value();
    return meet(own.place, own.of(contested ? beyond : result));
  };
  return narrow(one, other) && narrow(other, one);
}

template <typename Number>
bool Contractor<Number>::project_call(const Tape::Step& step, const Number& result) {
  const Function& function = step.node.function();
  if (function.domain.allowed != Signs::any && !require(step.middle, function.domain.allowed)) {
    return false;
  }
  if (const std::optional<Extreme> extreme = extreme_of(step)) {
    return project_extreme(*extreme, result);
  }
  return function.arity != 1 || meet(step.first, calls_.preimage(function, result));
}

template <typename Number>
bool Contractor<Number>::project_logic(const Tape::Step& step, const Number& result) {
  const Signs truth = result.signs();
  const Op op = step.node.op();
  if (op == Op::truth && is_known(truth)) {
    const Signs wanted = step.node.operation().signs;
    return require(step.first, truth == Signs::positive ? wanted : ~wanted);
  }
  if ((op == Op::all && truth == Signs::positive) || (op == Op::any && truth == Signs::zero)) {
    return require(step.first, truth) && require(step.last, truth);
  }
  if (op != Op::choice) {
    return true;
  }
  const auto can_give = [&](Signs test, std::size_t branch) {
    return overlap(ranges_[step.first].signs, test) && intersect(ranges_[branch].value, result);
  };
  if (!can_give(Signs::zero, step.last)) {
    return require(step.first, Signs::positive) && meet(step.middle, result);
  }
  return can_give(Signs::positive, step.middle) ||
         (require(step.first, Signs::zero) && meet(step.last, result));
}

template <typename Number>
bool Contractor<Number>::project(const Tape::Step& step, const Number& result) {
  const Number& a = ranges_[step.first].value;
  const Number& b = ranges_[step.last].value;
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
    case Op::call: return project_call(step, result);
    default: return project_logic(step, result);
  }
}

template <typename Number>
bool Contractor<Number>::propagate(const Tape::Plan& plan, Box& box) {
  for (auto place = plan.rbegin(); place != plan.rend(); ++place) {
    const BasicEnclosure<Number>& range = ranges_[*place];
    if (narrowed_[*place] || (range.defined != Defined::everywhere && !optional_[*place])) {
      work_ += 6 * enclosure_cost(tape()[*place].node);
      if (!project(tape()[*place], range.value)) {
        return false;
      }
    }
  }
  for (std::size_t place = 0; place < integers_.size(); ++place) {
    if (narrowed_[place]) {
      box[place] = ranges_[place].value;
    }
  }
  return true;
}

template class Contractor<Interval>;
template class Contractor<FastInterval>;

}  // namespace proviso::numeric
