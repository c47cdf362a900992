#pragma once

#include <optional>
#include <string_view>

/// The ASCII spelling of what people type or paste. Each function gives nothing for other input.
namespace proviso::syntax {

/// α is "alpha", ∞ is "inf".
std::optional<std::string_view> letter_name(char32_t character);
/// ≤ is "<=", × is "*".
std::optional<std::string_view> symbol_spelling(char32_t character);
/// "leq" (of \leq) is "<=", "cdot" is "*".
std::optional<std::string_view> command_symbol(std::string_view command);
/// ² is '2', ⁻ is '-'.
std::optional<char> superscript_spelling(char32_t character);

/// The name meant by a LaTeX command: "varepsilon" is "epsilon"; most are themselves.
std::string_view command_name(std::string_view command);

}  // namespace proviso::syntax
