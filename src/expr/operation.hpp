#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "number/signs.hpp"

namespace proviso {

/// The kinds of node in an expression. Their order means nothing.
enum class Op : std::uint8_t {
  number,
  variable,
  pi,
  neg,
  add,
  sub,
  mul,
  div,
  pow,
  /// A function (expr/function.hpp) on its operands.
  call,
  /// A comparison, `and`, `or` and `if` (expr/logic.hpp).
  truth,
  all,
  any,
  choice,
  /// A sum, a quantifier or the like (expr/binder.hpp).
  binder,
};

struct Function;
struct Binder;

/// A binder, with the form of its range.
struct Binding {
  enum class Limit : std::uint8_t { infinite, open, closed };
  const Binder* binder = nullptr;
  bool integer = false;
  Limit lower = Limit::infinite;
  Limit upper = Limit::infinite;

  friend bool operator==(const Binding&, const Binding&) = default;
};

/// What a node does with its parts.
struct Operation {
  Op op;
  /// For Op::truth: the signs of its part that make it true.
  Signs signs = Signs::none;
  const Function* function = nullptr;
  Binding binding;

  Operation(Op plain) : op(plain) {}
  Operation(const Function& called) : op(Op::call), function(&called) {}
  explicit Operation(Signs wanted) : op(Op::truth), signs(wanted) {}
  explicit Operation(const Binding& bound) : op(Op::binder), binding(bound) {}

  friend bool operator==(const Operation&, const Operation&) = default;
};

/// "add", "exp", "or", "sum" and so on, as certificates have them.
std::string name_of(const Operation& operation);

std::size_t part_count(const Operation& operation);

/// Whether it is one of + - * / or the minus sign.
constexpr bool is_field_operation(Op op) {
  return op == Op::neg || op == Op::add || op == Op::sub || op == Op::mul || op == Op::div;
}

/// Whether its parts are operands: it has a value only where they all have one.
constexpr bool is_strict(Op op) {
  return is_field_operation(op) || op == Op::pow || op == Op::call;
}

}  // namespace proviso
