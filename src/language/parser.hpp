#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "language/builtins.hpp"
#include "language/lexer.hpp"
#include "language/syntax.hpp"

namespace proviso::syntax {

/// The declared names that a formula may use. Parsing needs them: m(m-1)^2 is a product and
/// f(m-1)^2 is a power.
struct KnownNames {
  /// Nothing for a name that is not declared.
  std::function<std::optional<Arity>(const std::string&)> arity;
  /// Asked only to suggest a name.
  std::function<std::vector<std::string>()> list;
};

/// Each reads all of `tokens`, or throws InputError.
Node parse_expression(const Tokens& tokens, const KnownNames& names);
Node parse_formula(const Tokens& tokens, const KnownNames& names);
Range parse_range(const Tokens& tokens, const KnownNames& names);
/// The "[1..k, 1..k]" of a family.
std::vector<Range> parse_indices(const Tokens& tokens, const KnownNames& names);
/// The value of a family with so many indices: lists in brackets, or one term for all members.
Node parse_values(const Tokens& tokens, const KnownNames& names, std::size_t indices);

/// The error for the first comma that stands between two integers with no space, as in 0,4817.
std::optional<InputError> decimal_comma_error(const Tokens& tokens);

}  // namespace proviso::syntax
