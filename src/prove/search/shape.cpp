#include <algorithm>

#include "expr/algebra.hpp"
#include "expr/function.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof {
namespace {

// Counts stop here, so that their products cannot overflow.
constexpr std::int64_t very_many = 1 << 24;

bool has_integer_exponent(const Expr& node) {
  return node.op() == Op::pow && node.operand(1).is_number() &&
         node.operand(1).number().is_integer() &&
         abs(node.operand(1).number()) <= Algebra::max_power;
}

bool is_polynomial_operation(const Expr& node) {
  switch (node.op()) {
    case Op::variable:
    case Op::neg:
    case Op::add:
    case Op::sub:
    case Op::mul: return true;
    case Op::div: return node.operand(1).is_number();
    default: return has_integer_exponent(node) && node.operand(1).number().sign() >= 0;
  }
}

// `nodes` has each operand before its use, and the root last.
std::int64_t written_degree(const std::vector<Expr>& nodes, const std::string& variable) {
  std::unordered_map<Expr, std::int64_t> degrees;
  for (const Expr& node : nodes) {
    if (!node.mentions(variable) || !is_polynomial_operation(node)) {
      continue;
    }
    std::int64_t degree = 1;
    if (node.op() != Op::variable) {
      const std::int64_t a = degrees[node.operands().front()];
      const std::int64_t b = degrees[node.operands().back()];
      if (node.op() == Op::pow) {
        degree = a * *std::min(node.operand(1).number(), Rational(very_many)).to_int64();
      } else {
        degree = node.op() == Op::mul ? a + b : std::max(a, b);
      }
    }
    degrees[node] = std::min(degree, very_many);
  }
  return degrees[nodes.back()];
}

}  // namespace

const Shape& Search::shape(const Expr& expr) {
  const auto [entry, is_new] = shapes_.try_emplace(expr);
  Shape& shape = entry->second;
  if (!is_new) {
    return shape;
  }
  const std::vector<Expr> nodes = subexpressions(expr);
  spend(static_cast<std::int64_t>(nodes.size() * (1 + expr.variables().size())));
  for (const Expr& node : nodes) {
    if (node.is_constant() || is_polynomial_operation(node)) {
      continue;
    }
    const Op op = node.op();
    shape.polynomial = false;
    shape.algebraic = shape.algebraic && (op == Op::div || node.calls(fn::cbrt) ||
                                          (op == Op::pow && node.operand(1).is_number()));
    shape.rational = shape.rational && (op == Op::div || has_integer_exponent(node));
    const bool branches = has_corner(node);
    shape.corners = shape.corners || branches || is_rounding(node);
    shape.piecewise_polynomial = shape.piecewise_polynomial && branches;
  }
  for (const std::string& variable : expr.variables()) {
    shape.dense_terms =
        std::min(shape.dense_terms * (written_degree(nodes, variable) + 1), very_many);
  }
  return shape;
}

}  // namespace proviso::proof
