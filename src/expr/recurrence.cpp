#include "expr/recurrence.hpp"

#include <algorithm>
#include <memory>
#include <unordered_set>

#include "expr/domain.hpp"

namespace proviso {

namespace {

// A name is kept as the number that has its bytes as digits.
constexpr int name_base = 256;

void collect_functions(const Expr& expr, std::unordered_set<Expr>& seen, std::vector<Expr>& found) {
  if (expr.binder_depth() == 0 || !seen.insert(expr).second) {
    return;
  }
  for (const Expr& part : expr.parts()) {
    collect_functions(part, seen, found);
  }
  if (is_binder(expr, binders::recursive_function)) {
    found.push_back(expr);
  }
}

// The body lacks a value although the calls in it have theirs, as at the first call without one.
Expr lack_in_body(const Expr& call) {
  thread_local bool is_inside = false;
  const std::optional<Expr> body = is_inside ? std::nullopt : unfolded_call(call);
  if (!body) {
    return 0;
  }
  const std::unique_ptr<bool, void (*)(bool*)> entered(&is_inside,
                                                       [](bool* flag) { *flag = false; });
  is_inside = true;
  return lacks_value(*body);
}

}  // namespace

namespace binders {
extern constexpr Binder recursive_function{.name = "recursive-function"};
extern constexpr Binder function_argument{.name = "function-argument"};
extern constexpr Binder function_call{
    .name = "function-call", .enclose = enclose_function_call, .lacks = lack_in_body};
}  // namespace binders

Expr recursive_function(
    const std::string& name, std::size_t arity,
    const std::function<Expr(const Expr& self, std::span<const Expr> arguments)>& body) {
  std::vector<Expr> arguments;
  arguments.reserve(arity);
  for (std::size_t i = 0; i < arity; ++i) {
    arguments.push_back(Expr::variable(name + "#" + std::to_string(i)));
  }
  const Expr self = Expr::variable(name + "#");
  Expr result = body(self, arguments);
  for (std::size_t i = arity; i-- > 0;) {
    result =
        bind_variable(binders::function_argument, {arguments[i].name(), false, {}, {}, {}}, result);
  }
  Rational code = 0;
  for (const char letter : name) {
    code = code * name_base + static_cast<unsigned char>(letter);
  }
  return bind_variable(binders::recursive_function, {self.name(), false, End{code}, {}, {}},
                       result);
}

Expr function_call(const Expr& function, std::span<const Expr> arguments) {
  Expr result = function;
  for (const Expr& argument : arguments) {
    result = bind_variable(binders::function_call, {"#", false, End{argument}, {}, {}}, result);
  }
  return result;
}

FunctionCall call_in(const Expr& node) {
  FunctionCall call{node, {}};
  for (; is_function_call(call.function); call.function = body_at(call.function, 0)) {
    call.arguments.push_back(call.function.parts().front());
  }
  std::ranges::reverse(call.arguments);
  return call;
}

std::string name_of_function(const Expr& function) {
  std::string name;
  for (Rational code = function.parts().front().number(); code > 0;) {
    const Rational rest = floor(code / name_base);
    name.insert(name.begin(), static_cast<char>((code - rest * name_base).to_int64().value_or(0)));
    code = rest;
  }
  return name;
}

std::size_t arity_of(const Expr& function) {
  std::size_t arity = 0;
  for (Expr body = function.parts().back(); is_binder(body, binders::function_argument); ++arity) {
    body = Expr(body.parts().back());
  }
  return arity;
}

std::optional<Expr> unfolded_call(const Expr& node, const std::optional<Expr>& self) {
  const FunctionCall call = call_in(node);
  if (!is_binder(call.function, binders::recursive_function) ||
      arity_of(call.function) != call.arguments.size()) {
    return std::nullopt;
  }
  Expr body = body_at(call.function, self.value_or(call.function));
  for (const Expr& argument : call.arguments) {
    body = body_at(body, argument);
  }
  return body;
}

std::vector<Expr> recursive_functions_in(std::span<const Expr> roots) {
  std::unordered_set<Expr> seen;
  std::vector<Expr> found;
  for (const Expr& root : roots) {
    collect_functions(root, seen, found);
  }
  return found;
}

}  // namespace proviso
