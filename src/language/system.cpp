#include "language/system.hpp"

#include <algorithm>
#include <iterator>

namespace proviso {

std::vector<const syntax::Node*> Declaration::formulas() const {
  std::vector<const syntax::Node*> nodes = nodes_in(indices);
  if (value) {
    nodes.push_back(&*value);
  } else if (range) {
    std::ranges::copy(nodes_in(*range), std::back_inserter(nodes));
  }
  return nodes;
}

bool Declaration::is_recursive() const {
  return !arguments.empty() && value &&
         std::ranges::any_of(free_names(*value), [&](const syntax::Node* used) {
           return used->kind == syntax::Kind::call && used->text == name;
         });
}

}  // namespace proviso
