#include "latex/quantities.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "support/text.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;

std::string filled_pattern(const Node& quantity) {
  const std::string& pattern = quantity.text;
  const auto is_among = [&](std::size_t at, std::string_view marks) {
    return at < pattern.size() && marks.find(pattern[at]) != std::string_view::npos;
  };
  std::string text;
  auto child = quantity.children.begin();
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] != '#' || child == quantity.children.end()) {
      text += pattern[i];
      continue;
    }
    const bool stands_alone =
        (is_among(i - 1, "([{") || is_among(i - 2, ",")) && is_among(i + 1, ")]},");
    const Node& inner = syntax::ungrouped(*child++);
    const bool is_atom =
        inner.kind == Kind::name || inner.kind == Kind::number || inner.kind == Kind::call;
    const std::string item = stands_alone || is_atom ? shown(inner) : "(" + shown(inner) + ")";
    if (std::ranges::all_of(item, [](char c) { return is_ascii_alphanumeric(c); }) &&
        text.ends_with("_{") && is_among(i + 1, "}")) {
      text.replace(text.size() - 1, 1, item);
      ++i;
    } else {
      text += item;
    }
  }
  return text;
}

Node printable_tree(const Node& node) {
  return is_quantity(node) ? Node{Kind::name, node.joint, filled_pattern(node), {}, node.position}
                           : with_parts(node, printable_tree);
}

/// Whether the first bracket of `pattern` closes at its very end.
bool is_one_bracket(std::string_view pattern) {
  int depth = 0;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    depth += pattern[i] == '(' || pattern[i] == '[' || pattern[i] == '{' ? 1 : 0;
    if ((pattern[i] == ')' || pattern[i] == ']' || pattern[i] == '}') && --depth == 0) {
      return i + 1 == pattern.size();
    }
  }
  return false;
}

}  // namespace

Node with_parts(const Node& node, const std::function<Node(const Node&)>& change) {
  Node changed{node.kind, node.joint, node.text, {}, node.position, node.relations};
  for (const Node& child : node.children) {
    changed.children.push_back(change(child));
  }
  if (node.over) {
    syntax::BinderRange over = *node.over;
    for (std::optional<Node>* end : {&over.range.lower, &over.range.upper}) {
      if (end->has_value()) {
        *end = change(end->value());
      }
    }
    std::ranges::transform(over.range.values, over.range.values.begin(), change);
    changed.over = std::make_shared<const syntax::BinderRange>(std::move(over));
  }
  return changed;
}

bool is_quantity(const Node& node) {
  return node.kind == Kind::call && node.text.find_first_of("#([{| ") != std::string::npos;
}

bool has_quantity_of(const Node& node, const std::string& variable) {
  return std::ranges::any_of(syntax::free_names(node), [&](const Node* call) {
    return is_quantity(*call) &&
           std::ranges::any_of(syntax::free_names(*call),
                               [&](const Node* name) { return name->text == variable; });
  });
}

Sort sort_of(const Node& quantity) {
  const std::string& pattern = quantity.text;
  if (pattern.starts_with("Pr[") || pattern.starts_with("Pr_") || pattern.starts_with("1[")) {
    return Sort::probability;
  }
  if (pattern.starts_with('|')) {
    return Sort::size;
  }
  const std::size_t bracket = pattern.find_first_of("#([{ ");
  if (bracket == 0 || pattern.find_first_not_of("#(){},_^ ", bracket) != std::string::npos) {
    return Sort::other;
  }
  return pattern[bracket] == '(' && is_one_bracket(pattern) ? Sort::value : Sort::indexed;
}

std::string function_of(const Node& quantity) {
  return sort_of(quantity) == Sort::value ? quantity.text.substr(0, quantity.text.find('(')) : "";
}

Node with_names_for_quantities(const Node& node, std::map<std::string, Node>& replaced) {
  const bool is_closed = node.over && has_quantity_of(node.children[0], node.over->name);
  if (is_closed && syntax::is_formula(node)) {
    throw InputError("it quantifies over the argument of an unknown quantity", node.position);
  }
  if (!is_closed && !is_quantity(node)) {
    return with_parts(node,
                      [&](const Node& part) { return with_names_for_quantities(part, replaced); });
  }
  Node name{Kind::name, node.joint, shown(node), {}, node.position};
  replaced.emplace(name.text, node).first->second.joint = syntax::Joint::none;
  return name;
}

std::string shown(const Node& node) { return to_text(printable_tree(node)); }

}  // namespace proviso::latex
