#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "expr/evaluate.hpp"

namespace proviso::proof {

/// The lower or upper end of a range.
enum class Edge { lower, upper };

/// The values of one variable. It is never empty, and an integer range's ends are members.
struct Range {
  /// A missing end is infinite.
  std::optional<Rational> lower{};
  std::optional<Rational> upper{};
  bool lower_open = false;
  bool upper_open = false;
  bool integer = false;
  /// If set, the increasing integers to which the range is restricted.
  std::shared_ptr<const std::vector<Rational>> members{};

  /// The part from `value` on (Edge::lower) or up to it (Edge::upper); nothing if that is empty.
  [[nodiscard]] std::optional<Range> cut(Edge edge, const Rational& value, bool open = false) const;

  [[nodiscard]] const std::optional<Rational>& end(Edge edge) const {
    return edge == Edge::lower ? lower : upper;
  }
  [[nodiscard]] bool is_open(Edge edge) const {
    return edge == Edge::lower ? lower_open : upper_open;
  }
  [[nodiscard]] bool is_bounded() const { return lower && upper; }
  [[nodiscard]] bool is_point() const { return is_bounded() && *lower == *upper; }
  [[nodiscard]] bool contains(const Rational& value) const;
  [[nodiscard]] Enclosure enclosure(Precision bits) const;

  friend bool operator==(const Range& a, const Range& b);
};

struct Side {
  std::string name;
  Range range;

  friend bool operator==(const Side&, const Side&) = default;
};
using Box = std::vector<Side>;

bool is_bounded(const Box& box);

/// "m in 4..inf, x in (0, 1/2]". Long ends are rounded outward.
std::string describe(const Box& box);

/// At every point of `box` at which all `facts` are true, `claim` is true.
/// A Fact is true only where its expression has a value.
struct Goal {
  Box box;
  std::vector<Fact> facts;
  Fact claim;

  /// Null if there is no such variable.
  [[nodiscard]] const Range* range_of(const std::string& name) const;
  /// Whether the claim or a fact mentions the variable.
  [[nodiscard]] bool mentions(const std::string& name) const;

  [[nodiscard]] Goal claiming(const Expr& expr, Signs signs) const;
  [[nodiscard]] Goal given(const Fact& fact) const;
  /// With this range for the variable, which is added if it is new.
  [[nodiscard]] Goal with(const std::string& name, const Range& range) const;
  /// With the substitution made in the claim and in every fact.
  [[nodiscard]] Goal substituted(const Substitution& substitution) const;

  friend bool operator==(const Goal&, const Goal&) = default;
};

}  // namespace proviso::proof
