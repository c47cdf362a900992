#include "language/syntax.hpp"

#include <algorithm>
#include <iterator>

#include "expr/binder.hpp"

namespace proviso::syntax {
namespace {

void collect_free_names(const Node& node, std::vector<const Node*>& names) {
  if (node.over) {
    for (const Node* end : nodes_in(node)) {
      if (end != node.children.data()) {
        collect_free_names(*end, names);
      }
    }
    std::ranges::copy_if(free_names(node.children[0]), std::back_inserter(names),
                         [&](const Node* name) { return name->text != node.over->name; });
    return;
  }
  for (const Node& child : node.children) {
    collect_free_names(child, names);
  }
  if (node.kind == Kind::name || node.kind == Kind::call || node.kind == Kind::member) {
    names.push_back(&node);
  }
}

}  // namespace

const Node& ungrouped(const Node& node) {
  return node.kind == Kind::group ? ungrouped(node.children[0]) : node;
}

bool is_formula(const Node& node) {
  const Node& inner = ungrouped(node);
  return inner.kind == Kind::chain || inner.kind == Kind::connective ||
         (inner.kind == Kind::binder && find_binder(inner.text)->is_formula);
}

std::vector<const Node*> free_names(const Node& node) {
  std::vector<const Node*> names;
  collect_free_names(node, names);
  return names;
}

std::vector<const Node*> nodes_in(const Range& range) {
  std::vector<const Node*> nodes;
  for (const std::optional<Node>* end : {&range.lower, &range.upper}) {
    if (end->has_value()) {
      nodes.push_back(&end->value());
    }
  }
  for (const Node& value : range.values) {
    nodes.push_back(&value);
  }
  return nodes;
}

std::vector<const Node*> nodes_in(const std::vector<Range>& ranges) {
  std::vector<const Node*> nodes;
  for (const Range& range : ranges) {
    std::ranges::copy(nodes_in(range), std::back_inserter(nodes));
  }
  return nodes;
}

std::vector<const Node*> nodes_in(const Node& node) {
  std::vector<const Node*> nodes;
  if (node.over) {
    nodes = nodes_in(node.over->indices);
    std::ranges::copy(nodes_in(node.over->range), std::back_inserter(nodes));
  }
  for (const Node& child : node.children) {
    nodes.push_back(&child);
  }
  return nodes;
}

}  // namespace proviso::syntax
