#pragma once

// A binder's parts are the two ends of its range (0 for an infinite one) and its body. It has a
// value only where its ends have. Each has a row in a file of binders/; a field that is left out
// means "cannot".

#include "verify/evaluate.hpp"

namespace proviso::verify {

/// A variable, with a range whose ends may be any expressions.
struct Over {
  Expr x;
  Range range;
};

struct Binder {
  std::string_view name;
  /// Whether it is true or false, and whether its body is.
  bool is_formula = false;
  bool takes_formula = false;
  /// If set, it is replaced by this as it is built.
  Expr (*definition)(const Over& over, Expr body) = nullptr;
  /// Its value, given its body at each point of a finite range; nothing if it has none.
  std::optional<Expr> (*combine)(std::span<const Expr> terms) = nullptr;
  /// For a quantifier: the one that its negation has.
  std::string_view dual{};
  Value (*value)(Expr node, Evaluator& around) = nullptr;
  /// Where this has a value, it is the derivative of the node.
  Expr (*derivative)(Expr node, Expr x) = nullptr;
  /// A formula that is true only where the node has no value, although its ends have.
  Expr (*lacks)(Expr node) = nullptr;
};

std::vector<Binder> quantifiers_binders();
std::vector<Binder> recurrences_binders();
std::vector<Binder> sums_binders();
std::vector<Binder> integrals_binders();
std::vector<Binder> extrema_binders();
/// Null if there is none.
const Binder* find_binder(std::string_view name);

/// The binder of this name, over the variable `over.x` of `body`.
Expr bind_variable(std::string_view name, const Over& over, Expr body);
/// The range of a binder, for the variable x.
Over range_of(Expr node, Expr x);
/// Its body, with `value` for its variable.
Expr body_at(Expr node, Expr value);
/// A variable that none of `others` contains.
Expr unused_variable(const std::vector<Expr>& others);

/// What a binder with these parts is replaced by, if anything.
std::optional<Expr> fold_binder(const Operation& op, Expr low, Expr high, Expr body);

}  // namespace proviso::verify
