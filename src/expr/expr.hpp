#pragma once

#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "number/rational.hpp"

namespace proviso {

/// The primitive operations. The language's other functions are written with these.
enum class Op : std::uint8_t {
  // No operand.
  number,
  variable,
  pi,
  // One operand.
  neg,
  abs,
  floor,
  ceil,
  cbrt,
  exp,
  log,
  sin,
  cos,
  atan,
  // Two operands.
  add,
  sub,
  mul,
  div,
  pow,
  min,
  max,
};

/// "add", "exp" and so on.
const char* name_of(Op op);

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
  /// Throws TooLarge if the result would be nested deeper than max_depth.
  static Expr apply(Op op, std::span<const Expr> operands);
  static constexpr int max_depth = 2000;

  [[nodiscard]] Op op() const;
  [[nodiscard]] std::span<const Expr> operands() const;
  [[nodiscard]] const Expr& operand(std::size_t index = 0) const { return operands()[index]; }
  [[nodiscard]] bool is_number() const { return op() == Op::number; }
  /// Requires a number.
  [[nodiscard]] const Rational& number() const;
  /// Requires a variable.
  [[nodiscard]] const std::string& name() const;

  /// The names of the variables inside, sorted.
  [[nodiscard]] const std::vector<std::string>& variables() const;
  [[nodiscard]] bool is_constant() const { return variables().empty(); }
  [[nodiscard]] bool mentions(const std::string& name) const;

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
Expr min(const Expr& a, const Expr& b);
Expr max(const Expr& a, const Expr& b);
Expr abs(const Expr& a);
Expr floor(const Expr& a);
Expr ceil(const Expr& a);
Expr cbrt(const Expr& a);
Expr exp(const Expr& a);
Expr log(const Expr& a);
Expr sin(const Expr& a);
Expr cos(const Expr& a);
Expr atan(const Expr& a);

Expr sqrt(const Expr& a);   ///< a^(1/2)
Expr log2(const Expr& a);   ///< log(a)/log(2)
Expr log10(const Expr& a);  ///< log(a)/log(10)
Expr tan(const Expr& a);    ///< sin(a)/cos(a)
Expr sinh(const Expr& a);   ///< (exp(a) - exp(-a))/2
Expr cosh(const Expr& a);   ///< (exp(a) + exp(-a))/2
Expr tanh(const Expr& a);   ///< 1 - 2/(exp(2*a) + 1)

/// The sum or product as a balanced tree, so that a long one is not deep.
Expr sum(std::span<const Expr> terms);
Expr product(std::span<const Expr> factors);

/// The distinct subexpressions of `roots`, each after its operands.
std::vector<Expr> subexpressions(std::span<const Expr> roots);
std::vector<Expr> subexpressions(const Expr& root);

/// Pairs of a subexpression (usually a variable) and what takes its place.
using Substitution = std::vector<std::pair<Expr, Expr>>;
/// Replaces all at once, outermost first, and does not look inside what it puts in.
Expr substitute(const Expr& expr, const Substitution& substitution);

/// Text that the condition language reads back as the same value.
std::string to_string(const Expr& expr);
std::ostream& operator<<(std::ostream& out, const Expr& expr);

}  // namespace proviso

template <>
struct std::hash<proviso::Expr> {
  std::size_t operator()(const proviso::Expr& expr) const { return expr.hash(); }
};
