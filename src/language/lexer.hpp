#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

namespace proviso::syntax {

/// The deepest nesting of brackets, signs, powers and `not` in a formula, and of sections.
inline constexpr int max_nesting = 200;
inline constexpr std::size_t max_tokens_in_statement = 1'000'000;

struct Token {
  enum class Type : std::uint8_t { number, name, symbol, superscript, end };
  /// In ASCII, however it was typed: "alpha", "<=", "-2" for ⁻².
  std::string text;
  int line = 0;
  int column = 0;
  int length = 0;
  Type type = Type::end;
  bool after_space = false;
  /// Whether it is a name that was typed after a backslash.
  bool is_command = false;

  [[nodiscard]] bool is(std::string_view symbol) const {
    return type == Type::symbol && text == symbol;
  }
  [[nodiscard]] bool is_word(std::string_view word) const {
    return type == Type::name && text == word;
  }
  [[nodiscard]] bool opens() const { return is("(") || is("[") || is("{"); }
  [[nodiscard]] bool closes() const { return is(")") || is("]") || is("}"); }
  /// How the token changes the number of open brackets.
  [[nodiscard]] int nesting() const { return opens() ? 1 : closes() ? -1 : 0; }
};

struct Connective;
/// The connective that `token` is unless a name of its spelling is declared; null if there is none.
const Connective* spelt_connective(const Token& token);

/// The tokens of a formula or a range. The last has Type::end.
struct Tokens {
  std::shared_ptr<const Source> source;
  std::vector<Token> list;

  [[nodiscard]] Position position(const Token& token) const {
    return {source, token.line, token.column, token.length};
  }
};

/// The trimmed pieces between the commas that no bracket encloses.
std::vector<std::string> split_outside_brackets(std::string_view text);

/// The words that start a statement.
const std::vector<std::string>& keywords();

/// Reads decoded text piece by piece. Each function first skips spaces and comments on the line.
class Lexer {
 public:
  /// `text` must outlive this.
  Lexer(std::string_view text, const Position& start);

  /// Moves to the start of the next statement; false at the end of the text.
  bool next_statement();
  /// Moves past line ends, where a statement is known to go on.
  void skip_lines();
  [[nodiscard]] bool at_end_of_statement();
  [[nodiscard]] Position position();

  /// Takes `character` if it comes next.
  bool accept(char32_t character);
  std::optional<std::string> name();
  /// A condition's id: letters, digits and _ ' . -
  std::optional<std::string> word();
  std::optional<std::string> quoted();

  /// The tokens from a '[' that comes next to the bracket that closes it.
  std::optional<Tokens> indices();
  /// The tokens up to the end of the statement.
  Tokens rest_of_statement();
  /// The tokens of all the text, in which line ends, comments and semicolons mean nothing special.
  Tokens all();

 private:
  [[nodiscard]] char32_t peek(int ahead = 0) const;
  char32_t take();
  void skip_spaces();
  [[nodiscard]] bool at_keyword() const;

  void add_token(Tokens& tokens, bool after_space);
  Token token();
  std::string number();
  std::string name_suffix();
  std::string symbol();

  std::string_view text_;
  std::size_t offset_ = 0;
  Position at_;
};

}  // namespace proviso::syntax
