#include "language/builtins.hpp"

#include <algorithm>

namespace proviso::syntax {
namespace {

template <Expr (*function)(const Expr&)>
Builtin unary_builtin(const char* name) {
  return {name, {1}, [](std::span<const Expr> arguments) { return function(arguments[0]); }};
}

/// Halves the list, so that a long one does not nest deeply.
template <Expr (*function)(const Expr&, const Expr&)>
Expr fold_in_halves(std::span<const Expr> arguments) {
  const std::size_t half = (arguments.size() + 1) / 2;
  return arguments.size() == 1 ? arguments[0]
                               : function(fold_in_halves<function>(arguments.first(half)),
                                          fold_in_halves<function>(arguments.subspan(half)));
}

}  // namespace

const std::vector<Builtin>& builtins() {
  static const std::vector<Builtin> table{
      {"pi", {}, [](std::span<const Expr>) { return Expr::pi(); }},
      {"e", {}, [](std::span<const Expr>) { return exp(Expr(1)); }},
      {"min", {2, true}, fold_in_halves<min>},
      {"max", {2, true}, fold_in_halves<max>},
      unary_builtin<sqrt>("sqrt"),
      unary_builtin<cbrt>("cbrt"),
      unary_builtin<exp>("exp"),
      unary_builtin<log>("log"),
      unary_builtin<log>("ln"),
      unary_builtin<log2>("log2"),
      unary_builtin<log10>("log10"),
      unary_builtin<abs>("abs"),
      unary_builtin<floor>("floor"),
      unary_builtin<ceil>("ceil"),
      unary_builtin<sin>("sin"),
      unary_builtin<cos>("cos"),
      unary_builtin<tan>("tan"),
      unary_builtin<atan>("atan"),
      unary_builtin<sinh>("sinh"),
      unary_builtin<cosh>("cosh"),
      unary_builtin<tanh>("tanh")};
  return table;
}

const Builtin* find_builtin(const std::string& name) {
  const auto found = std::find_if(builtins().begin(), builtins().end(),
                                  [&](const Builtin& builtin) { return builtin.name == name; });
  return found == builtins().end() ? nullptr : &*found;
}

}  // namespace proviso::syntax
