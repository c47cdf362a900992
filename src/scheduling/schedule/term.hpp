#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "expr/evaluate.hpp"
#include "scheduling/schedule/real.hpp"
#include "scheduling/schedule/scaled_ball.hpp"

// The inside of Real. Terms form a graph of their own, and not one of Expr, because a simulation
// makes millions of them, in chains far deeper than an Expr may be.

namespace proviso::schedule {

using TermPointer = std::shared_ptr<const Term>;

/// A function of at most two reals, written in Formula::x() and Formula::y().
struct Formula {
  explicit Formula(const Expr& definition);
  static Expr x() { return Expr::variable("x"); }
  static Expr y() { return Expr::variable("y"); }

  Expr expr;
  Evaluator evaluator;
};

struct Term {
  enum class Kind : std::uint8_t { sum, scaled, applied };

  Term() = default;
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;

  ScaledBall ball;
  /// Greater than that of any operand.
  std::uint32_t height = 1;
  Kind kind = Kind::applied;
  /// Set if known otherwise than by the ball, which may be too coarse to show it.
  bool positive = false;
};

/// Sums form a tree in which `left` is the parent: a time is an earlier time plus a lock.
struct SumTerm : Term {
  ~SumTerm();

  TermPointer left;
  TermPointer right;
  /// The number of summands, and Myers's skew-binary jump pointer to an ancestor (null for the
  /// empty sum) with what was added since. They find a common ancestor in logarithmic time.
  std::uint32_t depth = 0;
  const Term* jump = nullptr;
  ScaledBall since_jump;
};

struct ScaledTerm : Term {
  ~ScaledTerm();

  Fraction factor;
  TermPointer operand;
};

struct AppliedTerm : Term {
  ~AppliedTerm();

  std::shared_ptr<const Formula> formula;
  Real x;
  Real y;
};

/// A null pointer stands for 0, in arguments and results.
TermPointer add_terms(const TermPointer& a, const TermPointer& b);
TermPointer scale_term(const Fraction& factor, const TermPointer& term);

/// formula(x, y), which must have a value, and lie in `ball`.
Real apply_formula(std::shared_ptr<const Formula> formula, const Real& x, const Real& y,
                   const ScaledBall& ball, bool positive = false);
/// The same, with a ball from interval arithmetic.
Real apply_formula(std::shared_ptr<const Formula> formula, const Real& x, const Real& y);

ScaledBall ball_of(const Real& value);
/// Encloses a - b without the summands that they share.
ScaledBall ball_of_difference(const Term* a, const Term* b);

/// Encloses terms at one precision, remembering what it has done. The terms must outlive it.
class Encloser {
 public:
  explicit Encloser(Precision bits);
  Interval operator()(const Real& value);
  const Interval& operator()(const Term& root);

 private:
  /// A term from which `term` differs too little to matter, or null.
  [[nodiscard]] const Term* shortcut(const Term& term) const;
  [[nodiscard]] bool matters(const Real& value) const;
  [[nodiscard]] Interval known(const Real& value) const;
  [[nodiscard]] Interval from_operands(const Term& term) const;

  Precision bits_;
  Interval nearly_one_;
  std::unordered_map<const Term*, Interval> known_;
};

/// Turns terms into expressions, as long as they are few.
class Spelling {
 public:
  /// Both throw TooLarge.
  Expr operator()(const Real& value);
  Expr operator()(const Term& term);

 private:
  std::unordered_map<const Term*, Expr> known_;
};

}  // namespace proviso::schedule
