#pragma once

// What the records of `integral`, `root`, `min` and `max` are made of. docs/integrals.md has the
// theorems, and verify/calculus/ the checker's counterparts.

#include <optional>
#include <string>

#include "expr/calculus/setting.hpp"
#include "expr/claim.hpp"

namespace proviso::calculus {

Enclosure enclose_integral(const Expr& node, const Setting& setting);
Enclosure enclose_root(const Expr& node, const Setting& setting);
/// For `min` and `max`.
Enclosure enclose_extremum(const Expr& node, const Setting& setting);

/// Holds the difference quotients of a `min` or `max` as `variable` moves over `piece`, if it is
/// continuous there. `setting` has the other variables.
std::optional<Interval> slope_of_extremum(const Expr& node, const std::string& variable,
                                          const Setting& setting, const Enclosure& piece);

/// Leibniz's rule for an integral, the implicit function theorem for a root, and the record's rule
/// for any other. It is the derivative on a box on which both it and the binder are enclosed.
std::optional<Expr> formal_derivative(const Expr& node, const std::string& variable);
/// These are the derivative wherever they have a value.
std::optional<Expr> integral_derivative(const Expr& node, const std::string& variable);
std::optional<Expr> root_derivative(const Expr& node, const std::string& variable);

/// Whether the form of `expr` shows that it is continuous in these variables together, on the set
/// where it has a value.
bool is_plainly_continuous(const Expr& expr, const std::vector<std::string>& variables);
/// Whether both ends are finite and closed.
bool is_compact(const Variable& range);

/// Formulas that are true only where the binder has no value.
Expr integral_lacks(const Expr& node);
Expr root_lacks(const Expr& node);
Expr extremum_lacks(const Expr& node);

/// How much better `value` is than `other`, for a `min` or a `max`.
Expr advantage(const Expr& node, const Expr& value, const Expr& other);

}  // namespace proviso::calculus
