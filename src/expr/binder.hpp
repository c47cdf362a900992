#pragma once

// A binder's parts are its variable, the two ends of its range (0 for an infinite one) and its
// body. The variable gets a name that no file can spell and no binder inside it has, so
// substituting never captures. A binder over a few integers unfolds as it is built; any other is an
// atom of which nothing is known.

#include <optional>
#include <span>
#include <string_view>

#include "expr/claim.hpp"

namespace proviso {

/// A row of the table of binders.
struct Binder {
  std::string_view name;
  /// Its value, given its body at each point of a finite range; nothing if it has none.
  std::optional<Expr> (*combine)(std::span<const Expr> terms);
  /// For a quantifier, which is a formula: the one that its negation has.
  const Binder* dual = nullptr;
};

/// Null if there is none of that name.
const Binder* find_binder(std::string_view name);

/// `binder` over `range`, whose name is the variable in `body`. Requires a range that is no list,
/// and whose ends are closed if it is of integers.
Expr bind_variable(const Binder& binder, const Variable& range, const Expr& body);

/// The range of an Op::binder node, for a variable of this name.
Variable range_of(const Expr& binder, const std::string& name);
/// Its body, with `value` for its variable.
Expr body_at(const Expr& binder, const Expr& value);

/// The most terms that are unfolded.
inline constexpr int max_unfolded_terms = 1000;
/// What a binder with these parts unfolds to, if it does.
std::optional<Expr> unfolded(const Binding& binding, std::span<const Expr> parts);

}  // namespace proviso
