#pragma once

// All that Proviso knows of a function is its record, in a file of expr/functions/. The build lists
// those files, so a new function needs no other edit outside the checker. A field that is left out
// means "cannot", never a guess. A function of one operand gets that operand as both `a` and `b`.

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/fact.hpp"

namespace proviso {

/// The derivative of an operand; nothing if the operand does not mention the variable.
using Slope = std::optional<Expr>;

/// At least one of `a` and `b` is given.
Expr slope_sum(const Slope& a, const Slope& b);
Expr slope_difference(const Slope& a, const Slope& b);
Slope slope_times(const Expr& factor, const Slope& slope);

/// A call that is being differentiated. At least one of `da` and `db` is given.
struct Differential {
  const Expr& call;
  const Expr& a;
  const Expr& b;
  const Slope& da;
  const Slope& db;
};

/// A function with a corner is `above` where gap >= 0, and `below` where gap <= 0. Each branch is
/// an operand or its negative.
struct Branches {
  Expr gap;
  Expr above;
  Expr below;
};

/// left = right, and both have a value, wherever the terms have one and the conditions are true.
struct Identity {
  Expr left;
  Expr right;
  std::vector<Fact> conditions{};
};

/// An identity in one or two terms, under the name by which certificates cite it.
struct Law {
  std::string_view name;
  std::size_t terms;
  Identity (*state)(const Expr& a, const Expr& b);
};

/// A function has a value exactly where its guard has one of the allowed signs.
struct Domain {
  Signs allowed = Signs::none;
  /// It has a value wherever the operands do. If null, the guard is the first operand.
  Expr (*guard)(const Expr& a, const Expr& b) = nullptr;
  /// Whether that says just that the operands are integers, and the first is not negative.
  /// Intervals cannot see this in a guard.
  bool is_counting = false;
};
inline constexpr Domain everywhere{Signs::any};

struct Function {
  enum class Continuity {
    /// It may jump, except where `continuous_where` is true.
    unknown,
    /// It is continuous on its domain.
    continuous,
    /// It is also infinitely differentiable wherever its derivative has a value.
    smooth,
  };
  /// On the whole domain, and strictly unless it rounds.
  enum class Monotonicity { unknown, increasing, decreasing };
  enum class Curvature { unknown, convex, concave };
  enum class Rounding { none, down, up };
  /// How its size grows with its operands'. `logarithmic`, `cube_root` and `exponential` promise
  /// the laws of log, cbrt and exp. `linear` is used only with `branches` or `rounding`.
  enum class Growth { unknown, bounded, logarithmic, cube_root, linear, exponential };

  std::string_view name;
  /// Another name for it in condition files.
  std::string_view alias{};
  std::size_t arity = 1;
  /// Whether it takes any longer list of arguments too, as min does.
  bool is_associative = false;

  /// If set, a call is replaced by this as it is built, and only the names below matter.
  Expr (*definition)(const Expr& a, const Expr& b) = nullptr;

  Domain domain{};
  /// Required: holds its value for all operands in the intervals that are in its domain.
  Interval (*enclose)(const Interval& a, const Interval& b) = nullptr;
  /// The same on doubles. Without it, they go through MPFR.
  FastInterval (*fast)(FastInterval a, FastInterval b) = nullptr;
  /// Holds its signs, given its operands'.
  Signs (*signs)(Signs a, Signs b) = nullptr;
  /// Whether its value at integers is an integer.
  bool keeps_integers = false;
  /// The work of `enclose`, where an addition is 1.
  int cost = 1;
  /// Its value, if that is rational and plain to see.
  std::optional<Rational> (*exact)(const Rational& a, const Rational& b) = nullptr;
  /// A nearby value, for heuristics. It may not decide a verdict.
  double (*approximate)(double a, double b) = nullptr;
  /// Where this has a value, it is the derivative of the call.
  Expr (*derivative)(const Differential& of) = nullptr;

  Continuity continuity = Continuity::unknown;
  Fact (*continuous_where)(const Expr& a, const Expr& b) = nullptr;
  Monotonicity monotonicity = Monotonicity::unknown;
  Curvature curvature = Curvature::unknown;
  Growth growth = Growth::unknown;
  Rounding rounding = Rounding::none;
  Branches (*branches)(const Expr& a, const Expr& b) = nullptr;

  /// The only operand at which it can take this value.
  Expr (*inverse)(const Expr& value) = nullptr;
  /// Holds each operand at which it takes one of these values.
  Interval (*preimage)(const Interval& values) = nullptr;

  /// The checker has the same laws under the same names.
  std::span<const Law> laws{};

  /// The LaTeX command that sets its name, without the backslash. Without one, it is set upright.
  std::string_view latex{};
  /// Its name in Coq, if the exported library has the lemmas for it.
  std::string_view coq{};

  /// The call.
  Expr operator()(const Expr& a) const;
  Expr operator()(const Expr& a, const Expr& b) const;
};

/// The functions that some rule or method knows by name. No other needs to be listed here.
namespace fn {
extern const Function abs, atan, binomial, cbrt, ceil, cos, exp, factorial, floor, log, log2, max,
    min, sin, sqrt, tan;
}

/// Every record, in the order of their names.
std::span<const Function* const> all_functions();
/// The function with this name or alias, or null.
const Function* find_function(std::string_view name);
/// The law of any function with this name, or null.
const Law* find_law(std::string_view name);

/// For `signs`, of a function that has the sign of its operand.
constexpr Signs same_signs(Signs a, Signs /*b*/) { return a; }
/// For `exact`: `value` if `applies`.
std::optional<Rational> only_if(bool applies, const Rational& value);

// Questions about any node. One that is not a call gets "no".

/// The fact about its operands without which a call has no value.
std::optional<Fact> domain_of(const Expr& node);
/// That fact's expression, if it is not the operand itself. Evaluators must enclose it too.
std::optional<Expr> guard_of(const Expr& node);
/// Whether it calls a smooth function of one operand.
bool is_smooth_call(const Expr& node);
bool has_corner(const Expr& node);
/// Requires has_corner(node).
Branches branches_of(const Expr& node);
bool is_rounding(const Expr& node);
bool rounds_down(const Expr& node);

}  // namespace proviso
