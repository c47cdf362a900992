#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

namespace proviso::latex {

/// A place, small enough for every token to have one. `file` indexes a Sources.
struct Place {
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint16_t file = 0;

  friend bool operator==(const Place&, const Place&) = default;
};
using Sources = std::vector<std::shared_ptr<const Source>>;

Position position_of(const Place& place, const Sources& sources);

/// What a document is read for. A condition has only what a condition file can say, and is read
/// whole or not at all; a step may have opaque quantities, and stands or falls on its own.
enum class Purpose : std::uint8_t { conditions, steps };

/// A token as TeX sees it. Its text points into a Source, or into storage that lives as long.
struct Token {
  enum class Kind : std::uint8_t { end, character, command, space, paragraph };
  /// Why a command that the paper defines was not expanded.
  enum class State : std::uint8_t {
    plain,
    original,    ///< \let kept LaTeX's own meaning.
    programmed,  ///< Its definition needs TeX itself.
    doubtful,    ///< It has two definitions, and only TeX can tell which counts.
  };

  /// One character, or a command with its backslash.
  std::string_view text{};
  Place place{};
  Kind kind = Kind::end;
  State state = State::plain;

  [[nodiscard]] bool is(std::string_view other) const { return text == other; }
  [[nodiscard]] bool is_end() const { return kind == Kind::end; }
  [[nodiscard]] bool is_command() const { return kind == Kind::command; }
  [[nodiscard]] bool is_blank() const { return kind == Kind::space || kind == Kind::paragraph; }
  [[nodiscard]] bool is_digit() const;
  [[nodiscard]] bool is_letter() const;
  /// 1 for "{", -1 for "}", otherwise 0.
  [[nodiscard]] int nesting() const { return is("{") ? 1 : is("}") ? -1 : 0; }
};
using Tokens = std::vector<Token>;
using TokenSpan = std::span<const Token>;

inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

std::string in_lower_case(std::string_view text);

/// Splits text into tokens. Comments and \verb give none.
class Tokenizer {
 public:
  Tokenizer(std::string_view text, std::uint16_t file) : text_(text), place_{1, 1, file} {}

  Token next();
  /// Skips past the first `marker`, and tells whether there was one.
  bool skip_past(std::string_view marker);
  /// Skips an argument in which % and $ mean nothing, between braces or two equal characters.
  void skip_verbatim_argument();
  /// Makes this line the last.
  void end_after_line();

  /// Whether @ may be part of a command's name.
  bool at_is_letter = false;
  /// The text after each "% proviso:" that was passed, for its reader to take.
  Tokens comments;

 private:
  std::string_view take();
  Token command();
  void skip_comment();

  std::string_view text_;
  std::size_t offset_ = 0;
  Place place_;
  enum class State { new_line, skipping_blanks, in_line } state_ = State::new_line;
};

/// The tokens of text that outlives them.
Tokens tokens_of(std::string_view text);

/// The tokens' text, joined and trimmed.
std::string text_of(TokenSpan tokens);

/// What the tokens print, roughly, on one line: without braces, dollars and changes of font.
std::string plain_text(TokenSpan tokens);

}  // namespace proviso::latex
