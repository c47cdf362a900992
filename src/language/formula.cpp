#include "language/formula.hpp"

#include "language/builtins.hpp"

namespace proviso {
namespace {

using syntax::Joint;

/// Up to this length a sum or a product is built from the left, as it was written.
constexpr std::size_t longest_unbalanced = 32;

Expr from_the_left(const syntax::Node& node, const std::vector<Expr>& operands) {
  Expr value = operands[0];
  for (std::size_t i = 1; i < operands.size(); ++i) {
    switch (node.children[i].joint) {
      case Joint::plus: value = value + operands[i]; break;
      case Joint::minus: value = value - operands[i]; break;
      case Joint::divide: value = value / operands[i]; break;
      default: value = value * operands[i];
    }
  }
  return value;
}

Expr balanced(const syntax::Node& node, std::vector<Expr>& operands) {
  for (std::size_t i = 1; i < operands.size(); ++i) {
    if (node.children[i].joint == Joint::minus) {
      operands[i] = -operands[i];
    } else if (node.children[i].joint == Joint::divide) {
      operands[i] = Expr(1) / operands[i];
    }
  }
  return node.kind == syntax::Kind::sum ? sum(operands) : product(operands);
}

}  // namespace

Expr FormulaLowering::lower(const syntax::Node& node) {
  std::vector<Expr> operands;
  operands.reserve(node.children.size());
  for (const syntax::Node& child : node.children) {
    operands.push_back(lower(child));
  }
  try {
    Expr value = combine(node, operands);
    lowered(node, value);
    return value;
  } catch (const TooLarge& error) {
    throw error.position().source ? error : TooLarge(error.what(), node.position, error.hint());
  } catch (const InputError& error) {
    throw error.position().source ? error : InputError(error.what(), node.position, error.hint());
  }
}

std::vector<Comparison> FormulaLowering::links_of(const syntax::Node& formula) {
  std::vector<Comparison> links;
  Expr left = lower(formula.children[0]);
  for (std::size_t i = 0; i < formula.relations.size(); ++i) {
    links.push_back({left, formula.relations[i], lower(formula.children[i + 1])});
    left = links.back().right;
  }
  return links;
}

Expr FormulaLowering::combine(const syntax::Node& node, std::vector<Expr>& operands) {
  switch (node.kind) {
    case syntax::Kind::number:
      if (const std::optional<Rational> number = Rational::parse(node.text)) {
        return *number;
      }
      throw InputError("'" + node.text + "' is not a number");
    case syntax::Kind::name:
    case syntax::Kind::call: return apply(node, operands);
    case syntax::Kind::group: return operands[0];
    case syntax::Kind::negate: return -operands[0];
    case syntax::Kind::power: return pow(operands[0], operands[1]);
    default:
      return operands.size() <= longest_unbalanced ? from_the_left(node, operands)
                                                   : balanced(node, operands);
  }
}

Expr FormulaLowering::apply(const syntax::Node& node, std::span<const Expr> arguments) {
  const syntax::Builtin* builtin = syntax::find_builtin(node.text);
  if (builtin == nullptr) {
    throw InputError("unknown name '" + node.text + "'");
  }
  if (builtin->arity.or_more ? arguments.empty() : arguments.size() != builtin->arity.count) {
    throw InputError("'" + node.text + "' has the wrong number of arguments");
  }
  return builtin->apply(arguments);
}

}  // namespace proviso
