#include "verify/recurrence.hpp"

namespace proviso::verify {

Expr recursive_function(
    const std::string& name, std::size_t arity,
    const std::function<Expr(Expr self, std::span<const Expr> arguments)>& body) {
  std::vector<Expr> arguments;
  arguments.reserve(arity);
  for (std::size_t i = 0; i < arity; ++i) {
    arguments.push_back(variable(name + "#" + std::to_string(i)));
  }
  const Expr self = variable(name + "#");
  Expr result = body(self, arguments);
  for (std::size_t i = arity; i-- > 0;) {
    result = bind_variable("function-argument", {arguments[i], {}}, result);
  }
  // The lower end means nothing here. It has the bytes of the name as its digits.
  Rational code = 0;
  for (const char letter : name) {
    code = code * 256 + static_cast<unsigned char>(letter);
  }
  return bind_variable("recursive-function", {self, {{code, {}}}}, result);
}

Expr function_call(Expr function, std::span<const Expr> arguments) {
  for (const Expr argument : arguments) {
    function = bind_variable("function-call", {variable("#"), {{argument, {}}}}, function);
  }
  return function;
}

std::vector<Binder> recurrences_binders() {
  return {{.name = "recursive-function"},
          {.name = "function-argument"},
          {.name = "function-call", .value = value_of_function_call}};
}

}  // namespace proviso::verify
