#include "expr/separation.hpp"

#include <algorithm>

#include "expr/function.hpp"
#include "number/interval.hpp"

namespace proviso {
namespace {

using MaybeSize = std::optional<AlgebraicSize>;

constexpr std::int64_t useless = max_precision;

AlgebraicSize joined(AlgebraicSize a, const AlgebraicSize& b, std::int64_t above,
                     std::int64_t below) {
  for (const auto& radical : b.radicals) {
    if (std::find(a.radicals.begin(), a.radicals.end(), radical) == a.radicals.end()) {
      a.radicals.push_back(radical);
    }
  }
  return {above, below, std::move(a.radicals)};
}

AlgebraicSize size_of_sum(const AlgebraicSize& a, const AlgebraicSize& b) {
  return joined(a, b, std::max(a.above + b.below, b.above + a.below) + 1, a.below + b.below);
}

MaybeSize size_of_power(const Expr& node, AlgebraicSize base, const Rational& exponent) {
  if (abs(exponent.numerator()) > useless || exponent.denominator() > useless) {
    return std::nullopt;
  }
  const std::int64_t degree = *exponent.denominator().to_int64();
  const std::int64_t count = *abs(exponent.numerator()).to_int64();
  if (degree > 1) {
    // (U/L)^(1/k) = (U L^(k-1))^(1/k) / L.
    base.above = (base.above + (degree - 1) * base.below + degree - 1) / degree;
    base.radicals.emplace_back(node, degree);
  }
  if (exponent.sign() < 0) {
    std::swap(base.above, base.below);
  }
  return AlgebraicSize{base.above * count, base.below * count, std::move(base.radicals)};
}

// q if `angle` is written as a rational multiple q of pi.
std::optional<Rational> multiple_of_pi(const Expr& angle, int depth = 8) {
  if (angle.op() == Op::pi) {
    return 1;
  }
  if (angle.operands().empty() || depth == 0) {
    return std::nullopt;
  }
  const Expr& a = angle.operands().front();
  const Expr& b = angle.operands().back();
  const auto p = multiple_of_pi(a, depth - 1);
  const auto q = multiple_of_pi(b, depth - 1);
  const Op op = angle.op();
  if (p && q && (op == Op::add || op == Op::sub || op == Op::neg)) {
    return op == Op::add ? *p + *q : op == Op::sub ? *p - *q : -*p;
  }
  if (op == Op::mul && ((p && b.is_number()) || (q && a.is_number()))) {
    return p ? *p * b.number() : *q * a.number();
  }
  if (op == Op::div && p && b.is_number() && !b.number().is_zero()) {
    return *p / b.number();
  }
  return std::nullopt;
}

MaybeSize unchecked_size(const Expr& node, const MaybeSize& a, const MaybeSize& b) {
  if (node.calls(fn::sin) || node.calls(fn::cos)) {
    // 2 cos(p pi/q) and 2 sin(p pi/q) are sums of two roots of unity, of degree 2q at most.
    const auto turn = multiple_of_pi(node.operand());
    if (!turn || turn->denominator() > useless) {
      return std::nullopt;
    }
    return AlgebraicSize{1, 1, {{node, 2 * *turn->denominator().to_int64()}}};
  }
  if (!a || !b) {
    return std::nullopt;
  }
  if (has_corner(node)) {
    return joined(*a, *b, std::max(a->above, b->above), std::max(a->below, b->below));
  }
  if (node.calls(fn::cbrt)) {
    return size_of_power(node, *a, {1, 3});
  }
  switch (node.op()) {
    case Op::neg: return a;
    case Op::add:
    case Op::sub: return size_of_sum(*a, *b);
    case Op::mul: return joined(*a, *b, a->above + b->above, a->below + b->below);
    case Op::div: return joined(*a, *b, a->above + b->below, a->below + b->above);
    case Op::pow:
      return node.operand(1).is_number() ? size_of_power(node, *a, node.operand(1).number())
                                         : std::nullopt;
    default: return std::nullopt;
  }
}

}  // namespace

AlgebraicSize AlgebraicSize::of(const Rational& number) {
  // |n| <= 2^bits(|n| - 1), which costs nothing for a denominator of 1.
  const auto size = [](const Rational& n) { return abs(n) <= 1 ? 0 : (abs(n) - 1).bits(); };
  return {size(number.numerator()), size(number.denominator()), {}};
}

MaybeSize AlgebraicSize::of(const Expr& node, const MaybeSize& a, const MaybeSize& b) {
  MaybeSize size = unchecked_size(node, a, b);
  if (size && (size->above > useless || size->below > useless || size->radicals.size() > 17)) {
    return std::nullopt;
  }
  return size;
}

std::optional<std::int64_t> AlgebraicSize::gap_to(const Rational& number) const {
  const AlgebraicSize difference = size_of_sum(*this, of(number));
  std::int64_t degree = 1;
  for (const auto& radical : radicals) {
    degree = std::min(degree * radical.second, useless + 2);
  }
  const std::int64_t gap = difference.above * (degree - 1) + difference.below;
  return gap <= useless ? std::optional(gap) : std::nullopt;
}

}  // namespace proviso
