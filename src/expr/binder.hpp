#pragma once

// A binder's parts are the two ends of its range (0 for an infinite one) and its body. It has a
// value only where its ends have. In the body, the variable "#0" is the binder's own, "#1" that of
// the binder around it, and so on (de Bruijn's indices). So binders that differ only in a name are
// one node, and substituting never captures. Other code opens a body with `body_at`, and never
// meets such a variable.
//
// All that Proviso knows of a binder is its record, in a file of expr/binders/. A field that is
// left out means "cannot".

#include <optional>
#include <span>
#include <string_view>

#include "expr/claim.hpp"
#include "expr/enclosure.hpp"

namespace proviso {

struct Binder {
  std::string_view name;
  /// Whether it is true or false, and whether its body is.
  bool is_formula = false;
  bool takes_formula = false;

  /// If set, it is replaced by this as it is built. The variable in `body` is that of `range`.
  Expr (*definition)(const Variable& range, const Expr& body) = nullptr;
  /// Its value, given its body at each point of a finite range; nothing if it has none.
  std::optional<Expr> (*combine)(std::span<const Expr> terms) = nullptr;
  /// For a quantifier: the one that its negation has.
  const Binder* dual = nullptr;

  /// Encloses the node, given an enclosure for each of node.variables().
  Enclosure (*enclose)(const Expr& node, std::span<const Enclosure> variables,
                       Precision bits) = nullptr;
  /// Where this has a value, it is the derivative of the node.
  std::optional<Expr> (*derivative)(const Expr& node, const std::string& variable) = nullptr;
  /// A formula that is true only where the node has no value, although its ends have.
  Expr (*lacks)(const Expr& node) = nullptr;
};

namespace binders {
extern const Binder sum, prod, min, max, integral, root, forall, exists;
}

/// Every record, in the order of their names.
std::span<const Binder* const> all_binders();
/// Null if there is none of that name.
const Binder* find_binder(std::string_view name);
inline bool is_binder(const Expr& node, const Binder& which) {
  return node.operation().binding.binder == &which;
}

/// `binder` over `range`, whose name is the variable in `body`. Requires a range that is no list,
/// and whose ends are closed if it is of integers.
Expr bind_variable(const Binder& binder, const Variable& range, const Expr& body);

/// The range of an Op::binder node, for a variable of this name.
Variable range_of(const Expr& binder, const std::string& name);
/// Its body, with `value` for its variable.
Expr body_at(const Expr& binder, const Expr& value);
/// `stem`, with as many primes as make it a name that none of `others` mentions.
std::string unused_name(std::string stem, std::span<const Expr> others);
/// How many binders lie between a bound variable and its own. Nothing for any other name.
std::optional<int> bound_index(const std::string& name);

/// The most terms that are unfolded as a binder is built.
inline constexpr int max_unfolded_terms = 1000;
/// What a binder with these parts is replaced by, if anything.
std::optional<Expr> fold_binder(const Binding& binding, std::span<const Expr> parts);

}  // namespace proviso
