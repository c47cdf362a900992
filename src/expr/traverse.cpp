#include <unordered_map>
#include <unordered_set>

#include "expr/expr.hpp"

namespace proviso {
namespace {

void collect(const Expr& expr, std::unordered_set<Expr>& seen, std::vector<Expr>& order) {
  if (seen.insert(expr).second) {
    for (const Expr& operand : expr.operands()) {
      collect(operand, seen, order);
    }
    order.push_back(expr);
  }
}

Expr replaced(const Expr& expr, std::unordered_map<Expr, Expr>& done) {
  if (const auto known = done.find(expr); known != done.end()) {
    return known->second;
  }
  std::vector<Expr> operands;
  bool changed = false;
  for (const Expr& operand : expr.operands()) {
    operands.push_back(replaced(operand, done));
    changed = changed || operands.back() != operand;
  }
  if (operands.empty()) {
    return expr;
  }
  return done.emplace(expr, changed ? Expr::apply(expr.op(), operands) : expr).first->second;
}

}  // namespace

std::vector<Expr> subexpressions(std::span<const Expr> roots) {
  std::unordered_set<Expr> seen;
  std::vector<Expr> order;
  for (const Expr& root : roots) {
    collect(root, seen, order);
  }
  return order;
}

std::vector<Expr> subexpressions(const Expr& root) { return subexpressions({&root, 1}); }

Expr substitute(const Expr& expr, const Substitution& substitution) {
  std::unordered_map<Expr, Expr> done(substitution.begin(), substitution.end());
  return replaced(expr, done);
}

}  // namespace proviso
