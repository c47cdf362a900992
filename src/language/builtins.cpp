#include "language/builtins.hpp"

#include <algorithm>

namespace proviso::syntax {

Expr Builtin::apply(std::span<const Expr> arguments) const {
  if (function == nullptr) {
    return name == "pi" ? Expr::pi() : exp(Expr(1));
  }
  return function->is_associative ? balanced(*function, arguments)
                                  : Expr::apply(*function, arguments);
}

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> table = [] {
    std::vector<Builtin> all{{"pi", {}}, {"e", {}}};
    for (const Function* function : all_functions()) {
      for (const std::string_view name : {function->name, function->alias}) {
        if (!name.empty()) {
          all.push_back({std::string(name), {function->arity, function->is_associative}, function});
        }
      }
    }
    return all;
  }();
  return table;
}

const Builtin* find_builtin(const std::string& name) {
  const auto found = std::find_if(builtins().begin(), builtins().end(),
                                  [&](const Builtin& builtin) { return builtin.name == name; });
  return found == builtins().end() ? nullptr : &*found;
}

}  // namespace proviso::syntax
