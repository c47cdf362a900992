// What a step may have, and a condition may not.

#include <utility>

#include "latex/scanner.hpp"

namespace proviso::latex {

bool Scanner::scan_for_step(const Token& token, Cursor& cursor) {
  const auto add_sign = [&](const char* sign) {
    add(Symbol::Kind::mark, sign, token).may_be_relation = true;
  };
  const std::string_view value = meaning_of(token.text).value;
  Cursor ahead = cursor;
  while (ahead.peek().is_blank() || is_one_of(ahead.peek().text, {"}", "{", "\\!", "\\mathrel"})) {
    ahead.take();
  }
  if (value == ":" && ahead.peek().is("=")) {
    // The braces between the two stay to be scanned, and the = finds this colon.
    add_sign(":");
  } else if (token.is("=") && !symbols_.empty() && symbols_.back().is(":") &&
             symbols_.back().may_be_relation) {
    symbols_.back().text = ":=";
  } else if (token.is("=") && cursor.accept(":")) {
    add_sign("=:");
  } else if (token.is(".") && cursor.peek().is(".")) {
    while (cursor.peek().is(".")) {
      cursor.take();
    }
    add(Symbol::Kind::mark, "...", token);
  } else if (Cursor script = cursor;
             (token.is("^") || token.is("_")) && script.accept("{") && script.accept("}")) {
    cursor = script;
  } else if (is_one_of(token.text, {"\\intertext", "\\shortintertext"})) {
    cursor.argument();
    add(Symbol::Kind::row_break, "", token);
  } else if (is_one_of(token.text,
                       {"\\ref", "\\eqref", "\\cref", "\\Cref", "\\autoref", "\\cite"})) {
    add(Symbol::Kind::text, "see " + text_of(cursor.argument()), token);
  } else if (token.is("&") && !environments_.empty() && environments_.back() != Inner::lines) {
    add(Symbol::Kind::mark, "&", token);
  } else if (is_one_of(token.text, {"\\stackrel", "\\overset", "\\underset"})) {
    scan_stacked(token, cursor);
  } else if (is_one_of(token.text, {"\\xrightarrow", "\\xleftarrow"})) {
    if (cursor.accept("[")) {
      cursor.before("]");
      cursor.take();
    }
    cursor.argument();
    scan_by_role({"\\to", token.place, token.kind}, cursor);
  } else if (token.is("\\not") && !ahead.peek().is("=")) {
    const std::string sign = "\\not" + text_of(cursor.argument());
    refuse(token, "it has a relation that is struck out (" + sign + ")", sign);
    symbols_.back().may_be_relation = true;
  } else if (token.is("\\mathchoice")) {
    // The other three are the same formula in smaller styles.
    scan(cursor.argument());
    for (int style = 0; style < 3; ++style) {
      cursor.argument();
    }
  } else if (!token.is("\\substack")) {
    return false;
  }
  return true;
}

void Scanner::scan_step_mark(const Token& token, std::string_view mark, Cursor& cursor) {
  if (mark == "word") {
    add_word(token, std::string(token.text.substr(1)));
  } else if (mark == "blackboard") {
    scan_styled(token, "bb", cursor.argument());
  } else if (mark == "vector") {
    scan_accent(token, "bold", cursor);
  } else if (mark == "angle") {
    add(token.is("\\langle") ? Symbol::Kind::open : Symbol::Kind::close, "<", token);
  } else if (is_one_of(token.text, {"\\lVert", "\\rVert"})) {
    add(token.is("\\lVert") ? Symbol::Kind::open : Symbol::Kind::close, "||", token);
  } else {
    add(Symbol::Kind::mark, std::string(mark), token).may_be_relation =
        meaning_of(token.text).role == Role::other_relation && mark != "exists";
  }
  if (mark == "binomial") {
    scan_argument(token, cursor);
    scan_argument(token, cursor);
  }
}

void Scanner::scan_stacked(const Token& token, Cursor& cursor) {
  const TokenSpan above = cursor.argument();
  const std::string words = in_lower_case(plain_text(above));
  const std::size_t before = symbols_.size();
  scan(cursor.argument());
  const bool is_one = symbols_.size() == before + 1;
  if (!is_one || !(symbols_.back().is_relation() || symbols_.back().may_be_relation)) {
    return refuse(token, "it has a symbol made with " + std::string(token.text));
  }
  const bool defines = words.starts_with("def") ||
                       is_one_of(words, {"\\delta", "\\triangle", "\\vartriangle", "df", "."});
  if (defines && symbols_.back().is("=")) {
    symbols_.back().text = ":=";
    symbols_.back().may_be_relation = true;
  } else if (is_one_of(words, {"d", "?", "!"})) {
    symbols_.pop_back();
    refuse(token, "it has a relation with '" + words + "' on it", "=" + words);
    symbols_.back().may_be_relation = true;
  } else {
    auto note = note_of(token, above, false);
    symbols_.back().note = std::move(note);
  }
}

void Scanner::scan_styled(const Token& token, const std::string& style, TokenSpan content) {
  if (const std::string digit = plain_text(content); digit == "0" || digit == "1") {
    return add_name(token, digit == "1" ? "indicator" : "zerobold");
  }
  const std::size_t before = symbols_.size();
  scan(content);
  if (symbols_.size() == before + 1 && name_in_reach()) {
    name_.stem += style;
    respell_name();
  } else {
    refuse(token, "it has more than a letter in " + std::string(token.text),
           std::string(token.text));
  }
}

void Scanner::begin_in_step(const Token& token, const std::string& name) {
  const bool has_brace = !symbols_.empty() && symbols_.back().opens("\\{");
  const bool is_cases = name.find("cases") != std::string::npos || (has_brace && name == "array");
  if (has_brace && name == "array") {
    symbols_.pop_back();
  }
  environments_.back() = is_cases ? Inner::cases : Inner::matrix;
  add(Symbol::Kind::open, is_cases ? "cases" : "matrix", token);
}

std::shared_ptr<const Symbols> Scanner::note_of(const Token& token, TokenSpan content,
                                                bool is_text) {
  Scanner inner(display_, options_, sources_, Purpose::steps);
  // The limit on nesting holds across notes.
  inner.braces_.resize(braces_.size() + 1);
  if (is_text) {
    inner.scan_text(token, content);
  } else {
    inner.scan(content);
  }
  return std::make_shared<const Symbols>(std::move(inner.symbols_));
}

// Authors write \lvert or \right| for the bar of a condition.
void Scanner::demote_lone_bars() {
  const auto is_bar = [](const Symbol& symbol) { return symbol.text.starts_with('|'); };
  std::vector<Symbol*> open;
  const auto demote_open_bars = [&] {
    for (; !open.empty() && is_bar(*open.back()); open.pop_back()) {
      open.back()->kind = Symbol::Kind::mark;
    }
  };
  for (Symbol& symbol : symbols_) {
    if (symbol.kind == Symbol::Kind::open) {
      open.push_back(&symbol);
    } else if (symbol.kind == Symbol::Kind::close) {
      if (!is_bar(symbol)) {
        demote_open_bars();
      }
      if (is_bar(symbol) && (open.empty() || !is_bar(*open.back()))) {
        symbol.kind = Symbol::Kind::mark;
      } else if (!open.empty()) {
        open.pop_back();
      }
    }
  }
  demote_open_bars();
}

}  // namespace proviso::latex
