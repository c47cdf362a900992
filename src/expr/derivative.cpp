#include "expr/derivative.hpp"

#include <unordered_map>

#include "expr/binder.hpp"
#include "expr/function.hpp"

namespace proviso {
namespace {

Slope chain_rule(const Expr& node, const Slope& da, const Slope& db) {
  const Expr& a = node.operands().front();
  const Expr& b = node.operands().back();
  switch (node.op()) {
    case Op::neg: return -*da;
    case Op::add: return slope_sum(da, db);
    case Op::sub: return slope_difference(da, db);
    case Op::mul: return slope_sum(slope_times(b, da), slope_times(a, db));
    case Op::div: return slope_difference(da, slope_times(node, db)) / b;
    case Op::pow:
      return db ? node * slope_sum(slope_times(b / a, da), slope_times(log(a), db))
                : b * pow(a, b - 1) * *da;
    case Op::call:
      return node.function().derivative != nullptr
                 ? Slope(node.function().derivative({node, a, b, da, db}))
                 : std::nullopt;
    default: return std::nullopt;
  }
}

Slope slope_of_atom(const Expr& node, const std::string& variable) {
  const Binder* binder = node.operation().binding.binder;
  if (binder != nullptr && binder->derivative != nullptr) {
    return binder->derivative(node, variable);
  }
  return node.op() == Op::variable ? Slope(1) : std::nullopt;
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
    const auto operands = node.operands();
    const Slope slope =
        operands.empty() ? slope_of_atom(node, variable)
                         : chain_rule(node, slope_of(operands.front()), slope_of(operands.back()));
    if (!slope) {
      return std::nullopt;
    }
    slopes.emplace(node, *slope);
  }
  return slope_of(expr).value_or(0);
}

}  // namespace proviso
