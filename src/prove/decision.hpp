#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "expr/expr.hpp"
#include "number/quantity.hpp"

namespace proviso {

/// In order of precedence: a run's verdict is the least of its conditions'.
enum class Verdict { fails, undefined, unknown, holds };

/// "fails", "undefined", "unknown" or "holds".
const char* name_of(Verdict verdict);

/// A variable's value at a point.
struct Coordinate {
  std::string name;
  /// An expression without variables, if the value has one.
  std::optional<Expr> exact;
  /// Proved to contain the value.
  Interval enclosure;

  /// The exact form, or "[lower, upper]" rounded outward; --set reads either.
  [[nodiscard]] std::string text() const;
};
using Point = std::vector<Coordinate>;

/// A point of the range at which a claim is false or has no value.
struct Witness {
  Point point;
  /// Set over one integer variable: whether every smaller value was proved to hold.
  std::optional<bool> smallest;
  /// The link of the chain that is false, and its two sides there.
  std::size_t link = 0;
  std::optional<Quantity> left;
  std::optional<Quantity> right;
  /// left - right, where the two are so close that their enclosures may not show it.
  std::optional<Quantity> gap;
  /// For Verdict::undefined: the innermost subexpression without a value, as in the claim.
  std::optional<Expr> subexpression;
};

/// The infimum over the range of the least margin of a claim's inequalities.
struct Margin {
  Quantity infimum;
  /// Where the least value was seen, or is approached: "4", "1/3", "inf".
  std::vector<std::pair<std::string, std::string>> at;
  /// False if the infimum is only approached; not set if that was not settled.
  std::optional<bool> attained;
  /// The margin with every variable at its lower end, where that is a point of the range.
  std::optional<Quantity> at_lower_end;

  /// Over one unbounded variable x, a margin that tends to 0 like coefficient / x^power.
  struct Decay {
    Quantity coefficient;
    int power = 0;
  };
  std::optional<Decay> decay;
};

/// Orders margins by their upper bounds: a value that was seen is a better guide than a lower bound
/// that may be loose.
bool has_lower_top(const Quantity& a, const Quantity& b);

/// The integers first..last; a missing end is infinite.
struct IntegerRun {
  std::optional<Rational> first;
  std::optional<Rational> last;
};

/// Why a claim stayed unknown.
struct Obstacle {
  enum class Limit { work, time, precision, size };
  Limit limit = Limit::work;
  /// A part of the range that was left, such as "x in [1/4, 1/2]"; empty without variables.
  std::string region;
};

struct Evidence;

/// What was found out about one claim.
struct Decision {
  Verdict verdict = Verdict::unknown;
  /// The methods that settled it, such as "coefficients".
  std::string method;
  std::optional<Witness> witness;
  std::optional<Margin> margin;
  std::optional<Obstacle> obstacle;
  /// Over one integer variable, for a claim that does not hold throughout: exactly the values in
  /// the range at which it does, if all of them were settled.
  std::optional<std::vector<IntegerRun>> holds_on;
  /// The proof of the verdict (kernel/evidence.hpp), if one was asked for and the method has one.
  std::shared_ptr<const Evidence> evidence;
};

}  // namespace proviso
