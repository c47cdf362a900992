#include "expr/fold.hpp"

#include <algorithm>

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

std::optional<Expr> fold_number(Op op, const Rational& a) {
  const auto when = [](bool applies, int value) {
    return applies ? std::optional(Expr(value)) : std::nullopt;
  };
  switch (op) {
    case Op::neg: return -a;
    case Op::abs: return abs(a);
    case Op::floor: return floor(a);
    case Op::ceil: return ceil(a);
    case Op::cbrt: return exact_root(a, 3);
    case Op::exp:
    case Op::cos: return when(a.is_zero(), 1);
    case Op::log: return when(a == 1, 0);
    default: return when(a.is_zero(), 0);
  }
}

std::optional<Expr> fold_numbers(Op op, const Rational& a, const Rational& b) {
  if (a.bits() + b.bits() > 4 * max_folded_bits) {
    return std::nullopt;
  }
  switch (op) {
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return b.is_zero() ? std::nullopt : std::optional<Expr>(a / b);
    case Op::min: return std::min(a, b);
    case Op::max: return std::max(a, b);
    default: return fold_power(a, b);
  }
}

// log(b^k)/log(b) = k, for an integer b >= 2.
std::optional<Expr> fold_logarithm(const Expr& above, const Expr& below) {
  if (above.op() != Op::log || below.op() != Op::log || !above.operand().is_number() ||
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

}  // namespace

std::optional<Expr> fold(Op op, std::span<const Expr> operands) {
  const Expr& a = operands.front();
  if (operands.size() == 1) {
    if (op == Op::neg && a.op() == Op::neg) {
      return a.operand();
    }
    return a.is_number() ? fold_number(op, a.number()) : std::nullopt;
  }
  const Expr& b = operands.back();
  if (a.is_number() && b.is_number()) {
    return fold_numbers(op, a.number(), b.number());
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

}  // namespace proviso
