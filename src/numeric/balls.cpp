#include "numeric/balls.hpp"

#include <cmath>
#include <optional>

#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::numeric {
namespace {

// Constants are enclosed more finely than a ball can hold them.
constexpr Precision ball_constant_precision = 192;

// a^(halves/2), for halves other than 0.
Balls ball_power(const Balls& a, std::int64_t halves) {
  if (halves < 0) {
    return Balls::all({{1, 0}, 0}) / ball_power(a, -halves);
  }
  if (halves % 2 != 0) {
    return ball_power(sqrt(a), 2 * halves);
  }
  if (halves == 2) {
    return a;
  }
  const Balls half = ball_power(a, halves / 4 * 2);
  return halves % 4 == 0 ? half * half : half * half * a;
}

// Tells whether balls have the operation.
bool set_to_ball_operation(Balls& result, const Expr& node, const Balls& a, const Balls& b) {
  const auto set = [&](const Balls& value) {
    result = value;
    return true;
  };
  switch (node.op()) {
    case Op::add: return set(a + b);
    case Op::sub: return set(a - b);
    case Op::mul: return set(a * b);
    case Op::div: return set(a / b);
    case Op::neg: return set(-a);
    case Op::pow: {
      const Expr& exponent = node.operand(1);
      const bool is_short = exponent.is_number() && exponent.number().bits() < 10;
      const std::int64_t halves = is_short ? (exponent.number() * 2).to_int64().value_or(0) : 0;
      return halves != 0 && set(ball_power(a, halves));
    }
    default:
      return (node.calls(fn::min) && set(min(a, b))) || (node.calls(fn::max) && set(max(a, b))) ||
             (node.calls(fn::abs) && set(abs(a))) || (node.calls(fn::floor) && set(floor(a))) ||
             (node.calls(fn::ceil) && set(-floor(-a)));
  }
}

FastEnclosure enclosure_of_ball(const Ball& ball) {
  const FastInterval values = ball.interval();
  return {values, values.signs(), std::isnan(ball.radius) ? Defined::perhaps : Defined::everywhere,
          values.is_point() && floor(values).contains(values)};
}

}  // namespace

std::vector<Balls> ball_registers(const Tape& tape) {
  return tape.registers(Balls::all({}), [](const Expr& node) {
    const Enclosure constant = enclose(node, ball_constant_precision);
    return Balls::all(constant.defined == Defined::everywhere ? Ball::around(constant.value)
                                                              : Ball::unknown());
  });
}

void run_in_balls(const Tape& tape, std::vector<Balls>& registers) {
  for (std::size_t place = tape.first_operation(); place < tape.size(); ++place) {
    const Tape::Step& step = tape[place];
    Balls& result = registers[place];
    if (set_to_ball_operation(result, step.node, registers[step.first], registers[step.last])) {
      continue;
    }
    for (std::size_t i = 0; i < Balls::size; ++i) {
      const FastEnclosure value = enclose_parts(
          step.node, enclosure_of_ball(registers[step.first][i]),
          enclosure_of_ball(registers[step.middle][i]), enclosure_of_ball(registers[step.last][i]));
      result.set(
          i, value.defined == Defined::everywhere ? Ball::around(value.value) : Ball::unknown());
    }
  }
}

}  // namespace proviso::numeric
