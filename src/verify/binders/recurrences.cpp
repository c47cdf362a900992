#include "verify/logic.hpp"
#include "verify/recurrence.hpp"

namespace proviso::verify {
namespace {

// The body lacks a value although the calls in it have theirs, as at the first call without one.
Expr lack_in_body(Expr node) {
  thread_local bool is_inside = false;
  const std::optional<UnfoldedCall> unfolded = is_inside ? std::nullopt : unfolded_call(node);
  if (!unfolded) {
    return 0;
  }
  const std::unique_ptr<bool, void (*)(bool*)> entered(&is_inside,
                                                       [](bool* flag) { *flag = false; });
  is_inside = true;
  return lacks_value(unfolded->body);
}

}  // namespace

std::optional<UnfoldedCall> unfolded_call(Expr node) {
  UnfoldedCall call;
  for (; node->binds("function-call"); node = body_at(node, 0)) {
    call.arguments.insert(call.arguments.begin(), node->a);
  }
  if (call.arguments.empty() || !node->binds("recursive-function")) {
    return std::nullopt;
  }
  call.body = body_at(node, node);
  for (const Expr argument : call.arguments) {
    if (!call.body->binds("function-argument")) {
      return std::nullopt;
    }
    call.body = body_at(call.body, argument);
  }
  return call.body->binds("function-argument") ? std::nullopt : std::optional(call);
}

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
          {.name = "function-call", .value = value_of_function_call, .lacks = lack_in_body}};
}

}  // namespace proviso::verify
