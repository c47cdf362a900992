#include "scheduling/crosscheck/gauge.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <type_traits>

#include "expr/function.hpp"
#include "scheduling/search/finding.hpp"

namespace proviso::crosscheck {
namespace {

using schedule::Real;

/// What the rounding errors in a whole formula may add up to.
constexpr double summed_noise = 1e-9;

double nearby(double value) { return value; }
double nearby(const Real& value) { return value.approximate(); }

Signs signs_in(double value) { return signs_of(ordering(value, 0.0)); }
Signs signs_in(const Real& value) { return compare(value, 0, search::tie_precision); }

std::optional<double> called(const Expr& node, double a, double b) {
  const auto approximate = node.op() == Op::pow ? nullptr : node.function().approximate;
  const double value = node.op() == Op::pow     ? std::pow(a, b)
                       : approximate != nullptr ? approximate(a, b)
                                                : NAN;
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

std::optional<Real> called(const Expr& node, const Real& a, const Real& b) {
  if (node.calls(fn::min) || node.calls(fn::max)) {
    return node.calls(fn::min) ? lesser(a, b) : greater(a, b);
  }
  try {
    const std::array operands{a.expression(), b.expression()};
    return Real::of(Expr::apply(node.operation(), std::span(operands).first(node.parts().size())));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

template <typename Number>
std::optional<Number> computed(const Expr& node, const Number& a, const Number& b) {
  switch (node.op()) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div:
      return overlap(signs_in(b), Signs::zero) ? std::nullopt : std::optional<Number>(a / b);
    default: return called(node, a, b);
  }
}

/// By how much `value` has one of the `wanted` signs; negative if it has not.
double slack_of(double value, Signs wanted) {
  const bool above = overlap(wanted, Signs::positive);
  const bool below = overlap(wanted, Signs::negative);
  if (above == below) {
    return above ? std::abs(value) : -std::abs(value);
  }
  return above ? value : -value;
}

template <typename Register>
bool is(const Register& formula, bool truth) {
  return formula.value && (nearby(*formula.value) > 0) == truth;
}

template <typename Register>
Register compared(const Register& term, Signs wanted) {
  if (!term.value) {
    return {};
  }
  const Signs signs = signs_in(*term.value);
  Register result{.slack = overlap(signs, Signs::zero) ? 0 : slack_of(nearby(*term.value), wanted)};
  if (within(signs, wanted) || !overlap(signs, wanted)) {
    result.value = within(signs, wanted) ? 1 : 0;
  }
  return result;
}

/// One part that is `decisive` settles it: true for `or`, false for `and`.
template <typename Register>
Register connected(const Register& a, const Register& b, bool decisive) {
  if (is(a, decisive) != is(b, decisive) && !(a.slack && b.slack)) {
    return is(a, decisive) ? a : b;
  }
  Register result;
  if (is(a, decisive) || is(b, decisive) || (a.value && b.value)) {
    result.value = is(a, decisive) ? a.value : b.value;
  }
  if (a.slack && b.slack) {
    result.slack = decisive ? std::max(*a.slack, *b.slack) : std::min(*a.slack, *b.slack);
  }
  return result;
}

std::vector<std::string> names_in(const Clause& clause) {
  std::vector<std::string> names;
  std::ranges::set_union(clause.premise.variables(), clause.claim.variables(),
                         std::back_inserter(names));
  return names;
}

}  // namespace

template <typename Number>
Gauge<Number>::Gauge(const Clause& clause)
    : chain_length_(clause.chain_length),
      names_(names_in(clause)),
      tape_(std::array{clause.premise, clause.claim}, names_),
      premise_(tape_.place_of(clause.premise)),
      claim_(tape_.place_of(clause.claim)),
      premise_plan_(tape_.plan(std::array{premise_})),
      claim_plan_(tape_.plan(std::array{claim_})),
      constants_(tape_.registers(Register{}, constant)) {
  for (const std::string& name : names_) {
    quantities_.push_back(find_quantity<Number>(name).value());
    picks_.pair = picks_.pair || quantities_.back().picks.pair;
    picks_.triple = picks_.triple || quantities_.back().picks.triple;
  }
}

// The slack is read only if the constant is a formula.
template <typename Number>
typename Gauge<Number>::Register Gauge<Number>::constant(const Expr& node) {
  try {
    const Real value = Real::of(node);
    const double slack = value.is_exactly_zero() ? -1 : 1;
    if constexpr (std::is_same_v<Number, Real>) {
      return {value, slack};
    } else {
      return {value.approximate(), slack};
    }
  } catch (const InputError&) {
    return {};
  }
}

template <typename Number>
void Gauge<Number>::run_plan(const Tape::Plan& plan, std::vector<Register>& registers) const {
  for (const std::size_t place : plan) {
    const Tape::Step& step = tape_[place];
    const Register& a = registers[step.first];
    const Register& b = registers[step.last];
    switch (const Op op = step.node.op()) {
      case Op::truth: registers[place] = compared(a, step.node.operation().signs); break;
      case Op::all:
      case Op::any: registers[place] = connected(a, b, op == Op::any); break;
      case Op::choice:
        registers[place] = is(a, true) ? registers[step.middle] : is(a, false) ? b : Register{};
        break;
      default:
        registers[place] = {a.value && b.value ? computed(step.node, *a.value, *b.value)
                                               : std::nullopt};
    }
  }
}

template <typename Number>
Reading Gauge<Number>::operator()(const ObservedRun<Number>& run) const {
  using Outcome = Reading::Outcome;
  Reading least;
  if (chain_length_ > 0 && chain_length_ != run.chain_length()) {
    return least;
  }
  std::vector<Register> registers = constants_;
  for (const View<Number>& view : views_of(run, picks_)) {
    for (std::size_t place = 0; place < quantities_.size(); ++place) {
      registers[place] = {quantities_[place].value(view)};
    }
    run_plan(premise_plan_, registers);
    if (const Register& premise = registers[premise_]; !is(premise, true)) {
      least = premise.slack ? std::min(least, {Outcome::not_exercised, -*premise.slack}) : least;
      continue;
    }
    run_plan(claim_plan_, registers);
    if (const Register& claim = registers[claim_]; claim.slack) {
      const bool is_noise =
          std::is_same_v<Number, double> && -summed_noise < *claim.slack && *claim.slack < 0;
      least = std::min(
          least, {is(claim, false) && !is_noise ? Outcome::violated : Outcome::held, *claim.slack});
    }
  }
  return least;
}

template class Gauge<double>;
template class Gauge<Real>;

}  // namespace proviso::crosscheck
