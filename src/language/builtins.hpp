#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expr/function.hpp"

namespace proviso::syntax {

/// How many arguments a name takes; none for a name that is not a function.
struct Arity {
  std::size_t count = 0;
  bool or_more = false;
  /// How many indices it takes, if it is a family.
  std::size_t indices = 0;
};

/// A function or a constant that the language provides.
struct Builtin {
  std::string name;
  Arity arity;
  /// Null for a constant.
  const Function* function = nullptr;

  [[nodiscard]] Expr apply(std::span<const Expr> arguments) const;
};

const std::vector<Builtin>& builtins();
/// nullptr if there is none of that name.
const Builtin* find_builtin(const std::string& name);

}  // namespace proviso::syntax
