#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "latex/tokens.hpp"

/// Words and indices inside a formula.
namespace proviso::latex {

constexpr bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

/// What the words of a \text do to the formula around them.
enum class Phrase {
  other,
  conjunction,  ///< "and"
  range,        ///< "for all", "if"
  aside,        ///< "since", "where", anything in brackets
  logic,        ///< "or", "unless": the formula alone is not what is claimed.
};
Phrase phrase_of(std::string_view text);

/// The one word that `tokens` spell, in letters, digits and \_; nothing if they spell more or less.
std::optional<std::string> word_of(TokenSpan tokens);

/// A subscript as part of a name: {i+1} is "iplus1", {n_k} is "n_k", {i,j} is "i__j".
std::optional<std::string> index_of(TokenSpan tokens);

/// A superscript that is no exponent, as part of a name: * is "star", \text{opt} is "opt".
std::optional<std::string> decoration_of(TokenSpan tokens);

/// Whether each letter is the next after the last, as factors tend to be: abcd, xyz.
bool follows_the_alphabet(std::string_view letters);

/// Whether letters typed side by side in a formula look more like a word than a product.
bool looks_like_a_word(std::string_view letters);

/// The same, and no function's name is a part of it, as in nlogn: it can be taken for one name.
bool is_typed_word(std::string_view letters);

/// Whether a subscript only tells names apart, as in p_{\max}, and has no variable or number.
bool is_label(TokenSpan tokens);

/// Whether a superscript is a word typed without a font, as in T^{OPT}.
bool is_typed_label(TokenSpan tokens);

}  // namespace proviso::latex
