#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace proviso {

/// Unlike those of <cctype>, these do not depend on the locale.
constexpr bool is_ascii_digit(char32_t c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool is_ascii_alphanumeric(char32_t c) { return is_ascii_letter(c) || is_ascii_digit(c); }

/// Reads the UTF-8 character at `offset` and moves past it. A byte that starts no valid character
/// is read as Windows-1252. Requires offset < text.size().
char32_t next_character(std::string_view text, std::size_t& offset);
void append_character(std::string& text, char32_t character);
int count_characters(std::string_view text);

/// `text` on one line, without the control characters that a terminal would obey.
std::string printable(std::string_view text);

/// The first `limit` characters, and "..." if there were more.
std::string abbreviated(std::string_view text, int limit);

std::string_view trimmed(std::string_view text);
/// The pieces between separators, each trimmed; always at least one.
std::vector<std::string> split_at(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& pieces, std::string_view separator);

/// "did you mean 'alpha'?" for the candidate closest to a misspelt `name`; empty if none is close.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace proviso
