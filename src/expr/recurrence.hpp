#pragma once

// Functions that call themselves. They are built from three binders that no file can spell:
//
//   recursive-function  its variable is the function itself, and its lower end encodes its name;
//   function-argument   its variable is the next argument;
//   function-call       applies its body, a function, to its lower end.
//
// So a call holds its whole definition, and is an atom to all other code. It has a value exactly
// where its arguments have, and unfolding it ends with one (the least fixed point).

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expr/binder.hpp"

namespace proviso {

namespace binders {
extern const Binder recursive_function, function_argument, function_call;
}

/// `body` is given the function itself, for function_call, and a variable for each argument.
Expr recursive_function(
    const std::string& name, std::size_t arity,
    const std::function<Expr(const Expr& self, std::span<const Expr> arguments)>& body);
Expr function_call(const Expr& function, std::span<const Expr> arguments);

struct FunctionCall {
  Expr function;
  std::vector<Expr> arguments;
};
inline bool is_function_call(const Expr& node) { return is_binder(node, binders::function_call); }
/// Requires is_function_call(node).
FunctionCall call_in(const Expr& node);
/// These require a recursive function.
std::string name_of_function(const Expr& function);
std::size_t arity_of(const Expr& function);

/// The function's body at the call's arguments, with `self` for the function if that is given.
/// Nothing unless `node` is a call with the right number of arguments.
std::optional<Expr> unfolded_call(const Expr& node, const std::optional<Expr>& self = {});

/// The recursive functions anywhere in `roots`, each after those that it uses.
std::vector<Expr> recursive_functions_in(std::span<const Expr> roots);

// Evaluation (recurrence_values.cpp). Each thread remembers the calls that it has evaluated.

/// The most calls, and operations, that one evaluation may add to those remembered.
inline constexpr std::int64_t max_recursive_calls = 250'000;
inline constexpr std::int64_t max_recursive_operations = 8'000'000;

Enclosure enclose_function_call(const Expr& node, std::span<const Enclosure> variables,
                                Precision bits);
/// The value of a call without variables, if fractions of moderate length give it.
std::optional<Rational> exact_value_of_call(const Expr& node);
/// `expr` with those values in place of such calls.
Expr with_calls_evaluated(const Expr& expr);

/// The operations that this thread has spent on calls so far.
std::int64_t recursive_work_done();
/// Whether this thread gave up a call without variables at a limit, since it last forgot them.
bool met_recursive_limit();
/// Lets what follows be the same whatever this thread did before.
void forget_recursive_calls();

}  // namespace proviso
