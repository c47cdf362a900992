#include "latex/tokens.hpp"

#include "latex/commands.hpp"
#include "support/text.hpp"

namespace proviso::latex {

Position position_of(const Place& place, const Sources& sources) {
  return {sources.at(place.file), static_cast<int>(place.line), static_cast<int>(place.column)};
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

bool Token::is_digit() const { return text.size() == 1 && is_ascii_digit(text[0]); }
bool Token::is_letter() const { return text.size() == 1 && is_ascii_letter(text[0]); }

std::string_view Tokenizer::take() {
  const std::size_t start = offset_++;
  while (offset_ < text_.size() && (static_cast<unsigned char>(text_[offset_]) & 0xC0U) == 0x80U) {
    ++offset_;
  }
  if (text_[start] == '\n') {
    ++place_.line;
    place_.column = 0;
  }
  ++place_.column;
  return text_.substr(start, offset_ - start);
}

Token Tokenizer::next() {
  while (offset_ < text_.size()) {
    const Place start = place_;
    const State before = state_;
    switch (text_[offset_]) {
      case '\\': return command();
      case '%':
        skip_comment();
        state_ = State::new_line;
        break;
      case '\n':
        take();
        state_ = State::new_line;
        if (before != State::skipping_blanks) {
          return {" ", start,
                  before == State::new_line ? Token::Kind::paragraph : Token::Kind::space};
        }
        break;
      case ' ':
      case '\t':
        take();
        if (before == State::in_line) {
          state_ = State::skipping_blanks;
          return {" ", start, Token::Kind::space};
        }
        break;
      default: state_ = State::in_line; return {take(), start, Token::Kind::character};
    }
  }
  return {"", place_};
}

void Tokenizer::skip_comment() {
  constexpr std::string_view marker = "proviso:";
  const auto skip_any = [&](std::string_view characters) {
    while (offset_ < text_.size() && characters.find(text_[offset_]) != std::string_view::npos) {
      take();
    }
  };
  skip_any("% \t");
  if (in_lower_case(text_.substr(offset_, marker.size())) == marker) {
    skip_past(":");
    skip_any(" \t");
    comments.push_back(
        {trimmed(text_.substr(offset_, text_.find('\n', offset_) - offset_)), place_});
  }
  skip_past("\n");
}

Token Tokenizer::command() {
  const Place start = place_;
  const std::size_t first = offset_;
  const auto at_letter = [&] {
    return offset_ < text_.size() &&
           (is_ascii_letter(text_[offset_]) || (at_is_letter && text_[offset_] == '@'));
  };
  take();
  state_ = at_letter() ? State::skipping_blanks : State::in_line;
  if (at_letter()) {
    while (at_letter()) {
      take();
    }
  } else if (offset_ < text_.size()) {
    const std::string_view symbol = take();
    if (is_one_of(symbol, {" ", "\t", "\n"})) {
      state_ = symbol == "\n" ? State::new_line : State::skipping_blanks;
      return {"\\ ", start, Token::Kind::command};
    }
  }
  const std::string_view name = text_.substr(first, offset_ - first);
  const bool has_braces = text_.substr(offset_).starts_with('{');
  if (is_one_of(name, {"\\verb", "\\lstinline"}) ||
      (has_braces && is_one_of(name, {"\\url", "\\href", "\\nolinkurl"}))) {
    skip_verbatim_argument();
    state_ = State::in_line;
    return {"\\verb", start, Token::Kind::command};
  }
  return {name, start, Token::Kind::command};
}

void Tokenizer::skip_verbatim_argument() {
  std::size_t at = offset_;
  const auto advance_to = [&](std::string_view closer) {
    constexpr std::size_t longest = 1000;
    const std::string_view rest = text_.substr(at + 1, longest);
    const std::size_t found = rest.substr(0, rest.find('\n')).find(closer);
    at = found == std::string_view::npos ? text_.size() : at + 1 + found + 1;
    return found != std::string_view::npos;
  };
  at += text_.substr(at).starts_with('*') ? 1 : 0;
  if (text_.substr(at).starts_with('[')) {
    advance_to("]");
  }
  // In a definition, such as \def\v{\verb}, there is no argument to skip.
  if (at < text_.size() && std::string_view("}\\\n").find(text_[at]) == std::string_view::npos &&
      advance_to(text_[at] == '{' ? "}" : text_.substr(at, 1))) {
    while (offset_ < at) {
      take();
    }
  }
}

bool Tokenizer::skip_past(std::string_view marker) {
  const std::size_t found = text_.find(marker, offset_);
  const std::size_t end = found == std::string_view::npos ? text_.size() : found + marker.size();
  while (offset_ < end) {
    take();
  }
  return found != std::string_view::npos;
}

void Tokenizer::end_after_line() { text_ = text_.substr(0, text_.find('\n', offset_)); }

Tokens tokens_of(std::string_view text) {
  Tokens tokens;
  Tokenizer tokenizer(text, 0);
  for (Token token = tokenizer.next(); !token.is_end(); token = tokenizer.next()) {
    tokens.push_back(token);
  }
  return tokens;
}

std::string text_of(TokenSpan tokens) {
  std::string text;
  for (const Token& token : tokens) {
    text += token.text;
  }
  return std::string(trimmed(text));
}

std::string plain_text(TokenSpan tokens) {
  std::string text;
  const auto add_space = [&] { text += text.ends_with(' ') ? "" : " "; };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const Role role = meaning_of(token.text).role;
    if (token.is_blank() || role == Role::space || role == Role::gap || token.is("\\,")) {
      add_space();
    } else if (role == Role::hidden || role == Role::second_argument) {
      while (i + 1 < tokens.size() && !tokens[i].is("}")) {
        ++i;
      }
    } else if (is_one_of(token.text, {"\\_", "\\#", "\\&", "\\%"})) {
      text += token.text.substr(1);
    } else if (token.nesting() == 0 && role != Role::ignored && role != Role::font &&
               role != Role::font_switch && role != Role::text) {
      text += token.text;
      if (token.is_command() && is_ascii_letter(token.text.back())) {
        add_space();
      }
    }
  }
  return std::string(trimmed(text));
}

}  // namespace proviso::latex
