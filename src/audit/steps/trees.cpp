#include "audit/steps/trees.hpp"

#include <algorithm>
#include <set>

#include "language/builtins.hpp"
#include "latex/quantities.hpp"
#include "support/text.hpp"

namespace proviso::audit::steps {

using syntax::Kind;
using syntax::Node;

namespace {

/// The x and y of "f(x, y) = ..."; empty unless they are distinct names.
std::set<std::string> parameters_in(const Node& formula) {
  if (!is_equality(formula) || !latex::is_quantity(formula.children[0])) {
    return {};
  }
  const Node& head = formula.children[0];
  std::set<std::string> names;
  for (const Node& argument : head.children) {
    if (argument.kind != Kind::name || !names.insert(argument.text).second) {
      return {};
    }
  }
  const latex::Sort sort = latex::sort_of(head);
  return sort == latex::Sort::value || sort == latex::Sort::indexed ? names
                                                                    : std::set<std::string>();
}

}  // namespace

Node name_node(const std::string& name) { return {Kind::name, syntax::Joint::none, name, {}, {}}; }

Node number_node(const std::string& digits) {
  return {Kind::number, syntax::Joint::none, digits, {}, {}};
}

Node comparison_node(Node left, Relation relation, Node right) {
  Node chain = syntax::empty_chain();
  left.joint = right.joint = syntax::Joint::none;
  chain.children = syntax::nodes_of(std::move(left), std::move(right));
  chain.relations = {relation};
  return chain;
}

Node joined_by(const std::string& connective, std::vector<Node> formulas) {
  return formulas.size() == 1
             ? std::move(formulas[0])
             : Node{Kind::connective, syntax::Joint::none, connective, std::move(formulas), {}};
}

Node as_quantity(Node node) {
  if (node.kind == Kind::call && !latex::is_quantity(node) &&
      syntax::find_builtin(node.text) == nullptr) {
    node.text += "(" + joined(std::vector<std::string>(node.children.size(), "#"), ", ") + ")";
  }
  return node;
}

bool is_bare(const Node& term) {
  const Node& inner = syntax::ungrouped(term);
  return inner.kind == Kind::name || latex::is_quantity(inner);
}

const Node* subject_of(const Node& formula) {
  const Node& node = syntax::ungrouped(formula);
  if (node.kind == Kind::connective) {
    return subject_of(node.children[0]);
  }
  if (node.kind != Kind::chain) {
    return nullptr;
  }
  const auto side = std::find_if(node.children.begin() + (node.children.size() == 3 ? 1 : 0),
                                 node.children.end(), is_bare);
  return side == node.children.end() ? nullptr : &syntax::ungrouped(*side);
}

bool is_equality(const Node& formula) {
  return formula.kind == Kind::chain && formula.relations == std::vector{Relation::equal};
}

bool defines_function(const Node& formula) {
  const auto is_used = [&](const std::string& name) { return uses(formula.children[1], name); };
  return std::ranges::any_of(parameters_in(formula), is_used) &&
         !is_used(formula.children[0].text) && !latex::is_quantity(formula.children[1]);
}

bool defines_recurrence(const Node& formula) {
  const std::set<std::string> parameters = parameters_in(formula);
  if (parameters.empty() || latex::function_of(formula.children[0]).empty()) {
    return false;
  }
  const std::string& pattern = formula.children[0].text;
  const Node& body = syntax::ungrouped(formula.children[1]);
  return body.kind == Kind::choice && uses(body, pattern) &&
         std::ranges::all_of(syntax::free_names(body), [&](const Node* name) {
           return name->kind == Kind::name ? parameters.contains(name->text)
                                           : name->text == pattern || !latex::is_quantity(*name);
         });
}

bool uses(const Node& node, const std::string& text) {
  return std::ranges::any_of(syntax::free_names(node),
                             [&](const Node* name) { return name->text == text; });
}

}  // namespace proviso::audit::steps
