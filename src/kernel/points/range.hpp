#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "expr/claim.hpp"

namespace proviso::pointwise {

/// Values of a claim's variables in their order, or of the first few.
using Values = std::vector<Rational>;

Substitution substitution_of(const std::vector<Variable>& variables, const Values& values);

/// The assumptions in the order in which they are tried: those whose form shows that they always
/// have a value come first. Each needs a value only where those before it are true.
std::vector<Comparison> ordered_assumptions(const Claim& claim);

/// `count` points, from `first` on, in which only the last variable moves, in steps of 1.
struct Row {
  Values first;
  std::size_t count = 1;

  [[nodiscard]] Values at(std::size_t offset) const;
};

/// An end of a range that has no value at `point`, or could not be rounded to an integer there.
struct BadEnd {
  Values point;
  Expr end;
};

/// Hands out the points of a range in lexicographic order, assumptions aside.
class Walk {
 public:
  /// Throws InputError unless the variables are integers between finite ends, with about
  /// `max_points` points at most. `claim` must outlive this.
  Walk(const Claim& claim, const Rational& max_points);

  /// The next `limit` points, or fewer if the range ends or has gaps.
  std::vector<Row> next(std::size_t limit);

  [[nodiscard]] bool finished() const { return finished_; }
  /// What ended the walk early.
  [[nodiscard]] const std::optional<BadEnd>& bad_end() const { return bad_end_; }

 private:
  struct Run {
    Rational first;
    Rational last;
  };

  /// The values of the variable after those in `point`, highest run first, or the end at fault.
  [[nodiscard]] std::vector<Run> runs_after(const Values& point, std::optional<Expr>& fault) const;
  [[nodiscard]] Rational estimated_size() const;
  [[nodiscard]] bool is_ruled_out(const Values& point) const;
  void enter_next_variable();

  const std::vector<Variable>& variables_;
  const std::vector<Comparison>& assumptions_;
  /// The values still to come for each variable that has been entered.
  std::vector<std::vector<Run>> pending_;
  /// The current values of all of those but the last.
  Values prefix_;
  bool finished_ = false;
  std::optional<BadEnd> bad_end_;
};

}  // namespace proviso::pointwise
