#include "language/lexer.hpp"

#include <algorithm>

#include "language/connectives.hpp"
#include "language/spelling.hpp"
#include "support/text.hpp"

namespace proviso::syntax {
namespace {

bool is_prime(char32_t c) { return c == '\'' || c == U'′' || c == U'’'; }
bool is_subscript_digit(char32_t c) { return c >= U'₀' && c <= U'₉'; }
bool is_curly_quote(char32_t c) { return c >= U'“' && c <= U'‟'; }

/// Whether a statement that has reached `token` has to go on. If `or` is a declared name and ends a
/// statement, the keyword of the next one stops it.
bool wants_more(const Token& token) {
  return (token.type == Token::Type::symbol && !token.closes() && !token.is("!")) ||
         spelt_connective(token) != nullptr;
}

std::string hint_for_character(char32_t c) {
  switch (c) {
    case '|': return "write abs(x) for |x|, and 'or' between formulas";
    case U'⌊':
    case U'⌈': return "write floor(x) and ceil(x)";
    case '%': return "a comment starts with #, and 5% is written 0.05";
    case U'—':
    case U'‒':
    case '~': return "write - for a minus sign, and 1..10 or [0, 1] for a range";
    case ':': return "a range is written 1..10 or [0, 1]";
    case '$': return "formulas need no dollar signs";
    case '&': return "write 'and' between formulas";
    case U'∑':
    case U'∏': return "write sum(i in 1..n, ...) and prod(i in 1..n, ...)";
    case U'∫': return "write integral(x in [0, 1], ...)";
    case U'∀':
    case U'∃': return "write forall(i in 1..n, ...) and exists(x in [0, 1], ...)";
    case U'→':
    case U'↔':
    case U'⇐': return "the arrows are => and <=>";
    case '?': return "write if(F, a, b) for a choice";
    case '"': return "a description or a source goes before the colon";
    default: return "";
  }
}

}  // namespace

const Connective* spelt_connective(const Token& token) {
  if (!token.is_command) {
    return find_connective(token.text);
  }
  for (const Connective& connective : connectives()) {
    if (std::ranges::count(connective.commands, token.text) > 0) {
      return &connective;
    }
  }
  return nullptr;
}

std::vector<std::string> split_outside_brackets(std::string_view text) {
  std::vector<std::string> pieces;
  std::size_t start = 0;
  int open = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    open += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    if (c == ',' && open <= 0) {
      pieces.emplace_back(trimmed(text.substr(start, i - start)));
      start = i + 1;
    }
  }
  pieces.emplace_back(trimmed(text.substr(start)));
  return pieces;
}

const std::vector<std::string>& keywords() {
  static const std::vector<std::string> words{"condition", "integer", "real",    "param",
                                              "let",       "assume",  "include", "premise",
                                              "result",    "title",   "section", "end"};
  return words;
}

Lexer::Lexer(std::string_view text, const Position& start) : text_(text), at_(start) {}

char32_t Lexer::peek(int ahead) const {
  char32_t c = 0;
  std::size_t offset = offset_;
  for (int i = 0; i <= ahead; ++i) {
    c = offset < text_.size() ? next_character(text_, offset) : 0;
  }
  return c;
}

char32_t Lexer::take() {
  const char32_t c = next_character(text_, offset_);
  if (c == '\n' && at_.line > 0) {
    ++at_.line;
    at_.column = 1;
  } else if (at_.column > 0) {
    ++at_.column;
  }
  return c;
}

void Lexer::skip_spaces() {
  while (peek() == ' ' || peek() == '\t') {
    take();
  }
  if (peek() == '#') {
    offset_ = std::min(text_.find('\n', offset_), text_.size());
  }
}

void Lexer::skip_lines() {
  while (accept('\n')) {
  }
}

bool Lexer::next_statement() {
  while (accept('\n') || accept(';')) {
  }
  return offset_ < text_.size();
}

bool Lexer::at_end_of_statement() {
  skip_spaces();
  return offset_ == text_.size() || peek() == '\n' || peek() == ';';
}

Position Lexer::position() {
  skip_spaces();
  return at_;
}

bool Lexer::accept(char32_t character) {
  skip_spaces();
  return peek() == character && take() != 0;
}

bool Lexer::at_keyword() const {
  const std::optional<std::string> next = Lexer(*this).name();
  return next && std::find(keywords().begin(), keywords().end(), *next) != keywords().end();
}

std::optional<std::string> Lexer::name() {
  skip_spaces();
  std::string text;
  if (peek() == '\\' && is_ascii_letter(peek(1))) {
    take();
    while (is_ascii_letter(peek())) {
      append_character(text, take());
    }
    text = command_name(text);
  } else if (is_ascii_letter(peek())) {
    while (is_ascii_alphanumeric(peek())) {
      append_character(text, take());
    }
  } else if (const auto letter = letter_name(peek())) {
    // A Greek letter is a name of its own, so that 2mα and αm are products.
    take();
    text = *letter;
  } else {
    return std::nullopt;
  }
  return text + name_suffix();
}

std::string Lexer::name_suffix() {
  std::string text;
  while (true) {
    if (is_ascii_digit(peek())) {
      append_character(text, take());
    } else if (is_prime(peek())) {
      take();
      text += '\'';
    } else if (is_subscript_digit(peek())) {
      text += '_';
      while (is_subscript_digit(peek())) {
        append_character(text, '0' + take() - U'₀');
      }
    } else if (peek() == '_') {
      append_character(text, take());
      const bool braced = peek() == '{' && take() != 0;
      while (is_ascii_alphanumeric(peek())) {
        append_character(text, take());
      }
      if (braced && !accept('}')) {
        throw InputError("a subscript may hold only letters and digits", at_);
      }
    } else {
      return text;
    }
  }
}

std::optional<std::string> Lexer::word() {
  skip_spaces();
  std::string text;
  for (char32_t c = peek(); is_ascii_alphanumeric(c) || is_prime(c) || c == '_' || c == '.' ||
                            c == '-' || letter_name(c).has_value();
       c = peek()) {
    take();
    append_character(text, is_prime(c) ? U'\'' : c);
  }
  return text.empty() ? std::nullopt : std::optional(text);
}

std::optional<std::string> Lexer::quoted() {
  const Position start = position();
  if (peek() != '"' && !is_curly_quote(peek())) {
    return std::nullopt;
  }
  const bool curly = take() != '"';
  std::size_t found = 0;
  const auto straight_quote_follows = [&] {
    found = found >= offset_ ? found : text_.find_first_of("\"\n", offset_);
    return found != std::string_view::npos && text_[found] == '"';
  };
  std::string text;
  int inner_quotes = 0;
  while (offset_ < text_.size() && peek() != '\n') {
    char32_t c = take();
    if (c == '\\' && peek() == '"') {
      // A backslash escapes only a quote that is not the last, so that LaTeX can stand as it is.
      c = take();
      if (!straight_quote_follows()) {
        return text + '\\';
      }
    } else if (c == U'“' && (text.empty() || text.back() == ' ')) {
      ++inner_quotes;
    } else if (is_curly_quote(c) && inner_quotes > 0) {
      --inner_quotes;
    } else if (c == '"' || (is_curly_quote(c) && (curly || !straight_quote_follows()))) {
      return text;
    }
    append_character(text, c);
  }
  throw InputError("this text has no closing quote on its line", start);
}

std::string Lexer::number() {
  std::string text;
  const auto digits = [&] {
    while (is_ascii_digit(peek())) {
      append_character(text, take());
    }
  };
  digits();
  if (peek() == '.' && is_ascii_digit(peek(1))) {
    append_character(text, take());
    digits();
  }
  const bool minus = peek(1) == '-' || peek(1) == U'−';
  const bool has_sign = minus || peek(1) == '+';
  if ((peek() == 'e' || peek() == 'E') && is_ascii_digit(peek(has_sign ? 2 : 1))) {
    append_character(text, take());
    if (has_sign && take() != 0) {
      text += minus ? '-' : '+';
    }
    digits();
  }
  return text;
}

std::string Lexer::symbol() {
  static constexpr std::pair<std::string_view, std::string_view> long_symbols[] = {
      {"...", ".."}, {"..", ".."}, {"**", "^"},  {"<==>", "<=>"}, {"<=>", "<=>"}, {"==>", "=>"},
      {"=>", "=>"},  {"==", "="},  {"<=", "<="}, {">=", ">="},    {"!=", "!="}};
  for (const auto& [typed, meant] : long_symbols) {
    if (text_.substr(offset_).starts_with(typed)) {
      for (std::size_t i = 0; i < typed.size(); ++i) {
        take();
      }
      return std::string(meant);
    }
  }
  const Position start = at_;
  const char32_t c = take();
  std::string text;
  append_character(text, c);
  if (const auto spelling = symbol_spelling(c)) {
    return std::string(*spelling);
  }
  if (text.find_first_of("+-*/^()[]{},<>=!") != 0) {
    throw InputError("'" + text + "' has no meaning in a formula", start, hint_for_character(c));
  }
  return text;
}

Token Lexer::token() {
  Token token{"", at_.line, at_.column};
  const char32_t c = peek();
  if (is_ascii_digit(c) || (c == '.' && is_ascii_digit(peek(1)))) {
    token.type = Token::Type::number;
    token.text = number();
  } else if (superscript_spelling(c)) {
    token.type = Token::Type::superscript;
    while (const auto character = superscript_spelling(peek())) {
      token.text += *character;
      take();
    }
  } else if (const auto text = c == '#' ? std::nullopt : name()) {
    const auto command = c == '\\' ? command_symbol(*text) : std::nullopt;
    token.type = command ? Token::Type::symbol : Token::Type::name;
    token.text = command.value_or(*text);
    token.is_command = c == '\\' && !command;
  } else {
    token.type = Token::Type::symbol;
    token.text = symbol();
  }
  token.length = at_.column - token.column;
  return token;
}

void Lexer::add_token(Tokens& tokens, bool after_space) {
  if (tokens.list.size() == max_tokens_in_statement) {
    throw TooLarge("this formula is longer than the limit of " +
                       std::to_string(max_tokens_in_statement) + " symbols",
                   at_);
  }
  tokens.list.emplace_back(token()).after_space = after_space;
}

Tokens Lexer::rest_of_statement() {
  Tokens tokens{at_.source, {}};
  int open_brackets = 0;
  while (true) {
    const std::size_t before = offset_;
    if (at_end_of_statement()) {
      const Lexer line_end = *this;
      const bool goes_on =
          open_brackets > 0 || tokens.list.empty() || wants_more(tokens.list.back());
      skip_lines();
      // Stopping at the next statement keeps an error at the line that has it.
      if (!goes_on || at_end_of_statement() || at_keyword()) {
        *this = line_end;
        break;
      }
    }
    add_token(tokens, offset_ != before);
    open_brackets += tokens.list.back().nesting();
  }
  const Token last = tokens.list.empty() ? Token{"", at_.line, at_.column} : tokens.list.back();
  tokens.list.push_back({"", last.line, last.column + last.length});
  return tokens;
}

std::optional<Tokens> Lexer::indices() {
  const Position start = position();
  if (peek() != '[') {
    return std::nullopt;
  }
  Tokens tokens{at_.source, {}};
  int open_brackets = 0;
  do {
    const std::size_t before = offset_;
    skip_lines();
    if (at_end_of_statement() || at_keyword()) {
      throw InputError("this '[' is never closed", start);
    }
    add_token(tokens, offset_ != before);
    open_brackets += tokens.list.back().nesting();
  } while (open_brackets > 0);
  tokens.list.push_back({"", at_.line, at_.column});
  return tokens;
}

Tokens Lexer::all() {
  Tokens tokens{at_.source, {}};
  while (true) {
    const std::size_t before = offset_;
    while (peek() == ' ' || peek() == '\t' || peek() == '\n') {
      take();
    }
    if (offset_ == text_.size()) {
      break;
    }
    add_token(tokens, offset_ != before);
  }
  tokens.list.push_back({"", at_.line, at_.column});
  return tokens;
}

}  // namespace proviso::syntax
