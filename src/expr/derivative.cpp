#include "expr/derivative.hpp"

#include <unordered_map>

namespace proviso {
namespace {

// `da` and `db` are missing where the operand does not mention the variable, never both.
using Slope = std::optional<Expr>;

Expr plus(const Slope& a, const Slope& b) { return a && b ? *a + *b : a ? *a : *b; }
Expr minus(const Slope& a, const Slope& b) { return a && b ? *a - *b : a ? *a : -*b; }
Slope times(const Expr& factor, const Slope& slope) {
  return slope ? Slope(factor * *slope) : std::nullopt;
}

Expr sign_function(const Expr& a) { return a / abs(a); }

Expr chain_rule(const Expr& node, const Slope& da, const Slope& db) {
  const Expr& a = node.operands().front();
  const Expr& b = node.operands().back();
  switch (node.op()) {
    case Op::neg: return -*da;
    case Op::abs: return sign_function(a) * *da;
    case Op::cbrt: return *da / (3 * pow(node, 2));
    case Op::exp: return node * *da;
    case Op::log: return *da / a;
    case Op::sin: return cos(a) * *da;
    case Op::cos: return -sin(a) * *da;
    case Op::atan: return *da / (1 + pow(a, 2));
    case Op::add: return plus(da, db);
    case Op::sub: return minus(da, db);
    case Op::mul: return plus(times(b, da), times(a, db));
    case Op::div: return minus(da, times(node, db)) / b;
    case Op::min: return (plus(da, db) - sign_function(a - b) * minus(da, db)) / 2;
    case Op::max: return (plus(da, db) + sign_function(a - b) * minus(da, db)) / 2;
    default: return db ? node * plus(times(b / a, da), times(log(a), db)) : b * pow(a, b - 1) * *da;
  }
}

}  // namespace

std::optional<Expr> derivative(const Expr& expr, const std::string& variable) {
  std::unordered_map<Expr, Expr> slopes;
  const auto slope_of = [&](const Expr& node) {
    const auto found = slopes.find(node);
    return found == slopes.end() ? Slope() : Slope(found->second);
  };
  for (const Expr& node : subexpressions(expr)) {
    if (!node.mentions(variable)) {
      continue;
    }
    if (node.op() == Op::floor || node.op() == Op::ceil) {
      return std::nullopt;
    }
    slopes.emplace(node, node.op() == Op::variable
                             ? Expr(1)
                             : chain_rule(node, slope_of(node.operands().front()),
                                          slope_of(node.operands().back())));
  }
  return slope_of(expr).value_or(0);
}

}  // namespace proviso
