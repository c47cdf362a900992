#pragma once

#include <memory>

#include "verify/expr.hpp"

namespace proviso::verify {

/// A set of signs, one bit for each.
using Signs = unsigned;
inline constexpr Signs negative = 1, zero = 2, positive = 4, nonnegative = 6, nonzero = 5, any = 7;
inline constexpr std::array<std::string_view, 8> signs_names{
    "none", "<", "=", "<=", ">", "!=", ">=", "any"};
inline bool within(Signs a, Signs b) { return (a & b) == a; }
/// `then` if `a` has one of the signs `when`; otherwise none.
inline Signs if_any(Signs a, Signs when, Signs then) { return (a & when) != 0 ? then : 0; }
inline Signs opposite(Signs a) {
  return (a & zero) | if_any(a, negative, positive) | if_any(a, positive, negative);
}
inline Signs signs_of_sum(Signs a, Signs b) {
  return if_any(a, zero, b) | if_any(b, zero, a) | (a & b) | if_any(a & opposite(b), nonzero, any);
}
inline Signs signs_of_size(Signs a) { return (a & zero) | if_any(a, nonzero, positive); }
inline Signs signs_of_max(Signs a, Signs b) {
  return if_any(a, negative, b) | if_any(b, negative, a) | (a & b) | ((a | b) & positive);
}

/// True at a point where `expr` has a value with one of the `signs`.
struct Fact {
  Expr expr;
  Signs signs = any;
};

enum Side { lower, upper };

/// That `value` is on the inner side of the end of a range.
inline Fact inside(Side side, Expr value, Expr end, bool is_open) {
  return {side == lower ? value - end : end - value, is_open ? positive : nonnegative};
}

/// The values of a variable. It is never empty, and the ends of an integer range belong to it.
struct Range {
  /// Numbers; a missing end is infinite.
  std::array<std::optional<Expr>, 2> end{};
  std::array<bool, 2> is_open{};
  bool is_integer = false;
  /// If set, only these increasing integers belong to it.
  std::shared_ptr<const std::vector<Rational>> members{};

  [[nodiscard]] bool is_point() const { return end[lower] && end[lower] == end[upper]; }
};

/// The part of `range` from `at` on (side `lower`) or up to it; nothing if that is empty.
std::optional<Range> cut(std::optional<Range> range, Side side, const Rational& at, bool is_open);

class Expansions;

/// At every point of `box` at which all `facts` are true, `claim` is true. A variable that is not
/// in the box ranges over all reals.
struct Goal {
  std::map<Expr, Range> box{};
  std::vector<Fact> facts{};
  Fact claim{};
  /// What the steps above this goal have multiplied out, so that the next need not.
  std::shared_ptr<Expansions> expansions{};

  [[nodiscard]] Range range_of(Expr x) const { return box.contains(x) ? box.at(x) : Range{}; }
  [[nodiscard]] std::uint64_t bytes() const { return 100 + 100 * box.size() + 8 * facts.size(); }
  [[nodiscard]] Goal claiming(Fact other) const;
  [[nodiscard]] Goal given(Fact fact) const;
  [[nodiscard]] Goal with(Expr x, const Range& range) const;
  /// With the replacements made in the claim and in every fact.
  [[nodiscard]] Goal substituted(const std::map<Expr, Expr>& replacements) const;
};

}  // namespace proviso::verify
