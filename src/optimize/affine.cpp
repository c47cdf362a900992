#include "optimize/affine.hpp"

#include <algorithm>
#include <unordered_map>

namespace proviso::optimize {
namespace {

std::ptrdiff_t count_among(const Expr& expr, const Names& variables) {
  return std::ranges::count_if(expr.variables(),
                               [&](const std::string& name) { return variables.contains(name); });
}

// The part of `node` that must be without `variables` if it is to be affine in them, if any.
std::optional<Expr> obstacle_in(const Expr& node, const Names& variables, bool first_factors) {
  if (node.op() == Op::mul) {
    const std::ptrdiff_t excess =
        count_among(node.operand(0), variables) - count_among(node.operand(1), variables);
    return node.operand(excess < 0 || (excess == 0 && first_factors) ? 0 : 1);
  }
  if (node.op() == Op::div) {
    return node.operand(1);
  }
  return node.op() == Op::variable || is_field_operation(node.op()) ? std::nullopt
                                                                    : std::optional(node);
}

}  // namespace

void Affine::add(const Expr& factor, const Affine& other) {
  constant = constant + factor * other.constant;
  for (const auto& [name, coefficient] : other.coefficients) {
    coefficients[name] = coefficients[name] + factor * coefficient;
  }
}

std::optional<Affine> affine_in(const Expr& expr, const Names& variables) {
  std::unordered_map<Expr, Affine> forms;
  for (const Expr& node : subexpressions(expr)) {
    Affine& form = forms[node];
    const std::optional<Expr> obstacle = obstacle_in(node, variables, true);
    if (count_among(node, variables) == 0) {
      form.constant = node;
    } else if (obstacle && count_among(*obstacle, variables) > 0) {
      return std::nullopt;
    } else if (obstacle) {
      form.add(node.op() == Op::div ? 1 / *obstacle : *obstacle,
               forms.at(node.operand(node.operand(0) == *obstacle ? 1 : 0)));
    } else if (node.op() == Op::variable) {
      form.coefficients[node.name()] = 1;
    } else {
      form = node.op() == Op::neg ? Affine() : forms.at(node.operand(0));
      form.add(node.op() == Op::add ? 1 : -1, forms.at(node.operands().back()));
    }
  }
  return forms.at(expr);
}

void keep_affine(const Expr& expr, Names& variables, bool first_factors) {
  for (const Expr& node : subexpressions(expr)) {
    const Expr obstacle = obstacle_in(node, variables, first_factors).value_or(0);
    for (const std::string& name : obstacle.variables()) {
      variables.erase(name);
    }
  }
}

}  // namespace proviso::optimize
