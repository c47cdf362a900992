#pragma once

#include <optional>

#include "latex/terms.hpp"

/// Sets of numbers, and the ranges of bound variables.
namespace proviso::latex {

/// [0, 1), [n], \{1, \dots, n\}, \{2, 3, 5\}, \mathbb{N}; or, without its braces, what follows "k
/// =". Throws InputError for any other set.
syntax::Range set_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses);

bool has_only_integers(const syntax::Range& set);

/// That `member` lies within the ends of `set`, or is one of its values; nothing if it has no ends.
std::optional<syntax::Node> bounds_of(const syntax::Node& member, const syntax::Range& set);

/// What stands below an operator or after a quantifier: i = 1 (with `upper`), 1 \le i < n,
/// x \in [0, 1]. Nothing if that does not give one name and all of its range.
std::optional<syntax::BinderRange> binding_of(SymbolSpan lower, std::optional<SymbolSpan> upper,
                                              bool of_integers, const Setting& setting,
                                              Guesses& guesses);

}  // namespace proviso::latex
