#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "verify/rational.hpp"

namespace proviso::verify {

// clang-format off
/// From `neg` on they have one operand, and from `add` on two.
enum class Op { number, variable, pi, neg, abs, floor, ceil, cbrt, exp, log, sin, cos, atan,
                add, sub, mul, div, pow, min, max };
inline constexpr std::array<std::string_view, 20> op_names{
    "number", "variable", "pi", "neg", "abs", "floor", "ceil", "cbrt", "exp", "log", "sin", "cos",
    "atan", "add", "sub", "mul", "div", "pow", "min", "max"};
// clang-format on

struct Node;

/// An expression, as its place in a table in which equal ones are stored once, after their
/// operands. It has a value at a point only if all its parts have one.
struct Expr {
  std::uint32_t place = 0;

  /// The number 0, which every table starts with.
  Expr() = default;
  Expr(const Rational& number);
  Expr(int number) : Expr(Rational(number)) {}
  const Node* operator->() const;
  friend bool operator==(Expr a, Expr b) { return a.place == b.place; }
  friend bool operator<(Expr a, Expr b) { return a.place < b.place; }
};

struct Node {
  Op op = Op::number;
  /// The operands; if there is only one, both are that.
  Expr a{};
  Expr b{};
  Rational number{};
  std::string name{};
  bool has_variable = false;
  int depth = 0;

  [[nodiscard]] bool is_number() const { return op == Op::number; }
};

/// The expressions that are made while this lives are forgotten when it goes.
class ExprScope {
 public:
  ExprScope();
  ExprScope(const ExprScope&) = delete;
  ExprScope& operator=(const ExprScope&) = delete;
  ~ExprScope();

 private:
  std::size_t size_;
  std::uint64_t bytes_;
};

Expr variable(const std::string& name);
Expr pi_constant();
/// Simplifies a little, and never changes the value or where there is one.
Expr apply(Op op, Expr a, Expr b);
inline Expr apply(Op op, Expr a) { return apply(op, a, a); }
inline Expr operator-(Expr a) { return apply(Op::neg, a); }
inline Expr operator+(Expr a, Expr b) { return apply(Op::add, a, b); }
inline Expr operator-(Expr a, Expr b) { return apply(Op::sub, a, b); }
inline Expr operator*(Expr a, Expr b) { return apply(Op::mul, a, b); }
inline Expr operator/(Expr a, Expr b) { return apply(Op::div, a, b); }
inline Expr pow(Expr a, Expr b) { return apply(Op::pow, a, b); }
/// Joins the two halves of a list that is not empty, the first being the longer.
Expr balanced(Op op, std::span<const Expr> items);

/// The distinct subexpressions, each after its operands.
std::vector<Expr> parts_of(std::vector<Expr> roots);
bool contains(std::vector<Expr> roots, Expr part);
/// Replaces the keys all at once, outermost first.
Expr substitute(Expr expr, std::map<Expr, Expr> replacements);
/// Where the result has a value, it is the derivative of `expr` in `x`.
/// Throws Wrong if `x` is inside a floor or a ceiling.
Expr derivative(Expr expr, Expr x);

}  // namespace proviso::verify
