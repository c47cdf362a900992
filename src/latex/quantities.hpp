#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "language/syntax.hpp"

/// A quantity is a number that the condition language cannot spell. It is a node of Kind::call
/// whose text is a pattern, with a # for each child:
///
///     f(x + 1)       "f(#)"        x + 1
///     H_n            "H_{#}"       n
///     \Pr[X > t]     "Pr[# > #]"   X, t
///
/// So its children are all that it depends on, substituting for a name works as in any call, and a
/// paper's definition of f or H is one of the pattern.
namespace proviso::latex {

/// `node` with `change` applied to its children and to the ends of its range.
syntax::Node with_parts(const syntax::Node& node,
                        const std::function<syntax::Node(const syntax::Node&)>& change);

bool is_quantity(const syntax::Node& node);

/// Whether a quantity in `node` depends on `variable`.
bool has_quantity_of(const syntax::Node& node, const std::string& variable);

enum class Sort : std::uint8_t {
  value,        ///< f(x), with any terms as arguments.
  indexed,      ///< H_n, x_{i,j}, T_i(n)
  probability,  ///< In [0, 1], as is an indicator.
  size,         ///< |S| or a norm: not negative.
  other,        ///< An expectation, a sum over a set, a limit.
};
/// Requires is_quantity(quantity).
Sort sort_of(const syntax::Node& quantity);

/// The "f" of f(x); empty for a quantity that is not of Sort::value.
std::string function_of(const syntax::Node& quantity);

/// `node` with a name for each quantity, spelt as it is printed: "Pr[X > t]", "H_{n + 1}". The same
/// text is the same number. A binder becomes one name if a quantity in it depends on its variable;
/// a quantifier cannot, and throws InputError. Adds to `replaced` what each new name stands for.
syntax::Node with_names_for_quantities(const syntax::Node& node,
                                       std::map<std::string, syntax::Node>& replaced);

/// Like to_text, with quantities as they are printed.
std::string shown(const syntax::Node& node);

}  // namespace proviso::latex
