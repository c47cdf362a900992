#pragma once

// Functions that call themselves, built from three binders. The variable of `recursive-function` is
// the function itself, and that of `function-argument` its next argument; `function-call` applies
// its body to its lower end. A call has a value exactly where its arguments have, and unfolding it
// ends with one (the least fixed point). So no rule needs to know that a recursion ends.

#include "verify/binders.hpp"

namespace proviso::verify {

/// `body` is given the function itself, for function_call, and a variable for each argument.
Expr recursive_function(
    const std::string& name, std::size_t arity,
    const std::function<Expr(Expr self, std::span<const Expr> arguments)>& body);
Expr function_call(Expr function, std::span<const Expr> arguments);

struct UnfoldedCall {
  std::vector<Expr> arguments;
  /// The function's body at them.
  Expr body;
};
/// Nothing unless `node` calls a recursive function with the right number of arguments.
std::optional<UnfoldedCall> unfolded_call(Expr node);

/// Evaluates a call, with memory. It is exact for as long as the fractions stay short.
Value value_of_function_call(Expr node, Evaluator& around);
/// Throws Wrong unless such fractions give the value of the call, which has no variable.
Rational exact_value_of_call(Expr node);
/// Forgets the calls of the functions from this place of the table of expressions on.
void forget_calls_from(std::size_t place);

}  // namespace proviso::verify
