#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "verify/rational.hpp"

namespace proviso::verify {

/// A formula (`compare`, `all` or `any`) has the value 1 where it is true, and 0 where it is false.
enum class Op {
  number,
  variable,
  pi,
  neg,
  add,
  sub,
  mul,
  div,
  pow,
  call,
  compare,
  all,
  any,
  choice,
  /// A sum, a quantifier or the like (binders.hpp).
  binder,
  /// In a body, the variable of a binder around it: the nearest if its `reach` is 1, and so on.
  bound
};

struct Function;
struct Binder;

/// A binder's range, but for the values of its ends.
struct RangeForm {
  enum Limit { infinite, open, closed };
  bool is_integer = false;
  std::array<Limit, 2> limit{};

  friend bool operator==(const RangeForm&, const RangeForm&) = default;
  friend bool operator<(const RangeForm& a, const RangeForm& b) {
    return std::pair(a.is_integer, a.limit) < std::pair(b.is_integer, b.limit);
  }
};

/// What a node does with its parts.
struct Operation {
  Op op = Op::number;
  const Function* function = nullptr;
  /// The signs of its part for which a comparison is true.
  unsigned signs = 0;
  const Binder* binder = nullptr;
  RangeForm form{};

  Operation(Op plain = Op::number, unsigned wanted = 0) : op(plain), signs(wanted) {}
  Operation(const Function& called) : op(Op::call), function(&called) {}
  Operation(const Binder& row, RangeForm range) : op(Op::binder), binder(&row), form(range) {}
  /// Throws Unreadable if none has this name in certificates.
  static Operation named(std::string_view name);

  [[nodiscard]] std::string_view label() const;
  [[nodiscard]] std::size_t part_count() const;
  [[nodiscard]] bool is_leaf() const { return part_count() == 0; }
  [[nodiscard]] bool is_logic() const {
    return op == Op::compare || op == Op::all || op == Op::any || op == Op::choice;
  }
  /// Whether it has parts, and a value only where they all have one.
  [[nodiscard]] bool is_strict() const { return !is_leaf() && !is_logic() && op != Op::binder; }
  [[nodiscard]] bool calls(std::string_view name) const {
    return op == Op::call && label() == name;
  }
  [[nodiscard]] bool binds(std::string_view name) const {
    return op == Op::binder && label() == name;
  }
  [[nodiscard]] bool same_as(const Operation& other) const {
    return op == other.op && function == other.function && signs == other.signs &&
           binder == other.binder && form == other.form;
  }
};

struct Node;

/// An expression, as its place in a table in which equal ones are stored once, after their
/// parts.
struct Expr {
  std::uint32_t place = 0;

  /// The number 0, which every table starts with.
  Expr() = default;
  Expr(const Rational& number);
  Expr(int number) : Expr(Rational(number)) {}
  const Node* operator->() const;
  const Node& operator*() const { return *operator->(); }
  friend bool operator==(Expr a, Expr b) { return a.place == b.place; }
  friend bool operator<(Expr a, Expr b) { return a.place < b.place; }
};

struct Node : Operation {
  /// The parts. If there are fewer than three, the last is repeated.
  Expr a{};
  Expr b{};
  Expr c{};
  Rational number{};
  std::string name{};
  bool has_variable = false;
  int depth = 0;
  /// How many binders it needs around it. Goals and steps have only expressions that need none.
  int reach = 0;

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
Expr bound_variable(int index);
Expr pi_constant();
/// Simplifies a little, and never changes the value or where there is one.
Expr apply(const Operation& op, Expr a, Expr b, Expr c);
inline Expr apply(const Operation& op, Expr a, Expr b) { return apply(op, a, b, b); }
inline Expr apply(const Operation& op, Expr a) { return apply(op, a, a); }
/// The call of the function with this name.
inline Expr call(std::string_view name, Expr a) { return apply(Operation::named(name), a); }
inline Expr operator-(Expr a) { return apply(Op::neg, a); }
inline Expr operator+(Expr a, Expr b) { return apply(Op::add, a, b); }
inline Expr operator-(Expr a, Expr b) { return apply(Op::sub, a, b); }
inline Expr operator*(Expr a, Expr b) { return apply(Op::mul, a, b); }
inline Expr operator/(Expr a, Expr b) { return apply(Op::div, a, b); }
inline Expr pow(Expr a, Expr b) { return apply(Op::pow, a, b); }
inline Expr exp(Expr a) { return call("exp", a); }
inline Expr log(Expr a) { return call("log", a); }
inline Expr sin(Expr a) { return call("sin", a); }
inline Expr cos(Expr a) { return call("cos", a); }
inline Expr atan(Expr a) { return call("atan", a); }
inline Expr sqrt(Expr a) { return pow(a, Rational(1, 2)); }
/// Joins the two halves of a list that is not empty, the first being the longer.
Expr balanced(const Operation& op, std::span<const Expr> items);

/// x^(count/degree), if it is rational. Requires that it has a value.
std::optional<Expr> exact_power(const Rational& x, const Integer& count, const Integer& degree);

/// The distinct subexpressions, each after its parts, and those in bodies too.
std::vector<Expr> parts_of(std::vector<Expr> roots);
/// Those without which a root has no value: formulas, `if` and binders are not entered.
std::vector<Expr> needed_parts_of(std::vector<Expr> roots);
bool contains(std::vector<Expr> roots, Expr part);
/// Replaces the keys all at once, outermost first.
Expr substitute(Expr expr, std::map<Expr, Expr> replacements);
/// Where the result has a value, it is the derivative of `expr` in `x`.
/// Throws Wrong if `x` is inside logic, or a function without a derivative.
Expr derivative(Expr expr, Expr x);

}  // namespace proviso::verify
