#include "scheduling/schedule/lock_rule.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>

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
Real elementary(Op op, const Real& x, const Real& y = {}) {
  const auto build = [](Op which, const Expr& a, const Expr& b) {
    return which == Op::pow ? pow(a, b) : Expr::apply(which, std::array{a});
  };
  static const auto formulas = [&] {
    std::map<Op, std::shared_ptr<const Formula>> all;
    for (const Op each : {Op::pow, Op::cbrt, Op::exp, Op::log, Op::sin, Op::cos, Op::atan}) {
      all[each] = std::make_shared<const Formula>(build(each, Formula::x(), Formula::y()));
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
  return apply_formula(formulas.at(op), x, y);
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
  const Real by_exponent = fixed ? Real() : b.eps * elementary(Op::log, a.at);
  return {value, value * (b.at * a.eps / a.at + by_exponent)};
}

Time smooth_function_of(Op op, const Time& a) {
  require_value(op != Op::log || order(a.at, 0) > 0, "a logarithm is taken of a number <= 0");
  const Real value = elementary(op, a.at);
  if (a.eps.is_exactly_zero()) {
    return {value};
  }
  switch (op) {
    case Op::exp: return {value, value * a.eps};
    case Op::log: return {value, a.eps / a.at};
    case Op::sin: return {value, elementary(Op::cos, a.at) * a.eps};
    case Op::cos: return {value, -elementary(Op::sin, a.at) * a.eps};
    case Op::atan: return {value, a.eps / (1 + a.at * a.at)};
    default:
      require_value(order(a.at, 0) != 0, "a root of eps is no multiple of eps");
      return {value, value * a.eps / (3 * a.at)};
  }
}

Time operate(Op op, const Time& a, const Time& b) {
  switch (op) {
    case Op::neg: return Time{} - a;
    case Op::abs: return order(a, Time{}) < 0 ? Time{} - a : a;
    case Op::floor: return floor_of(a);
    case Op::ceil: return Time{} - floor_of(Time{} - a);
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return {a.at * b.at, a.at * b.eps + a.eps * b.at};
    case Op::div: {
      require_value(order(b.at, 0) != 0, "it divides by zero");
      const Real quotient = a.at / b.at;
      return {quotient, (a.eps - quotient * b.eps) / b.at};
    }
    case Op::pow: return power_of(a, b);
    case Op::min: return order(a, b) <= 0 ? a : b;
    case Op::max: return order(a, b) >= 0 ? a : b;
    default: return smooth_function_of(op, a);
  }
}

double operate_roughly(Op op, double a, double b) {
  switch (op) {
    case Op::neg: return -a;
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a);
    case Op::ceil: return std::ceil(a);
    case Op::cbrt: return std::cbrt(a);
    case Op::exp: return std::exp(a);
    case Op::log: return std::log(a);
    case Op::sin: return std::sin(a);
    case Op::cos: return std::cos(a);
    case Op::atan: return std::atan(a);
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return a / b;
    case Op::pow: return std::pow(a, b);
    case Op::min: return std::min(a, b);
    default: return std::max(a, b);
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
    Step step;
    if (part.is_constant()) {
      step.constant = Real::of(part);
      step.approximate_constant = step.constant.approximate();
    } else {
      step.op = part.op();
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
