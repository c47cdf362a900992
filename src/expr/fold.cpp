#include "expr/fold.hpp"

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"

namespace proviso {
namespace {

// Larger numbers stay as expressions, which intervals evaluate quickly.
constexpr std::int64_t max_folded_bits = 1 << 18;

std::optional<Expr> fold_power(const Rational& base, const Rational& exponent) {
  if (exponent.is_zero() || base == 1) {
    return Expr(1);
  }
  if (base.is_zero()) {
    return exponent.sign() > 0 ? std::optional(Expr(0)) : std::nullopt;
  }
  if (base.sign() < 0 && !exponent.is_integer()) {
    return std::nullopt;
  }
  if (base == -1) {
    return Expr((exponent / 2).is_integer() ? 1 : -1);
  }
  if (exponent.denominator() > base.bits() || abs(exponent) * base.bits() > max_folded_bits) {
    return std::nullopt;
  }
  const auto root = exact_root(base, *exponent.denominator().to_int64());
  return root ? std::optional<Expr>(pow(*root, *exponent.numerator().to_int64())) : std::nullopt;
}

std::optional<Expr> fold_numbers(const Operation& operation, const Rational& a, const Rational& b) {
  if (part_count(operation) == 2 && a.bits() + b.bits() > 4 * max_folded_bits) {
    return std::nullopt;
  }
  switch (operation.op) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return b.is_zero() ? std::nullopt : std::optional<Expr>(a / b);
    case Op::pow: return fold_power(a, b);
    case Op::call:
      return operation.function->exact != nullptr ? operation.function->exact(a, b) : std::nullopt;
    default: return std::nullopt;
  }
}

// log(b^k)/log(b) = k, for an integer b >= 2.
std::optional<Expr> fold_logarithm(const Expr& above, const Expr& below) {
  if (!above.calls(fn::log) || !below.calls(fn::log) || !above.operand().is_number() ||
      !below.operand().is_number()) {
    return std::nullopt;
  }
  const Rational& base = below.operand().number();
  const Rational& argument = above.operand().number();
  if (!base.is_integer() || base < 2 || argument.sign() <= 0) {
    return std::nullopt;
  }
  const Rational power = std::max(argument, 1 / argument);
  // b^k has more than k * (bits - 1) binary digits.
  std::int64_t low = 1;
  std::int64_t high = power.bits() / (base.bits() - 1);
  while (low < high) {
    const std::int64_t middle = (low + high) / 2;
    if (pow(base, middle) < power) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return pow(base, low) == power ? std::optional(Expr(argument > 1 ? low : -low)) : std::nullopt;
}

bool is_the_number(const Expr& expr, int value) {
  return expr.is_number() && expr.number() == value;
}

std::optional<Expr> fold_strict(const Operation& operation, const Expr& a, const Expr& b) {
  if (a.is_number() && b.is_number()) {
    return fold_numbers(operation, a.number(), b.number());
  }
  const Op op = operation.op;
  if (op == Op::neg && a.op() == Op::neg) {
    return a.operand();
  }
  const bool additive = op == Op::add || op == Op::sub;
  const bool multiplicative = op == Op::mul || op == Op::div || op == Op::pow;
  if ((additive && is_the_number(b, 0)) || (multiplicative && is_the_number(b, 1))) {
    return a;
  }
  if ((op == Op::add && is_the_number(a, 0)) || (op == Op::mul && is_the_number(a, 1))) {
    return b;
  }
  // (c^p)^q = c^(pq) for c > 0.
  if (op == Op::pow && b.is_number() && a.op() == Op::pow && a.operand(0).is_number() &&
      a.operand(0).number().sign() > 0 && a.operand(1).is_number()) {
    return pow(a.operand(0), a.operand(1) * b);
  }
  return op == Op::div ? fold_logarithm(a, b) : std::nullopt;
}

std::optional<Expr> fold_connective(Op op, const Expr& a, const Expr& b) {
  if (!is_formula(a) || !is_formula(b)) {
    return Expr::apply(op, std::array{as_formula(a), as_formula(b)});
  }
  const Expr decisive = op == Op::any ? 1 : 0;
  if (a == decisive || b == decisive) {
    return decisive;
  }
  return a.is_number() ? std::optional(b) : b.is_number() ? std::optional(a) : std::nullopt;
}

std::optional<Expr> fold_choice(const Expr& test, const Expr& then, const Expr& otherwise) {
  if (!is_formula(test)) {
    return choice(as_formula(test), then, otherwise);
  }
  return test.is_number() ? std::optional(test == 1 ? then : otherwise) : std::nullopt;
}

}  // namespace

std::optional<Expr> fold(const Operation& operation, std::span<const Expr> parts) {
  const Expr& a = parts.front();
  const Expr& b = parts.back();
  if (operation.op == Op::call && operation.function->definition != nullptr) {
    return operation.function->definition(a, b);
  }
  switch (operation.op) {
    case Op::truth:
      return a.is_number() ? std::optional<Expr>(
                                 overlap(signs_of(a.number().sign()), operation.signs) ? 1 : 0)
                           : std::nullopt;
    case Op::all:
    case Op::any: return fold_connective(operation.op, a, b);
    case Op::choice: return fold_choice(a, parts[1], b);
    case Op::binder: return fold_binder(operation.binding, parts);
    default: return fold_strict(operation, a, b);
  }
}

}  // namespace proviso
