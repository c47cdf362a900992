#pragma once

// Random formulas with an evaluator of their own, which knows nothing of folding or intervals.

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "expr/expr.hpp"
#include "expr/function.hpp"
#include "helpers/random.hpp"
#include "number/signs.hpp"

namespace proviso::testing {

/// An expression in x and y, and its value at one point, if it has one.
struct Sample {
  Expr expr;
  std::optional<Rational> value;
};

/// Requires an operation that keeps fractions fractions, and for Op::pow an integer `b`.
inline std::optional<Rational> exact_result(const Operation& op, const Rational& a,
                                            const Rational& b) {
  switch (op.op) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return b == 0 ? std::nullopt : std::optional(a / b);
    case Op::pow:
      return a == 0 && b < 0 ? std::nullopt : std::optional(pow(a, b.to_int64().value()));
    default: break;
  }
  const std::map<std::string, Rational> calls{{"abs", abs(a)},
                                              {"floor", floor(a)},
                                              {"ceil", ceil(a)},
                                              {"min", std::min(a, b)},
                                              {"max", std::max(a, b)}};
  return calls.at(name_of(op));
}

inline Sample applied(const Operation& op, const Sample& a, const Sample& b) {
  const std::vector operands =
      part_count(op) == 1 ? std::vector{a.expr} : std::vector{a.expr, b.expr};
  return {Expr::apply(op, operands),
          a.value && b.value ? exact_result(op, *a.value, *b.value) : std::nullopt};
}

/// Roots, logarithms and exponentials, arranged so that the value is still a fraction.
inline Sample irrational_detour(Random& random, const Sample& a) {
  const auto when = [&](Signs allowed) {
    return a.value && overlap(signs_of(a.value->sign()), allowed) ? a.value : std::nullopt;
  };
  switch (random.integer(0, 4)) {
    case 0: return {pow(sqrt(a.expr), 2), when(Signs::nonnegative)};
    case 1: return {cbrt(pow(a.expr, 3)), a.value};
    case 2: return {exp(log(a.expr)), when(Signs::positive)};
    case 3: return {pow(pow(a.expr, Rational(-1, 3)), -3), when(Signs::positive)};
    default: return {tan(atan(a.expr)), a.value};
  }
}

/// Small numbers and repeated operands, so that zeros, ties and poles are common.
inline Sample random_sample(Random& random, const Rational& x, const Rational& y, int depth,
                            bool detours) {
  if (depth == 0 || random.one_in(8)) {
    const Rational number = random_rational(random, 2, 3);
    return random.one_in(3)   ? Sample{number, number}
           : random.one_in(2) ? Sample{Expr::variable("x"), x}
                              : Sample{Expr::variable("y"), y};
  }
  const Sample a = random_sample(random, x, y, depth - 1, detours);
  if (detours && random.one_in(5)) {
    return irrational_detour(random, a);
  }
  if (random.one_in(4)) {
    const std::vector<Operation> unary{Op::neg, fn::abs, fn::floor, fn::ceil};
    return applied(unary.at(static_cast<std::size_t>(random.integer(0, 3))), a, a);
  }
  const std::vector<Operation> binary{Op::add, Op::sub, Op::mul, Op::div,
                                      Op::pow, fn::min, fn::max};
  const Operation& op = binary.at(static_cast<std::size_t>(random.integer(0, 6)));
  if (op == Op::pow) {
    const Rational n = random.integer(-3, 3);
    const Sample variable{Expr::variable("y"), y};
    return applied(op, a, random.one_in(3) ? applied(fn::floor, variable, variable) : Sample{n, n});
  }
  return applied(op, a, random.one_in(6) ? a : random_sample(random, x, y, depth - 1, detours));
}

}  // namespace proviso::testing
