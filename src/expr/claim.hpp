#pragma once

#include <optional>
#include <string>
#include <vector>

#include "expr/expr.hpp"
#include "number/signs.hpp"

namespace proviso {

enum class Relation { less, less_equal, greater, greater_equal, equal, not_equal };

/// "<", "<=", ">", ">=", "=" or "!=".
const char* symbol_of(Relation relation);

struct Comparison {
  Expr left;
  Relation relation = Relation::equal;
  Expr right;

  /// The side that should be larger minus the other; left - right for = and !=.
  [[nodiscard]] Expr margin() const;
  /// The signs of margin() that make the comparison true.
  [[nodiscard]] Signs wanted() const;
  [[nodiscard]] bool is_inequality() const;
};

/// One end of a range. It may mention earlier variables.
struct End {
  Expr value;
  bool open = false;

  friend bool operator==(const End&, const End&) = default;
};

struct Variable {
  std::string name;
  bool integer = false;
  /// A missing end is infinite.
  std::optional<End> lower;
  std::optional<End> upper;
  /// If not empty, the only values, as increasing integers; the ends are the first and the last.
  std::vector<Rational> values;

  friend bool operator==(const Variable&, const Variable&) = default;
};

/// For all values of `variables` that meet `assumptions`, every link has a value and is true.
/// An end or an assumption without a value at a point makes the claim undefined there.
struct Claim {
  std::vector<Variable> variables;
  std::vector<Comparison> assumptions;
  std::vector<Comparison> links;
};

}  // namespace proviso
