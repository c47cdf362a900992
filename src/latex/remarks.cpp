#include "latex/remarks.hpp"

#include <utility>

#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

bool is_punctuation(const Symbol& symbol) { return symbol.is(",") || symbol.is("."); }

Symbol problem_at(const Symbol& symbol, std::string reason) {
  return {.kind = Symbol::Kind::problem,
          .text = std::move(reason),
          .place = symbol.place,
          .may_be_relation = true};
}

/// A remark for people to read.
std::string remark_text(SymbolSpan symbols) {
  std::string text;
  const Symbol* last = nullptr;
  for (const Symbol& symbol : symbols) {
    text += last != nullptr && last->kind == Symbol::Kind::name && symbol.is_atom() ? " " : "";
    last = &symbol;
    const std::string pair = symbol.text == "\\{" ? "{" : symbol.text;
    if (symbol.kind == Symbol::Kind::close) {
      text += pair == "(" ? ")" : pair == "[" ? "]" : pair == "{" ? "}" : pair;
    } else if (symbol.kind == Symbol::Kind::text || symbol.is_relation() || symbol.is("in") ||
               symbol.is("forall")) {
      text += (text.ends_with(' ') ? "" : " ") + symbol.text + " ";
    } else if (symbol.kind != Symbol::Kind::problem || !text.ends_with("...")) {
      text += symbol.kind == Symbol::Kind::problem ? "..." : pair;
    }
  }
  return std::string(trimmed(text));
}

void add_range(Line& line, SymbolSpan remark) {
  Symbols range(remark.begin() + 1, remark.end());
  if (remark[0].opens("(") && !range.empty()) {
    range.pop_back();
  }
  std::erase_if(range, [](const Symbol& symbol) {
    return symbol.is("forall") || (symbol.kind == Symbol::Kind::text &&
                                   is_one_of(symbol.text, {")", ").", "all", "every", "any"}));
  });
  for (Symbol& symbol : range) {
    if (symbol.kind == Symbol::Kind::text && symbol.text == "and") {
      symbol.kind = Symbol::Kind::mark;
    }
  }
  while (!range.empty() && is_punctuation(range.back())) {
    range.pop_back();
  }
  line.ranges.emplace_back(std::move(range), remark_text(remark));
}

/// Whether `rest` is one pair of brackets far from the formula, with a number or a range in it.
bool is_bracketed_remark(SymbolSpan rest) {
  if (!rest[0].opens("(") || rest[0].space < Symbol::medium) {
    return false;
  }
  int depth = 0;
  const auto closer = std::find_if(rest.begin(), rest.end(), [&](const Symbol& symbol) {
    depth += symbol.nesting();
    return depth == 0;
  });
  return closer + 1 == rest.end() &&
         (has_relation(rest) || rest[1].kind == Symbol::Kind::text || rest[1].is("forall") ||
          (rest[0].space >= Symbol::wide && (rest.size() == 3 || rest[1].from_text)));
}

/// Deals with the text at the front of `rest`, and tells whether that settles all of `rest`.
bool set_aside_text(Line& line, SymbolSpan rest, bool may_continue) {
  const Symbol& text = rest[0];
  const Phrase phrase = text.is("forall") ? Phrase::range : phrase_of(text.text);
  const bool is_first = line.symbols.empty();
  const bool wants_operand =
      !is_first && (line.symbols.back().is_operator() || line.symbols.back().is_relation());
  const bool maths_goes_on = rest.size() > 1 && (rest[1].is_relation() || rest[1].is_operator());
  if (phrase == Phrase::conjunction && !wants_operand) {
    trim_punctuation(line.symbols);
    line.symbols.resize(line.symbols.size() + (is_first ? 0 : 1),
                        {Symbol::Kind::mark, "and", text.place});
    line.starts_with_text = line.starts_with_text || is_first;
    return false;
  }
  const bool is_remark = !is_first || (may_continue && phrase != Phrase::other);
  if (phrase != Phrase::logic && !wants_operand && (!maths_goes_on || phrase == Phrase::range)) {
    if (is_remark && phrase == Phrase::range) {
      add_range(line, rest);
      return true;
    }
    if (is_remark && (phrase == Phrase::aside || !has_relation(rest))) {
      line.remarks.push_back(remark_text(rest));
      return true;
    }
  }
  if (is_first && phrase != Phrase::logic && phrase != Phrase::range &&
      (!maths_goes_on || rest[1].is("-"))) {
    line.remarks.push_back(text.text);
    line.starts_with_text = true;
    return false;
  }
  line.symbols.push_back(
      problem_at(text, "the words '" + abbreviated(text.text, 40) + "' are part of what it says"));
  return true;
}

/// Takes a leading "\forall x \ge 1:" out of `symbols`.
void set_aside_quantifier(Line& line, Symbols& symbols) {
  if (symbols.size() < 2 || !symbols[0].is("forall")) {
    return;
  }
  const auto end = std::find_if(symbols.begin() + 2, symbols.end(), [](const Symbol& symbol) {
    return symbol.is(":") || symbol.space >= Symbol::wide;
  });
  if (end != symbols.end()) {
    add_range(line, {symbols.begin(), end});
    symbols.erase(symbols.begin(), end + (end->is(":") ? 1 : 0));
    line.starts_with_text = true;
  }
}

}  // namespace

void tell_names_from_remarks(Symbols& symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    Symbol& symbol = symbols[i];
    if (symbol.kind != Symbol::Kind::name || !symbol.from_text || !symbol.is_word) {
      continue;
    }
    const Symbol before = i > 0 ? symbols[i - 1] : Symbol{};
    const Symbol after = i + 1 < symbols.size() ? symbols[i + 1] : Symbol{};
    if (after.is_operator() || after.is_relation() || after.is("^")) {
      continue;
    }
    const bool follows = before.ends_operand() || is_punctuation(before);
    if (follows ? symbol.space >= Symbol::wide || before.text == "0"
                : i == 0 && (after.space >= Symbol::wide || after.is(":"))) {
      symbol.kind = Symbol::Kind::text;
    } else if (follows && symbol.space >= Symbol::medium) {
      symbol = problem_at(symbol, "'" + symbol.text + "' may be a factor or a remark");
    }
  }
}

bool trim_punctuation(Symbols& symbols) {
  const std::size_t size = symbols.size();
  while (!symbols.empty() && (is_punctuation(symbols.back()) || symbols.back().is("and"))) {
    symbols.pop_back();
  }
  return symbols.size() < size;
}

bool has_relation(SymbolSpan symbols) {
  return std::any_of(symbols.begin(), symbols.end(),
                     [](const Symbol& symbol) { return symbol.is_relation() || symbol.is("in"); });
}

void set_aside_remarks(Line& line, bool may_continue) {
  Symbols symbols = std::exchange(line.symbols, {});
  line.ends_with_stop = trim_punctuation(symbols);
  tell_names_from_remarks(symbols);
  set_aside_quantifier(line, symbols);
  int depth = 0;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const Symbol& symbol = symbols[i];
    const SymbolSpan rest = SymbolSpan(symbols).subspan(i);
    const bool follows_operand = !line.symbols.empty() && (line.symbols.back().ends_operand() ||
                                                           is_punctuation(line.symbols.back()));
    if (symbol.kind == Symbol::Kind::text && symbol.text == "or") {
      trim_punctuation(line.symbols);
      line.symbols.push_back({Symbol::Kind::mark, "or", symbol.place});
    } else if (depth <= 0 && (symbol.kind == Symbol::Kind::text || symbol.is("forall"))) {
      if (set_aside_text(line, rest, may_continue)) {
        break;
      }
    } else if (depth <= 0 && follows_operand && is_bracketed_remark(rest)) {
      if (phrase_of(rest[1].text) == Phrase::logic && rest[1].kind == Symbol::Kind::text) {
        set_aside_text(line, rest.subspan(1), may_continue);
      } else {
        add_range(line, rest);
      }
      break;
    } else if (!symbol.is(":") || !line.symbols.empty()) {
      depth += symbol.nesting();
      line.symbols.push_back(symbol);
    }
  }
  line.ends_with_stop = trim_punctuation(line.symbols) || line.ends_with_stop;
}

}  // namespace proviso::latex
