#pragma once

#include <string>
#include <vector>

#include "expr/claim_parts.hpp"
#include "language/bind.hpp"
#include "optimize/box.hpp"

namespace proviso::optimize {

/// One --vary NAME=RANGE. Without a range, the declared one counts, or else all the reals.
struct Varied {
  std::string name;
  std::string range{};
};

struct Request {
  /// An expression in the system's names and the varied ones.
  std::string objective;
  bool maximize = false;
  std::vector<Varied> varied{};
  /// Seeks one point for all values of the integer variables, in place of a point for each.
  bool for_all = false;
  /// Significant digits of the optimum.
  int digits = 6;
  /// Whether to find what dropping conditions gains, and which ones the others imply.
  bool explain = true;
};

inline constexpr std::size_t max_varied = 24;
/// The variables of one condition, unless it is linear and the varied names only move its bound.
inline constexpr std::size_t max_variables = 200;
inline constexpr std::size_t max_rows = 10'000;
inline constexpr int max_digits = 100;

/// The integer variables that have one value in a row.
using Values = std::vector<std::pair<std::string, Rational>>;

/// Minimise `objective` over the points within `bounds` at which every condition holds.
struct Program {
  std::vector<Unknown> unknowns;
  /// The ranges of the unknowns, and the assumptions about them alone.
  std::vector<Comparison> bounds;
  Expr objective;
  /// In terms of the unknowns and their own variables. Those whose range is empty are left out.
  std::vector<BoundCondition> conditions;

  [[nodiscard]] bool has_integer_unknown() const;
  [[nodiscard]] bool mentions_unknown(const Expr& expr) const;
  [[nodiscard]] bool mentions_unknown(const Claim& claim) const;
};

/// One program for each row of the report. Safe to share between threads.
class Programs {
 public:
  /// Requires that the varied names are free in `bound`. Throws InputError.
  Programs(const BoundSystem& bound, const Request& request);

  [[nodiscard]] const std::vector<Values>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Unknown>& unknowns() const { return general_.unknowns; }
  /// Throws InputError.
  [[nodiscard]] Program program_for(const Values& row) const;
  /// Whether an assumption in a section is false in the row, which `check` accepts only with
  /// --only.
  [[nodiscard]] bool empties_a_section(const Values& row) const;

 private:
  [[nodiscard]] Substitution substitution_at(const Values& row) const;

  /// With every variable still in it.
  Program general_;
  /// The variables and assumptions outside sections.
  Claim outermost_;
  std::vector<Comparison> inner_assumptions_;
  std::vector<Values> rows_;
};

}  // namespace proviso::optimize
