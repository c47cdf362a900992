#pragma once

#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "expr/operation.hpp"
#include "number/rational.hpp"

namespace proviso {

/// An immutable expression. Equal expressions share one node, so == takes constant time.
///
/// Building one folds operations on numbers whose result is rational, and drops neutral operands.
/// It never changes where the expression has a value: 0*(1/x) and x/x stay as they are.
/// Safe to build and share between threads.
class Expr {
 public:
  /// The number 0.
  Expr();
  Expr(const Rational& number);
  template <std::integral T>
  Expr(T number) : Expr(Rational(number)) {}
  static Expr variable(const std::string& name);
  static Expr pi();
  /// The operation on its parts. Throws TooLarge if it would be nested deeper than max_depth.
  static Expr apply(const Operation& operation, std::span<const Expr> parts);
  static constexpr int max_depth = 2000;

  [[nodiscard]] const Operation& operation() const;
  [[nodiscard]] Op op() const { return operation().op; }
  /// Requires a call.
  [[nodiscard]] const Function& function() const;
  [[nodiscard]] bool calls(const Function& which) const { return operation().function == &which; }

  /// All that it is built from.
  [[nodiscard]] std::span<const Expr> parts() const;
  /// The parts of arithmetic or a call, which has a value only where they all have one. A formula,
  /// an `if` or a binder has no operands, so code that knows nothing of them sees an atom.
  [[nodiscard]] std::span<const Expr> operands() const;
  /// Whether it has parts that are not operands.
  [[nodiscard]] bool is_opaque() const { return operands().size() < parts().size(); }
  [[nodiscard]] const Expr& operand(std::size_t index = 0) const { return operands()[index]; }
  [[nodiscard]] bool is_number() const { return op() == Op::number; }
  /// Requires a number.
  [[nodiscard]] const Rational& number() const;
  /// Requires a variable.
  [[nodiscard]] const std::string& name() const;

  /// The names of the free variables inside, sorted.
  [[nodiscard]] const std::vector<std::string>& variables() const;
  [[nodiscard]] bool is_constant() const { return variables().empty(); }
  [[nodiscard]] bool mentions(const std::string& name) const;

  /// How deeply binders are nested in it.
  [[nodiscard]] int binder_depth() const;

  /// Depends on the structure alone, so it is the same in every run.
  [[nodiscard]] std::size_t hash() const;
  friend bool operator==(const Expr& a, const Expr& b) { return a.node_ == b.node_; }

  struct Node;

 private:
  explicit Expr(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  std::shared_ptr<const Node> node_;
};

Expr operator+(const Expr& a, const Expr& b);
Expr operator-(const Expr& a, const Expr& b);
Expr operator*(const Expr& a, const Expr& b);
Expr operator/(const Expr& a, const Expr& b);
Expr operator-(const Expr& a);
Expr pow(const Expr& base, const Expr& exponent);

// Shorthands for the calls that provers build; expr/function.hpp has every function.
Expr min(const Expr& a, const Expr& b);
Expr max(const Expr& a, const Expr& b);
Expr abs(const Expr& a);
Expr floor(const Expr& a);
Expr ceil(const Expr& a);
Expr sqrt(const Expr& a);
Expr cbrt(const Expr& a);
Expr exp(const Expr& a);
Expr log(const Expr& a);
Expr log2(const Expr& a);
Expr sin(const Expr& a);
Expr cos(const Expr& a);
Expr tan(const Expr& a);
Expr atan(const Expr& a);

/// Joins the two halves of a list that is not empty, so that a long one is not deep.
Expr balanced(const Operation& operation, std::span<const Expr> items);
Expr sum(std::span<const Expr> terms);
Expr product(std::span<const Expr> factors);

/// The distinct subexpressions of `roots`, each after its operands. Opaque ones are not entered.
std::vector<Expr> subexpressions(std::span<const Expr> roots);
std::vector<Expr> subexpressions(const Expr& root);
/// The same, with what is inside formulas and `if`. Binders are not entered, as their bodies have
/// other variables.
std::vector<Expr> all_parts(std::span<const Expr> roots);
std::vector<Expr> all_parts(const Expr& root);

/// Pairs of a subexpression (usually a variable) and what takes its place.
using Substitution = std::vector<std::pair<Expr, Expr>>;
/// Replaces all at once, outermost first, and does not look inside what it puts in.
/// It reaches into opaque expressions too, but never replaces a bound variable.
Expr substitute(const Expr& expr, const Substitution& substitution);

/// Text that the condition language reads back as the same value.
std::string to_string(const Expr& expr);
std::ostream& operator<<(std::ostream& out, const Expr& expr);

}  // namespace proviso

template <>
struct std::hash<proviso::Expr> {
  std::size_t operator()(const proviso::Expr& expr) const { return expr.hash(); }
};
