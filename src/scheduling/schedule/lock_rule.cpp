#include "scheduling/schedule/lock_rule.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <unordered_map>

#include "expr/function.hpp"
#include "expr/logic.hpp"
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

Real floor_of(const Time& a) {
  const auto lower = a.at.enclosure(1024).lower();
  require_value(lower.has_value(), "a value is too large to round");
  const Rational guess = floor(lower.value());
  for (const Rational& candidate : {guess, guess + 1, guess - 1}) {
    if (order(Time{candidate}, a) <= 0 && order(a, Time{candidate + 1}) < 0) {
      return candidate;
    }
  }
  throw InputError("a value is too large to round");
}

Real power_of(const Real& a, const Real& b) {
  const int base = order(a, 0);
  if (base == 0) {
    const int exponent = order(b, 0);
    require_value(exponent >= 0, "0 is raised to a negative power");
    return exponent == 0 ? 1 : 0;
  }
  require_value(base > 0 || (b.is_exact() && b.fraction().rational().is_integer()),
                "a negative number is raised to a fractional power");
  return elementary(Op::pow, a, b);
}

/// The coefficient of ε in a^b, whose limit is `value`.
Real power_slope(const Real& value, const Time& a, const Time& b) {
  const bool fixed = b.eps.is_exactly_zero();
  const int base = order(a.at, 0);
  if (base != 0) {
    require_value(base > 0 || fixed, "a negative number is raised to a fractional power");
    return value * (b.at * a.eps / a.at + (fixed ? Real() : b.eps * elementary(fn::log, a.at)));
  }
  const int exponent = order(b.at, 0);
  require_value(exponent > 0 || fixed, "0 is raised to a negative power");
  const bool still = exponent == 0 || order(a.eps, 0) == 0;
  const int beyond_linear = order(b.at, 1);
  require_value(still || beyond_linear >= 0, "a root of eps is no multiple of eps");
  return !still && beyond_linear == 0 ? a.eps : Real();
}

/// Checks the names in `rule`, and writes each call that has a corner as an `if`.
Expr without_corners(const Expr& rule) {
  std::unordered_map<Expr, Expr> plain;
  for (const Expr& node : all_parts(rule)) {
    for (const std::string& name : node.variables()) {
      if (name != "start" && name != "size") {
        throw InputError("the locking rule uses the unknown name '" + name + "'", {},
                         "it may use start, size, m, alpha and lambda");
      }
    }
    if (node.is_constant() || node.op() == Op::variable) {
      plain.emplace(node, node);
      continue;
    }
    if (node.op() == Op::binder) {
      throw InputError("the locking rule cannot have start or size inside a " +
                       name_of(node.operation()));
    }
    std::vector<Expr> parts;
    parts.reserve(node.parts().size());
    for (const Expr& part : node.parts()) {
      parts.push_back(plain.at(part));
    }
    Expr made = Expr::apply(node.operation(), parts);
    if (has_corner(made)) {
      const Branches branches = branches_of(made);
      made =
          choice(truth_of(Fact{branches.gap, Signs::nonnegative}), branches.above, branches.below);
    }
    plain.emplace(node, made);
  }
  return plain.at(rule);
}

/// The derivative of a call by its first or its last operand, if that moves and its record has one.
std::optional<Expr> partial_of(const Expr& node, std::size_t operand) {
  if (node.op() != Op::call || node.function().derivative == nullptr ||
      operand >= node.operands().size() || node.operand(operand).is_constant()) {
    return std::nullopt;
  }
  const Slope one = Expr(1);
  const Slope none;
  return node.function().derivative({node, node.operands().front(), node.operands().back(),
                                     operand == 0 ? one : none, operand == 0 ? none : one});
}

Tape tape_of(const Expr& rule) {
  std::vector<Expr> roots{rule};
  for (const Expr& node : all_parts(rule)) {
    for (const std::size_t operand : {0U, 1U}) {
      if (const std::optional<Expr> partial = partial_of(node, operand)) {
        roots.push_back(*partial);
      }
    }
  }
  return {roots, {"start", "size"}};
}

double approximate_step(const Tape::Step& step, const std::vector<double>& values) {
  const double a = values[step.first];
  const double b = values[step.last];
  switch (step.node.op()) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return a / b;
    case Op::pow: return std::pow(a, b);
    case Op::call: return step.node.function().approximate(a, b);
    case Op::truth:
      return overlap(signs_of(static_cast<int>(a > 0) - static_cast<int>(a < 0)),
                     step.node.operation().signs)
                 ? 1
                 : 0;
    case Op::all: return std::min(a, b);
    case Op::any: return std::max(a, b);
    case Op::choice: return a > 0 ? values[step.middle] : b;
    default: throw std::logic_error("not an operation of a locking rule");
  }
}

/// A rule such as start^2 would double the digits of a fraction with every job.
Real shortened(const Real& value) {
  if (value.fraction().is_small() || value.fraction().rational().bits() <= most_exact_bits) {
    return value;
  }
  static const auto identity = std::make_shared<const Formula>(Formula::x());
  return apply_formula(identity, value, {}, ball_of(value));
}

}  // namespace

/// The rule at one start and size. A limit or a coefficient of ε is worked out only when it is
/// needed, so neither the branch that an `if` passes over nor an idle derivative needs a value.
class LockRule::Run {
 public:
  Run(const LockRule& rule, const Time& start, const Time& size)
      : rule_(rule), limits_(rule.constants_), slopes_(limits_.size()) {
    limits_[0] = start.at;
    limits_[1] = size.at;
    slopes_[0] = start.eps;
    slopes_[1] = size.eps;
  }

  Time time(std::size_t place) { return {limit(place), slope(place)}; }

 private:
  const Real& limit(std::size_t place) {
    std::optional<Real>& known = limits_[place];
    return known ? *known : known.emplace(shortened(new_limit(rule_.tape_[place])));
  }

  const Real& slope(std::size_t place) {
    std::optional<Real>& known = slopes_[place];
    return known ? *known
                 : known.emplace(rule_.tape_.is_constant(place) ? Real()
                                                                : shortened(new_slope(place)));
  }

  Signs signs_at(std::size_t place) {
    // Two times are quicker to compare than their difference is with 0.
    const Tape::Step& step = rule_.tape_[place];
    const bool is_difference = step.node.op() == Op::sub && !step.node.is_constant();
    const int sign =
        is_difference ? order(limit(step.first), limit(step.last)) : order(limit(place), 0);
    return signs_of(sign != 0 ? sign : order(slope(place), 0));
  }

  bool is_true(std::size_t place) { return !limit(place).is_exactly_zero(); }

  /// Whether either part has the truth value `wanted`; the other then needs no value.
  bool either_is(bool wanted, const Tape::Step& step) {
    try {
      if (is_true(step.first) == wanted) {
        return true;
      }
    } catch (const InputError&) {
      if (is_true(step.last) != wanted) {
        throw;
      }
    }
    return is_true(step.last) == wanted;
  }

  Real call_limit(const Tape::Step& step) {
    const Function& function = step.node.function();
    if (is_rounding(step.node)) {
      return rounds_down(step.node) ? floor_of(time(step.first))
                                    : -floor_of(Time{} - time(step.first));
    }
    if (function.domain.allowed != Signs::any &&
        !overlap(signs_of(order(limit(step.middle), 0)), function.domain.allowed)) {
      throw InputError(std::string(function.name) + " has no value there");
    }
    return elementary(function, limit(step.first), function.arity == 2 ? limit(step.last) : Real());
  }

  Real new_limit(const Tape::Step& step) {
    switch (step.node.op()) {
      case Op::neg: return -limit(step.first);
      case Op::add: return limit(step.first) + limit(step.last);
      case Op::sub: return limit(step.first) - limit(step.last);
      case Op::mul: return limit(step.first) * limit(step.last);
      case Op::div:
        require_value(order(limit(step.last), 0) != 0, "it divides by zero");
        return limit(step.first) / limit(step.last);
      case Op::pow: return power_of(limit(step.first), limit(step.last));
      case Op::call: return call_limit(step);
      case Op::truth: return overlap(signs_at(step.first), step.node.operation().signs) ? 1 : 0;
      case Op::all: return either_is(false, step) ? 0 : 1;
      case Op::any: return either_is(true, step) ? 1 : 0;
      case Op::choice: return limit(is_true(step.first) ? step.middle : step.last);
      default: throw std::logic_error("not an operation of a locking rule");
    }
  }

  Real call_slope(std::size_t place) {
    const Tape::Step& step = rule_.tape_[place];
    Real total;
    for (std::size_t operand = 0; operand < step.node.operands().size(); ++operand) {
      const Real& moved = slope(operand == 0 ? step.first : step.last);
      if (moved.is_exactly_zero()) {
        continue;
      }
      try {
        const std::optional<std::size_t> partial = rule_.partials_[place].at(operand);
        require_value(partial.has_value(), "no derivative");
        total = total + limit(partial.value()) * moved;
      } catch (const InputError&) {
        throw InputError(std::string(step.node.function().name) +
                         " has no finite slope there, so it cannot carry eps");
      }
    }
    return total;
  }

  Real new_slope(std::size_t place) {
    const Tape::Step& step = rule_.tape_[place];
    const std::size_t a = step.first;
    const std::size_t b = step.last;
    switch (step.node.op()) {
      case Op::neg: return -slope(a);
      case Op::add: return slope(a) + slope(b);
      case Op::sub: return slope(a) - slope(b);
      case Op::mul: return limit(a) * slope(b) + slope(a) * limit(b);
      case Op::div: return (slope(a) - limit(place) * slope(b)) / limit(b);
      case Op::pow: return power_slope(limit(place), time(a), time(b));
      case Op::call: return is_rounding(step.node) ? Real() : call_slope(place);
      case Op::truth:
      case Op::all:
      case Op::any: return {};
      case Op::choice: return slope(is_true(a) ? step.middle : b);
      default: throw std::logic_error("not an operation of a locking rule");
    }
  }

  const LockRule& rule_;
  std::vector<std::optional<Real>> limits_;
  std::vector<std::optional<Real>> slopes_;
};

LockRule::LockRule(const Expr& rule)
    : rule_(without_corners(rule)),
      tape_(tape_of(rule_)),
      partials_(tape_.size()),
      constants_(tape_.registers(std::optional<Real>(), Real::of)),
      result_(tape_.place_of(rule_)),
      plan_(tape_.plan(std::array{result_})) {
  for (const Expr& node : all_parts(rule_)) {
    for (const std::size_t operand : {0U, 1U}) {
      if (const std::optional<Expr> partial = partial_of(node, operand)) {
        partials_[tape_.place_of(node)].at(operand) = tape_.place_of(*partial);
      }
    }
  }
  approximate_constants_.reserve(constants_.size());
  for (const std::optional<Real>& constant : constants_) {
    approximate_constants_.push_back(constant ? constant->approximate() : 0);
  }
}

Time LockRule::length(const Time& start, const Time& size) const {
  try {
    Time result = Run(*this, start, size).time(result_);
    require_value(order(result, Time{}) >= 0, "the length of the lock is negative");
    return result;
  } catch (const InputError& error) {
    throw InputError("the locking rule fails at start " + lower_decimal(start.at.enclosure(), 8) +
                     " and size " + lower_decimal(size.at.enclosure(), 8) + ": " + error.what());
  }
}

double LockRule::approximate_length(double start, double size) const {
  thread_local std::vector<double> values;
  values = approximate_constants_;
  values[0] = start;
  values[1] = size;
  for (const std::size_t place : plan_) {
    values[place] = approximate_step(tape_[place], values);
  }
  return values[result_];
}

}  // namespace proviso::schedule
