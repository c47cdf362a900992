#include "prove/pointwise/tape.hpp"

#include <algorithm>

#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::pointwise {
namespace {

bool has_ball_operation(const Expr& node) {
  if (node.is_constant()) {
    return true;
  }
  if (node.op() == Op::pow) {
    const Expr& exponent = node.operand(1);
    return exponent.is_number() && !exponent.number().is_zero() && exponent.number().bits() < 10 &&
           (exponent.number() * 2).is_integer();
  }
  return node.op() == Op::variable || is_field_operation(node.op()) || has_corner(node) ||
         is_rounding(node);
}

}  // namespace

BallTape::BallTape(const std::vector<std::string>& variables) {
  for (const std::string& name : variables) {
    places_.emplace(Expr::variable(name), add_constant({}));
  }
}

bool BallTape::handles(const Expr& expr) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::all_of(nodes.begin(), nodes.end(), has_ball_operation);
}

std::size_t BallTape::add(const Expr& expr) {
  if (const auto known = places_.find(expr); known != places_.end()) {
    return known->second;
  }
  const std::size_t place = add_new(expr);
  places_.emplace(expr, place);
  return place;
}

std::size_t BallTape::add_constant(const Ball& ball) {
  initial_.push_back(ball);
  return initial_.size() - 1;
}

std::size_t BallTape::add_step(const Operation& op, std::size_t first, std::size_t last) {
  steps_.push_back({op, first, last, add_constant({})});
  return steps_.back().result;
}

std::size_t BallTape::add_power(std::size_t base, const Rational& exponent) {
  if (exponent.sign() < 0) {
    const std::size_t one = add(1);
    return add_step(Op::div, one, add_power(base, -exponent));
  }
  if (!exponent.is_integer()) {
    return add_power(add_step(Op::pow, base, base), exponent * 2);
  }
  if (exponent == 1) {
    return base;
  }
  const std::size_t half = add_power(base, floor(exponent / 2));
  const std::size_t square = add_step(Op::mul, half, half);
  return (exponent / 2).is_integer() ? square : add_step(Op::mul, square, base);
}

std::size_t BallTape::add_new(const Expr& expr) {
  if (expr.is_constant()) {
    const Enclosure constant = enclose(expr, 192);
    return add_constant(constant.defined == Defined::everywhere ? Ball::around(constant.value)
                                                                : Ball::unknown());
  }
  if (expr.op() == Op::variable || !has_ball_operation(expr)) {
    return add_constant(Ball::unknown());
  }
  const std::size_t first = add(expr.operand());
  return expr.op() == Op::pow ? add_power(first, expr.operand(1).number())
                              : add_step(expr.operation(), first, add(expr.operands().back()));
}

std::vector<Balls> BallTape::registers() const {
  std::vector<Balls> result;
  result.reserve(initial_.size());
  for (const Ball& ball : initial_) {
    result.push_back(Balls::all(ball));
  }
  return result;
}

void BallTape::run(std::span<Balls> registers) const {
  for (const Step& step : steps_) {
    const Balls& a = registers[step.first];
    const Balls& b = registers[step.last];
    Balls& result = registers[step.result];
    switch (step.op.op) {
      case Op::add: result = a + b; break;
      case Op::sub: result = a - b; break;
      case Op::mul: result = a * b; break;
      case Op::div: result = a / b; break;
      case Op::neg: result = -a; break;
      case Op::call:
        result = step.op == fn::min     ? min(a, b)
                 : step.op == fn::max   ? max(a, b)
                 : step.op == fn::abs   ? abs(a)
                 : step.op == fn::floor ? floor(a)
                 : step.op == fn::ceil  ? -floor(-a)
                                        : Balls::all(Ball::unknown());
        break;
      case Op::pow: result = sqrt(a); break;
      default: result = Balls::all(Ball::unknown());
    }
  }
}

}  // namespace proviso::pointwise
