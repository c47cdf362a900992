#include "language/formula.hpp"

#include <algorithm>
#include <optional>

#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "language/builtins.hpp"
#include "language/connectives.hpp"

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

/// True where `link` is false, and false where it is true.
Comparison opposite_link(const Comparison& link) {
  using enum Relation;
  switch (link.relation) {
    case less: return {link.left, greater_equal, link.right};
    case less_equal: return {link.left, greater, link.right};
    case greater: return {link.left, less_equal, link.right};
    case greater_equal: return {link.left, less, link.right};
    case equal: return {link.left, not_equal, link.right};
    case not_equal: break;
  }
  return {link.left, equal, link.right};
}

template <typename Action>
auto placing_errors_at(const syntax::Node& node, const Action& action) {
  try {
    return action();
  } catch (const TooLarge& error) {
    throw error.position().source ? error : TooLarge(error.what(), node.position, error.hint());
  } catch (const InputError& error) {
    throw error.position().source ? error : InputError(error.what(), node.position, error.hint());
  }
}

}  // namespace

Expr conjunction_of(std::span<const Comparison> links) {
  std::vector<Expr> truths;
  truths.reserve(links.size());
  for (const Comparison& link : links) {
    truths.push_back(truth_of(link));
  }
  return all_of(truths);
}

Expr FormulaLowering::lower(const syntax::Node& node) {
  return placing_errors_at(node, [&] {
    Expr value = value_of_node(node);
    lowered(node, value);
    return value;
  });
}

std::vector<Comparison> FormulaLowering::links_of(const syntax::Node& formula) {
  const syntax::Node& node = ungrouped(formula);
  std::vector<Comparison> links;
  if (node.kind == syntax::Kind::chain) {
    const std::vector<Expr> sides = lower_children(node);
    for (std::size_t i = 0; i < node.relations.size(); ++i) {
      links.push_back({sides[i], node.relations[i], sides[i + 1]});
    }
  } else if (is_connective(node, "and")) {
    for (const syntax::Node& part : node.children) {
      const std::vector<Comparison> more = links_of(part);
      links.insert(links.end(), more.begin(), more.end());
    }
  } else if (is_connective(node, "not")) {
    const std::vector<Comparison> denied = links_of(node.children[0]);
    const bool is_plain = denied.size() == 1 && !formula_in({denied[0].left, Signs::positive});
    links.push_back(is_plain ? opposite_link(denied[0])
                             : Comparison{negation(conjunction_of(denied)), Relation::greater, 0});
  } else if (node.kind == syntax::Kind::binder && node.text == binders::forall.name) {
    links = placing_errors_at(node, [&] { return links_of_forall(node); });
  } else {
    links.push_back({lower(node), Relation::greater, 0});
  }
  return links;
}

std::vector<Expr> FormulaLowering::lower_children(const syntax::Node& node) {
  std::vector<Expr> values;
  values.reserve(node.children.size());
  for (const syntax::Node& child : node.children) {
    values.push_back(lower(child));
  }
  return values;
}

Expr FormulaLowering::value_of_node(const syntax::Node& node) {
  switch (node.kind) {
    case syntax::Kind::number:
      if (const std::optional<Rational> number = Rational::parse(node.text)) {
        return *number;
      }
      throw InputError("'" + node.text + "' is not a number");
    case syntax::Kind::name:
    case syntax::Kind::call:
    case syntax::Kind::member: return value_of_name(node);
    case syntax::Kind::list: throw InputError("a list can only be the value of a family");
    case syntax::Kind::factorial:
      return FormulaLowering::apply({syntax::Kind::call, Joint::none, "factorial", {}, {}},
                                    lower_children(node));
    case syntax::Kind::group: return lower(node.children[0]);
    case syntax::Kind::negate: return -lower(node.children[0]);
    case syntax::Kind::power: return Expr::apply(Op::pow, lower_children(node));
    case syntax::Kind::choice: return choose(node);
    case syntax::Kind::binder: return bind(node);
    case syntax::Kind::chain: return conjunction_of(links_of(node));
    case syntax::Kind::connective:
      return is_connective(node, "and") || is_connective(node, "not")
                 ? conjunction_of(links_of(node))
                 : syntax::find_connective(node.text)->apply(lower_children(node));
    case syntax::Kind::sum:
    case syntax::Kind::product: break;
  }
  std::vector<Expr> operands = lower_children(node);
  return operands.size() <= longest_unbalanced ? from_the_left(node, operands)
                                               : balanced(node, operands);
}

Expr FormulaLowering::choose(const syntax::Node& node) {
  ++context_.open_choices;
  const bool was_dead = context_.is_dead;
  const Expr test = lower(node.children[0]);
  context_.is_dead = was_dead || (test.is_number() && test.number() == 0);
  const Expr then = lower(node.children[1]);
  context_.is_dead = was_dead || (test.is_number() && test.number() == 1);
  const Expr otherwise = lower(node.children[2]);
  context_.is_dead = was_dead;
  --context_.open_choices;
  return choice(test, then, otherwise);
}

Expr FormulaLowering::value_of_name(const syntax::Node& node) {
  const std::vector<Expr> arguments = lower_children(node);
  for (auto bound = context_.bound.rbegin(); bound != context_.bound.rend(); ++bound) {
    if (bound->name != node.text) {
      continue;
    }
    const BoundFamily* family = bound->family.get();
    return family == nullptr ? bound->value
                             : pick(family->shape, arguments,
                                    [&](std::size_t member) { return family->members[member]; });
  }
  return node.kind == syntax::Kind::member ? select(node, arguments) : apply(node, arguments);
}

Expr FormulaLowering::select(const syntax::Node& node, std::span<const Expr> /*indices*/) {
  throw InputError("'" + node.text + "' is not a family");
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
