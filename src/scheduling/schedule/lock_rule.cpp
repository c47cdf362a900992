#include "scheduling/schedule/lock_rule.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

#include "expr/derivative.hpp"
#include "expr/function.hpp"
#include "number/decimal.hpp"
#include "scheduling/schedule/term.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

constexpr std::int64_t most_exact_bits = 4096;

void require_value(bool has_value, const char* otherwise) {
  if (!has_value) {
    throw InputError(otherwise);
  }
}

/// A power, root or transcendental function, exact if that is cheap to see.
Real elementary(const Operation& op, const Real& x, const Real& y = {}) {
  const auto build = [](const Operation& which, const Expr& a, const Expr& b) {
    return Expr::apply(which, std::span<const Expr>(std::array{a, b}).first(part_count(which)));
  };
  static const auto formulas = [&] {
    std::map<const Function*, std::shared_ptr<const Formula>> all{
        {nullptr, std::make_shared<const Formula>(pow(Formula::x(), Formula::y()))}};
    for (const Function* each : all_functions()) {
      all[each] = std::make_shared<const Formula>(build(*each, Formula::x(), Formula::y()));
    }
    return all;
  }();
  if (y.is_exact() && std::abs(y.approximate()) <= 256) {
    if (op == Op::pow && y.is_exactly_zero()) {
      return 1;
    }
    if (x.is_exact()) {
      const Expr folded = build(op, x.fraction().rational(), y.fraction().rational());
      if (folded.is_number()) {
        return folded.number();
      }
    }
  }
  return apply_formula(formulas.at(op.function), x, y);
}

Time floor_of(const Time& a) {
  const auto lower = a.at.enclosure(1024).lower();
  require_value(lower.has_value(), "a value is too large to round");
  const Rational guess = floor(lower.value());
  for (const Rational& candidate : {guess, guess + 1, guess - 1}) {
    if (order(Time{candidate}, a) <= 0 && order(a, Time{candidate + 1}) < 0) {
      return {candidate};
    }
  }
  throw InputError("a value is too large to round");
}

Time power_of(const Time& a, const Time& b) {
  const int base = order(a.at, 0);
  const bool fixed = b.eps.is_exactly_zero();
  const bool integer = fixed && b.at.is_exact() && b.at.fraction().rational().is_integer();
  require_value(base >= 0 || integer, "a negative number is raised to a fractional power");
  if (base == 0) {
    const int exponent = order(b.at, 0);
    require_value(exponent > 0 || (exponent == 0 && fixed), "0 is raised to a negative power");
    const bool still = exponent == 0 || order(a.eps, 0) == 0;
    const int beyond_linear = order(b.at, 1);
    require_value(still || beyond_linear >= 0, "a root of eps is no multiple of eps");
    return {exponent == 0 ? 1 : 0, !still && beyond_linear == 0 ? a.eps : Real()};
  }
  const Real value = elementary(Op::pow, a.at, b.at);
  const Real by_exponent = fixed ? Real() : b.eps * elementary(fn::log, a.at);
  return {value, value * (b.at * a.eps / a.at + by_exponent)};
}

Time smooth_function_of(const Function& function, const Time& a) {
  require_value(&function != &fn::log || order(a.at, 0) > 0,
                "a logarithm is taken of a number <= 0");
  require_value(function.domain.guard == nullptr, "it has a function that cannot be simulated");
  const Real value = elementary(function, a.at);
  if (a.eps.is_exactly_zero()) {
    return {value};
  }
  require_value(&function != &fn::cbrt || order(a.at, 0) != 0,
                "a root of eps is no multiple of eps");
  const Expr slope = derivative(function(Formula::x()), Formula::x().name()).value();
  if (&function == &fn::exp || &function == &fn::log) {
    return {value, &function == &fn::exp ? value * a.eps : a.eps / a.at};
  }
  return {value, apply_formula(std::make_shared<const Formula>(slope), a.at, {}) * a.eps};
}

Time call_of(const Function& function, const Time& a, const Time& b) {
  if (function.rounding != Function::Rounding::none) {
    return function.rounding == Function::Rounding::down ? floor_of(a)
                                                         : Time{} - floor_of(Time{} - a);
  }
  if (&function == &fn::abs) {
    return order(a, Time{}) < 0 ? Time{} - a : a;
  }
  if (&function == &fn::min || &function == &fn::max) {
    return (&function == &fn::min ? order(a, b) <= 0 : order(a, b) >= 0) ? a : b;
  }
  return smooth_function_of(function, a);
}

Time operate(const Operation& op, const Time& a, const Time& b) {
  switch (op.op) {
    case Op::neg: return Time{} - a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return {a.at * b.at, a.at * b.eps + a.eps * b.at};
    case Op::div: {
      require_value(order(b.at, 0) != 0, "it divides by zero");
      const Real quotient = a.at / b.at;
      return {quotient, (a.eps - quotient * b.eps) / b.at};
    }
    case Op::pow: return power_of(a, b);
    case Op::call: return call_of(*op.function, a, b);
    default: throw std::logic_error("a locking rule has only arithmetic and calls");
  }
}

double operate_roughly(const Operation& op, double a, double b) {
  switch (op.op) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return a / b;
    case Op::pow: return std::pow(a, b);
    case Op::call: return op.function->approximate(a, b);
    default: throw std::logic_error("a locking rule has only arithmetic and calls");
  }
}

/// A rule such as start^2 would double the digits of a fraction with every job.
Real tamed(const Real& value) {
  if (value.fraction().is_small() || value.fraction().rational().bits() <= most_exact_bits) {
    return value;
  }
  static const auto identity = std::make_shared<const Formula>(Formula::x());
  return apply_formula(identity, value, {}, ball_of(value));
}

}  // namespace

LockRule::LockRule(const Expr& rule) : steps_(2) {
  std::unordered_map<Expr, std::size_t> index{{Expr::variable("start"), 0},
                                              {Expr::variable("size"), 1}};
  for (const Expr& part : subexpressions(rule)) {
    if (index.contains(part)) {
      continue;
    }
    if (part.op() == Op::variable) {
      throw InputError("the locking rule uses the unknown name '" + part.name() + "'", {},
                       "it may use start, size, m, alpha and lambda");
    }
    if (part.is_opaque() && !part.is_constant()) {
      throw InputError("the locking rule cannot have an 'if'");
    }
    Step step;
    if (part.is_constant()) {
      step.constant = Real::of(part);
      step.approximate_constant = step.constant.approximate();
    } else {
      step.op = part.operation();
      step.operands = {index.at(part.operands().front()), index.at(part.operands().back())};
    }
    index.emplace(part, steps_.size());
    steps_.push_back(std::move(step));
  }
  result_ = index.at(rule);
}

Time LockRule::length(const Time& start, const Time& size) const {
  try {
    std::vector<Time> values{start, size};
    values.reserve(steps_.size());
    for (std::size_t i = 2; i < steps_.size(); ++i) {
      const Step& step = steps_[i];
      const Time value = step.op == Op::number
                             ? Time{step.constant}
                             : operate(step.op, values[step.operands[0]], values[step.operands[1]]);
      values.push_back({tamed(value.at), tamed(value.eps)});
    }
    require_value(order(values[result_], Time{}) >= 0, "the length of the lock is negative");
    return values[result_];
  } catch (const InputError& error) {
    throw InputError("the locking rule fails at start " + lower_decimal(start.at.enclosure(), 8) +
                     " and size " + lower_decimal(size.at.enclosure(), 8) + ": " + error.what());
  }
}

double LockRule::approximate_length(double start, double size) const {
  thread_local std::vector<double> values;
  values.resize(steps_.size());
  values[0] = start;
  values[1] = size;
  for (std::size_t i = 2; i < steps_.size(); ++i) {
    const Step& step = steps_[i];
    values[i] = step.op == Op::number
                    ? step.approximate_constant
                    : operate_roughly(step.op, values[step.operands[0]], values[step.operands[1]]);
  }
  return values[result_];
}

}  // namespace proviso::schedule
