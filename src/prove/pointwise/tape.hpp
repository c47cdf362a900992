#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "expr/expr.hpp"
#include "number/ball.hpp"

namespace proviso::pointwise {

/// Expressions laid out for evaluation in balls, at Balls::size points at once. Every common
/// subexpression is evaluated once. Safe to share between threads once it is built.
class BallTape {
 public:
  explicit BallTape(const std::vector<std::string>& variables);

  /// Whether balls have all the operations that `expr` applies to its variables. Other
  /// expressions may be added, and come out as Ball::unknown().
  static bool handles(const Expr& expr);

  /// The place in the registers at which run() leaves `expr`.
  std::size_t add(const Expr& expr);

  /// Registers for run(), with the constants filled in. The variables come first.
  [[nodiscard]] std::vector<Balls> registers() const;
  void run(std::span<Balls> registers) const;

 private:
  struct Step {
    /// Op::pow stands for the square root.
    Operation op;
    std::size_t first;
    std::size_t last;
    std::size_t result;
  };

  std::size_t add_constant(const Ball& ball);
  std::size_t add_step(const Operation& op, std::size_t first, std::size_t last);
  std::size_t add_power(std::size_t base, const Rational& exponent);
  std::size_t add_new(const Expr& expr);

  std::vector<Ball> initial_;
  std::vector<Step> steps_;
  std::unordered_map<Expr, std::size_t> places_;
};

}  // namespace proviso::pointwise
