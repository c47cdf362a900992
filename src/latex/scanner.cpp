#include "latex/scanner.hpp"

#include <utility>

#include "language/lexer.hpp"
#include "language/spelling.hpp"
#include "support/text.hpp"

namespace proviso::latex {

using SymbolKind = Symbol::Kind;

Token Cursor::take() {
  const Token token = peek();
  rest_ = rest_.subspan(rest_.empty() ? 0 : 1);
  return token;
}

void Cursor::skip_blanks() {
  while (peek().is_blank()) {
    take();
  }
}

bool Cursor::accept(std::string_view text) {
  skip_blanks();
  return peek().is(text) && !take().is_end();
}

TokenSpan Cursor::argument() {
  if (accept("{")) {
    const TokenSpan content = before("}");
    take();
    return content;
  }
  const TokenSpan one = rest_.first(at_end() || peek().is("}") ? 0 : 1);
  rest_ = rest_.subspan(one.size());
  return one;
}

TokenSpan Cursor::before(std::string_view closer) {
  std::size_t length = 0;
  for (int depth = 0; length < rest_.size(); ++length) {
    if (depth == 0 && (rest_[length].is(closer) || rest_[length].is("}"))) {
      break;
    }
    depth += rest_[length].nesting();
  }
  const TokenSpan content = rest_.first(length);
  rest_ = rest_.subspan(length);
  return content;
}

Symbols symbols_of(const Display& display, const Options& options, const Sources& sources,
                   Purpose purpose) {
  return Scanner(display, options, sources, purpose).run();
}

Symbols Scanner::run() {
  if (!display_.problem.empty()) {
    refuse({"", display_.place}, display_.problem);
  }
  scan(display_.tokens);
  if (for_steps_) {
    demote_lone_bars();
  } else {
    refuse_namesakes();
  }
  return std::move(symbols_);
}

Symbol& Scanner::add(SymbolKind kind, std::string text, const Token& token) {
  Symbol& symbol = symbols_.emplace_back(Symbol{kind, std::move(text), token.place});
  if (kind != SymbolKind::tag && kind != SymbolKind::label && kind != SymbolKind::no_number) {
    symbol.space = std::exchange(space_, 0);
    symbol.after_tab = std::exchange(after_tab_, false);
  }
  column_ = kind == SymbolKind::row_break || kind == SymbolKind::line_break ? 0 : column_;
  symbol.column = column_;
  return symbol;
}

void Scanner::refuse(const Token& token, std::string reason, std::string spelling) {
  add(SymbolKind::problem, std::move(reason), token).spelling = std::move(spelling);
}

void Scanner::open_brace(const Token& token) {
  if (braces_.size() + environments_.size() > static_cast<std::size_t>(syntax::max_nesting)) {
    throw TooLarge(
        "this formula is nested deeper than the limit of " + std::to_string(syntax::max_nesting),
        position_of(token.place, sources_));
  }
  braces_.push_back({symbols_.size()});
}

void Scanner::close_brace(const Token& token) {
  if (braces_.back().has_over) {
    add(SymbolKind::close, "{", token);
  }
  braces_.pop_back();
}

void Scanner::scan(TokenSpan tokens) {
  if (tokens.empty()) {
    return;
  }
  open_brace(tokens.front());
  const std::size_t own = braces_.size();
  for (Cursor cursor(tokens); !cursor.at_end();) {
    const Token token = cursor.take();
    if (token.is("{")) {
      open_brace(token);
    } else if (token.is("}") && braces_.size() > own) {
      close_brace(token);
    } else if (token.is("}")) {
      refuse(token, "this '}' closes no brace");
    } else if (!token.is_blank()) {
      scan_token(token, cursor);
    }
  }
  if (braces_.size() > own) {
    refuse(tokens.back(), "a '{' is never closed");
  }
  while (braces_.size() >= own) {
    close_brace(tokens.back());
  }
}

void Scanner::scan_token(const Token& token, Cursor& cursor) {
  if (token.state == Token::State::programmed) {
    refuse(token, "only TeX can follow the definition of " + std::string(token.text));
  } else if (token.state == Token::State::doubtful) {
    refuse(token,
           std::string(token.text) + " has two definitions, and only TeX can tell which counts");
  } else if (token.is_digit() || (token.is(".") && cursor.peek().is_digit())) {
    scan_number(token, cursor);
  } else if (token.is_letter()) {
    scan_letters(token, cursor);
  } else if (!(for_steps_ && scan_for_step(token, cursor)) && !scan_layout(token, cursor) &&
             !scan_construct(token, cursor)) {
    scan_by_role(token, cursor);
  }
}

bool Scanner::scan_layout(const Token& token, Cursor& cursor) {
  const std::string_view word = token.text;
  if (is_one_of(word, {"\\\\", "\\cr", "\\displaybreak", "\\MoveEqLeft", "\\smash"})) {
    if (cursor.peek().is("*")) {
      cursor.take();
    }
    if (cursor.peek().is("[")) {
      cursor.before("]");
      cursor.take();
    }
    const bool in_lines =
        std::ranges::all_of(environments_, [](Inner inner) { return inner == Inner::lines; });
    const bool breaks = is_one_of(word, {"\\\\", "\\cr"});
    if (breaks && for_steps_ && (!in_lines || arguments_open_ > 0)) {
      add(SymbolKind::mark, "\\\\", token);
    } else if (breaks && in_lines && arguments_open_ == 0) {
      const bool shares_tag =
          !environments_.empty() || is_one_of(display_.environment, {"equation", "multline"});
      add(shares_tag ? SymbolKind::line_break : SymbolKind::row_break, "", token);
    }
  } else if (is_one_of(word, {"\\tag", "\\label"})) {
    cursor.accept("*");
    const TokenSpan content = cursor.argument();
    const auto note = for_steps_ && word == "\\tag" ? note_of(token, content, true) : nullptr;
    add(word == "\\tag" ? SymbolKind::tag : SymbolKind::label,
        word == "\\tag" ? plain_text(content) : text_of(content), token)
        .note = note;
  } else if (is_one_of(word, {"\\eqno", "\\leqno"})) {
    add(SymbolKind::tag, plain_text(cursor.before("\\label")), token);
  } else if (is_one_of(word, {"\\nonumber", "\\notag", "\\IEEEnonumber"})) {
    add(SymbolKind::no_number, "", token);
  } else if (is_one_of(word, {"\\begin", "\\end"})) {
    scan_environment(token, cursor);
  } else if (is_one_of(word, {"\\,", "\\thinspace"})) {
    space_ += Symbol::thin;
  } else if (is_one_of(word, {"\\kern", "\\mkern", "\\hskip", "\\mskip"})) {
    space_ += cursor.accept("-") ? 0 : Symbol::wide;
    while (cursor.peek().is_digit() || cursor.peek().is(".") || cursor.peek().is_blank()) {
      cursor.take();
    }
    for (int letters = 0; letters < 2 && cursor.peek().is_letter(); ++letters) {
      cursor.take();
    }
  } else {
    return false;
  }
  return true;
}

void Scanner::scan_environment(const Token& token, Cursor& cursor) {
  const std::string name = text_of(cursor.argument());
  if (token.is("\\end")) {
    if (for_steps_ && !environments_.empty() && environments_.back() != Inner::lines) {
      add(SymbolKind::close, environments_.back() == Inner::cases ? "cases" : "matrix", token);
    }
    environments_.resize(environments_.size() - (environments_.empty() ? 0 : 1));
    return;
  }
  // What fills the display, perhaps behind a brace, is a system of inequalities. Inside a formula,
  // an array is a matrix or a list of cases.
  const auto is_printed = [](const Symbol& symbol) {
    return symbol.kind != SymbolKind::tag && symbol.kind != SymbolKind::label;
  };
  const auto first = std::find_if(symbols_.begin(), symbols_.end(), is_printed);
  const bool has_brace = first != symbols_.end() && first + 1 == symbols_.end() &&
                         first->opens("\\{") && braces_.back().first_symbol < symbols_.size();
  const bool only_breaks_lines =
      is_one_of(name, {"split", "aligned", "alignedat", "gathered", "multlined", "lgathered"}) ||
      (is_one_of(name, {"array", "cases", "dcases"}) && (has_brace || first == symbols_.end()));
  if (only_breaks_lines && has_brace) {
    symbols_.pop_back();
  }
  environments_.push_back(only_breaks_lines ? Inner::lines : Inner::matrix);
  if (!only_breaks_lines && for_steps_) {
    begin_in_step(token, name);
  } else if (!only_breaks_lines) {
    refuse(token,
           name.ends_with("cases") ? "it has a list of cases" : "it has the environment " + name);
  }
  cursor.skip_blanks();
  if (cursor.peek().is("[") && is_one_of(cursor.peek(1).text, {"t", "b", "c"}) &&
      cursor.peek(2).is("]")) {
    cursor.before("]");
    cursor.take();
  }
  if (is_one_of(name, {"alignedat", "array"})) {
    cursor.argument();
  }
  open_brace(token);
  braces_.pop_back();
}

bool Scanner::scan_construct(const Token& token, Cursor& cursor) {
  const std::string_view word = token.text;
  std::size_t offset = 0;
  if (word == "_") {
    scan_subscript(token, cursor);
  } else if (word == "^") {
    scan_superscript(token, cursor);
  } else if (is_one_of(word, {"'", "′"})) {
    scan_prime(token);
  } else if (word == "\\sqrt") {
    add(SymbolKind::mark, "sqrt", token);
    if (cursor.accept("[")) {
      add(SymbolKind::open, "[", token);
      scan(cursor.before("]"));
      add(SymbolKind::close, "[", cursor.take());
    }
    scan_argument(token, cursor);
  } else if ((word == "\\over" || (for_steps_ && word == "\\choose")) && !braces_.back().has_over) {
    const auto first = symbols_.begin() + static_cast<std::ptrdiff_t>(braces_.back().first_symbol);
    const Place place = first == symbols_.end() ? token.place : first->place;
    symbols_.insert(first, {{SymbolKind::mark, word == "\\over" ? "frac" : "binomial", place},
                            {SymbolKind::open, "{", place}});
    name_ = {};
    add(SymbolKind::close, "{", token);
    add(SymbolKind::open, "{", token);
    braces_.back().has_over = true;
  } else if (is_one_of(word, {"\\underbrace", "\\overbrace"})) {
    scan(cursor.argument());
    if (cursor.accept("_") || cursor.accept("^")) {
      cursor.argument();
    }
  } else if (is_one_of(word, {"\\stackrel", "\\overset", "\\underset"})) {
    const std::string note = plain_text(cursor.argument());
    const std::size_t before = symbols_.size();
    scan(cursor.argument());
    if (symbols_.size() != before + 1 || !symbols_.back().is_relation() ||
        is_one_of(note, {"def", "def.", "\\Delta", "\\triangle", "d"})) {
      refuse(token, "it has a definition or a symbol made with " + std::string(word));
    }
  } else if (word == "\\not" && cursor.accept("=")) {
    add(SymbolKind::mark, "!=", token);
  } else if (const auto raised = syntax::superscript_spelling(next_character(word, offset));
             raised && raised != '-') {
    add(SymbolKind::mark, "^", token);
    add(SymbolKind::open, "{", token);
    add(SymbolKind::number, {*raised}, token);
    add(SymbolKind::close, "{", token);
  } else {
    return false;
  }
  return true;
}

void Scanner::scan_by_role(const Token& token, Cursor& cursor) {
  const auto [role, value, mark] = meaning_of(token.text);
  const std::string word(token.text);
  switch (role) {
    case Role::unknown:
      if (word.starts_with("\\if")) {
        return refuse(token, "only TeX can decide its " + word);
      }
      refuse(token,
             token.is_command() ? "it has the unknown command " + word
                                : "it has the character '" + word + "'",
             word == "\\#" || word == "#" ? "number of" : word);
      // The relation in \pr{X > t} is no link of the chain.
      while (for_steps_ && token.is_command() && cursor.peek().is("{")) {
        scan_argument(token, cursor);
      }
      return;
    case Role::refused:
    case Role::other_relation:
      if (for_steps_ && !mark.empty()) {
        return scan_step_mark(token, mark, cursor);
      }
      refuse(token, "it has " + std::string(value) + " (" + word + ")", word);
      symbols_.back().may_be_relation = role == Role::other_relation;
      return;
    case Role::letter: return scan_greek(token, value);
    case Role::function: add(SymbolKind::function, std::string(value), token); return;
    case Role::symbol: return scan_mark(token, std::string(value), cursor);
    case Role::open: add(SymbolKind::open, std::string(value), token); return;
    case Role::close: add(SymbolKind::close, std::string(value), token); return;
    case Role::size: return scan_sized(value, cursor);
    case Role::ignored: return;
    case Role::space: space_ += Symbol::medium; return;
    case Role::gap:
      space_ += Symbol::wide;
      after_tab_ = after_tab_ || token.is("&");
      column_ += token.is("&") ? 1 : 0;
      return;
    case Role::hidden:
    case Role::second_argument:
      cursor.accept("*");
      if (cursor.accept("[")) {
        cursor.before("]");
        cursor.take();
      }
      space_ += text_of(cursor.argument()).starts_with('-') || value.empty() ? 0 : Symbol::wide;
      return;
    case Role::font: cursor.accept("*"); return scan_font(token, value, cursor.argument());
    case Role::font_switch: return scan_font(token, value, cursor.before("\\\\"));
    case Role::text: return scan_text(token, cursor.argument());
    case Role::accent: return scan_accent(token, value, cursor);
    case Role::fraction:
      add(SymbolKind::mark, "frac", token);
      scan_argument(token, cursor);
      return scan_argument(token, cursor);
  }
}

void Scanner::scan_mark(const Token& token, std::string mark, Cursor& cursor) {
  if ((mark == ":" && cursor.accept("=")) || (mark == "=" && cursor.accept(":"))) {
    refuse(token, "it has a definition (:=)");
    symbols_.back().may_be_relation = true;
    return;
  }
  if (mark == ".." || (mark == "." && cursor.peek().is("."))) {
    return refuse(token, "it has an ellipsis (...)");
  }
  if ((mark == "<" || mark == ">") && cursor.peek().is("=")) {
    mark += cursor.take().text;
  }
  const bool after_digit = !symbols_.empty() && symbols_.back().kind == SymbolKind::number;
  Symbol& symbol = add(SymbolKind::mark, std::move(mark), token);
  symbol.between_digits = token.is(",") && after_digit && cursor.peek().is_digit();
  symbol.spelling = symbol.is("and") ? "\\land" : "";
  symbol.before_blank = cursor.peek().is_blank();
}

void Scanner::scan_sized(std::string_view side, Cursor& cursor) {
  cursor.skip_blanks();
  const Token delimiter = cursor.peek();
  if (delimiter.is(".")) {
    cursor.take();
  } else if (for_steps_ && (delimiter.is("<") || delimiter.is(">"))) {
    add(delimiter.is("<") ? SymbolKind::open : SymbolKind::close, "<", cursor.take());
  } else if (delimiter.is("<") || delimiter.is(">")) {
    refuse(cursor.take(), "it has a vector or an inner product (angle brackets)");
  } else if (for_steps_ && meaning_of(delimiter.text).mark == "||" && !side.empty()) {
    add(side == "open" ? SymbolKind::open : SymbolKind::close, "||", cursor.take());
  } else if (meaning_of(delimiter.text).value == "|" && !side.empty()) {
    add(side == "open" ? SymbolKind::open : SymbolKind::close, "|", cursor.take());
  }
}

void Scanner::scan_argument(const Token& owner, Cursor& cursor) {
  cursor.skip_blanks();
  const Token first = cursor.peek();
  const Role role = meaning_of(first.text).role;
  add(SymbolKind::open, "{", owner);
  ++arguments_open_;
  // TeX takes x^\frac12 and x^\mathrm{a} whole.
  const bool is_script = owner.is("^") || (for_steps_ && owner.is("_"));
  if (is_script && (role == Role::fraction || role == Role::font || role == Role::text ||
                    (for_steps_ && meaning_of(first.text).mark == "blackboard"))) {
    open_brace(first);
    scan_token(cursor.take(), cursor);
    close_brace(first);
  } else {
    scan(cursor.argument());
  }
  --arguments_open_;
  add(SymbolKind::close, "{", owner);
  if (first.is_digit() && (owner.is("^") || owner.is("_")) &&
      (cursor.peek().is_digit() || (cursor.peek().is(".") && cursor.peek(1).is_digit()))) {
    refuse(owner, "only the first digit after '" + std::string(owner.text) +
                      "' is printed small; put braces round the number");
  }
}

}  // namespace proviso::latex
