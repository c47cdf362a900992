#include "scheduling/schedule/algorithm.hpp"

#include <cmath>

#include "scheduling/schedule/lock_rule.hpp"
#include "scheduling/schedule/term.hpp"
#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// base^exponent, where base is no power of another fraction: so a power of it is rational only
/// if the exponent is an integer.
struct PrimitivePower {
  Rational base;
  Fraction exponent;
};

std::optional<PrimitivePower> as_primitive_power(const Expr& lambda, const Real& value) {
  PrimitivePower power;
  if (const auto exact = value.exact()) {
    power = {*exact, 1};
  } else if (lambda.op() == Op::pow && lambda.operand(0).is_number() &&
             lambda.operand(1).is_number()) {
    power = {lambda.operand(0).number(), lambda.operand(1).number()};
  } else {
    return std::nullopt;
  }
  for (std::int64_t degree = 2; degree <= std::min<std::int64_t>(power.base.bits(), 256);) {
    if (const auto root = exact_root(power.base, degree)) {
      power = {*root, power.exponent * degree};
    } else {
      ++degree;
    }
  }
  return power;
}

Real parameter_at_least(const char* name, const Expr& expr, int least) {
  if (!expr.is_constant()) {
    throw InputError(std::string(name) + " uses the unknown name '" + expr.variables().front() +
                     "'");
  }
  Real value = Real::of(expr);
  if (!within(compare(value, least), Signs::nonnegative)) {
    throw InputError(std::string(name) + " must be at least " + std::to_string(least) +
                     ", but is " + to_string(expr));
  }
  return value;
}

}  // namespace

/// Dynamic locking, with one term for each lock where the general LockRule would need five.
struct Algorithm::Decay {
  Decay(const Parameters& parameters, const Real& alpha_value, const Real& lambda_value)
      : alpha(alpha_value),
        log_lambda(Real::of(log(parameters.lambda))),
        power(as_primitive_power(parameters.lambda, lambda_value)),
        alpha_ball(ball_of(alpha)),
        log_ball(ball_of(log_lambda)),
        log2_ball(ball_of(Real::of(log2(parameters.lambda)))) {
    const Expr share = parameters.alpha * pow(parameters.lambda, -(Formula::x() / Formula::y()));
    length_formula = std::make_shared<const Formula>(share * Formula::y());
    slope_formula =
        std::make_shared<const Formula>(1 - log(parameters.lambda) * Formula::x() / Formula::y());
  }

  [[nodiscard]] Real length(const Real& start, const Real& size) const {
    if (start.is_exactly_zero()) {
      return alpha * size;
    }
    if (power && start.is_exact() && size.is_exact()) {
      constexpr std::int64_t most_bits = 256;
      const Fraction times = power->exponent * start.fraction() * inverse(size.fraction());
      if (times.is_small() && times.denominator() == 1 &&
          std::abs(times.numerator()) <= most_bits / power->base.bits()) {
        return alpha * size * pow(power->base, -times.numerator());
      }
    }
    const ScaledBall size_ball = ball_of(size);
    const ScaledBall ball =
        alpha_ball * size_ball * exp2(-(log2_ball * ball_of(start) / size_ball));
    return apply_formula(length_formula, start, size, ball, true);
  }

  /// With L = α λ^(-s/p) p, the end s + L grows by 1 - ln λ L/p with s, and by
  /// (1 + ln λ s/p) L/p with p.
  [[nodiscard]] Time end(const Time& start, const Time& size) const {
    const Real lock = length(start.at, size.at);
    Time result{start.at + lock};
    if (!start.eps.is_exactly_zero()) {
      const ScaledBall ball = ScaledBall(Fraction(1)) - log_ball * ball_of(lock) / ball_of(size.at);
      result.eps = start.eps * apply_formula(slope_formula, lock, size.at, ball);
    }
    if (!size.eps.is_exactly_zero()) {
      result.eps = result.eps + size.eps * (1 + log_lambda * start.at / size.at) * lock / size.at;
    }
    return result;
  }

  Real alpha;
  Real log_lambda;
  std::optional<PrimitivePower> power;
  ScaledBall alpha_ball;
  ScaledBall log_ball;
  ScaledBall log2_ball;
  std::shared_ptr<const Formula> length_formula;
  std::shared_ptr<const Formula> slope_formula;
};

Algorithm::Algorithm(Parameters parameters)
    : parameters_(std::move(parameters)),
      alpha_(parameter_at_least("alpha", parameters_.alpha, 0)),
      lambda_(parameter_at_least("lambda", parameters_.lambda, 1)) {
  if (machines() < 1 || machines() > max_machines) {
    throw InputError("the number of machines must be from 1 to " + std::to_string(max_machines));
  }
  if (parameters_.lock) {
    rule_ = std::make_shared<const LockRule>(*parameters_.lock);
  } else if (order(alpha_, 0) > 0 && order(lambda_, 1) > 0) {
    decay_ = std::make_shared<const Decay>(parameters_, alpha_, lambda_);
  }
}

Time Algorithm::lock_end(const Time& start, const Time& size) const {
  if (rule_) {
    return start + rule_->length(start, size);
  }
  return decay_ ? decay_->end(start, size) : start + Time{alpha_ * size.at, alpha_ * size.eps};
}

double Algorithm::approximate_lock(double start, double size) const {
  if (rule_) {
    return rule_->approximate_length(start, size);
  }
  return decay_ ? decay_->alpha_ball.approximate() * size *
                      std::exp(-decay_->log_ball.approximate() * start / size)
                : alpha_.approximate() * size;
}

}  // namespace proviso::schedule
