#include "latex/spans.hpp"

#include <algorithm>
#include <utility>

#include "language/lexer.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

std::string bracket_text(const Symbol& bracket) {
  const std::string& pair = bracket.text;
  if (bracket.kind == Symbol::Kind::open) {
    return pair == "\\{" ? "{" : is_ascii_letter(pair[0]) ? pair + "(" : pair;
  }
  return pair.starts_with('|') ? pair
         : pair == "["         ? "]"
         : pair == "<"         ? ">"
         : pair.ends_with('{') ? "}"
                               : ")";
}

class SymbolPrinter {
 public:
  /// With `bound`, names become holes.
  explicit SymbolPrinter(const std::string* bound) : bound_(bound) {}

  Pattern run(SymbolSpan symbols) {
    print(symbols, 0);
    pattern_.text = trimmed(pattern_.text);
    return std::move(pattern_);
  }

 private:
  void print(SymbolSpan symbols, int depth) {
    for (std::size_t i = 0; i < symbols.size();) {
      const Symbol& symbol = symbols[i];
      if (i > 0 && symbols[i - 1].ends_operand() && symbol.starts_operand() &&
          symbol.kind != Symbol::Kind::open && !symbol.text.starts_with('|') &&
          !symbols[i - 1].text.starts_with('|') &&
          (symbols[i - 1].kind != Symbol::Kind::number || symbol.kind != Symbol::Kind::name)) {
        add_blank();
      }
      const bool has_argument = i + 1 < symbols.size() && symbols[i + 1].opens("{");
      if (has_argument && depth < syntax::max_nesting && symbol.kind == Symbol::Kind::mark &&
          is_one_of(symbol.text, {"frac", "binomial", "sqrt", "^", "_"})) {
        i = print_construct(symbols, i, depth + 1);
      } else {
        print_symbol(symbols, i++);
      }
    }
  }

  std::size_t print_construct(SymbolSpan symbols, std::size_t at, int depth) {
    const Symbol& mark = symbols[at++];
    const auto argument = [&](const char* open, const char* close, bool always) {
      const std::size_t end = std::min(after_brackets(symbols, at), symbols.size());
      const SymbolSpan content = inside(symbols.subspan(at, end - at));
      const bool needs_brackets = always || content.size() != 1;
      pattern_.text += needs_brackets ? open : "";
      print(content, depth);
      pattern_.text += needs_brackets ? close : "";
      at = end;
    };
    if (mark.is("frac")) {
      const std::size_t end = after_brackets(symbols, after_brackets(symbols, at));
      const bool is_factor =
          (end < symbols.size() && (symbols[end].starts_operand() || symbols[end].is("^"))) ||
          pattern_.text.ends_with('/') ||
          (at > 1 && symbols[at - 2].kind != Symbol::Kind::open &&
           symbols[at - 2].kind != Symbol::Kind::mark);
      pattern_.text += is_factor ? "(" : "";
      argument("(", ")", false);
      pattern_.text += "/";
      argument("(", ")", false);
      pattern_.text += is_factor ? ")" : "";
    } else if (mark.is("binomial")) {
      argument("binomial(", ", ", true);
      argument("", ")", true);
    } else if (mark.is("sqrt")) {
      argument("sqrt(", ")", true);
    } else {
      pattern_.text += mark.text;
      argument("{", "}",
               mark.is("_") && bound_ != nullptr && at + 1 < symbols.size() &&
                   symbols[at + 1].kind == Symbol::Kind::name && symbols[at + 1].text != *bound_);
    }
    return at;
  }

  void print_symbol(SymbolSpan symbols, std::size_t at) {
    const Symbol& symbol = symbols[at];
    std::string& text = pattern_.text;
    const bool has_index = at + 1 < symbols.size() && symbols[at + 1].is("_");
    const bool is_between = at > 0 && (symbols[at - 1].ends_operand() || symbols[at - 1].is("..."));
    if (symbol.kind == Symbol::Kind::name && bound_ != nullptr && symbol.text != *bound_ &&
        !has_index && !is_one_of(symbol.text, {"Pr", "Pbb", "Ebb"})) {
      text += '#';
      pattern_.names.push_back(&symbol);
    } else if (symbol.kind == Symbol::Kind::name && is_one_of(symbol.text, {"Pbb", "Ebb"})) {
      text += symbol.text == "Pbb" ? "Pr" : "E";
    } else if (symbol.nesting() != 0) {
      text.resize(text.size() - (symbol.nesting() < 0 && text.ends_with(' ') ? 1 : 0));
      text += bracket_text(symbol);
    } else if (symbol.kind == Symbol::Kind::problem) {
      add_word(symbol.spelling.empty() ? "?" : symbol.spelling == "\\mid" ? "|" : symbol.spelling);
    } else if (symbol.is(",")) {
      text += ", ";
    } else if (symbol.kind == Symbol::Kind::text || symbol.is_relation() ||
               symbol.may_be_relation || (is_between && (symbol.is("+") || symbol.is("-"))) ||
               (symbol.kind == Symbol::Kind::mark &&
                is_one_of(symbol.text,
                          {"in", "and", "or", "not", "forall", "exists", ":", "&", "\\\\"}))) {
      add_word(symbol.text);
    } else {
      text += symbol.is("infimum") ? "inf" : symbol.text;
      const bool is_bare = (symbol.kind == Symbol::Kind::function || symbol.is_large_operator()) &&
                           at + 1 < symbols.size() && symbols[at + 1].starts_operand() &&
                           symbols[at + 1].nesting() == 0;
      text += is_bare ? " " : "";
    }
  }

  void add_blank() {
    const std::string& text = pattern_.text;
    const bool needs_none =
        text.empty() || std::string_view(" ([{").find(text.back()) != std::string_view::npos;
    pattern_.text += needs_none ? "" : " ";
  }

  void add_word(std::string word) {
    std::erase(word, '#');
    add_blank();
    pattern_.text += word + " ";
  }

  const std::string* bound_;
  Pattern pattern_;
};

}  // namespace

std::size_t after_brackets(SymbolSpan symbols, std::size_t open) {
  int depth = 0;
  for (std::size_t i = open; i < symbols.size(); ++i) {
    depth += symbols[i].nesting();
    if (depth <= 0) {
      return i + 1;
    }
  }
  return symbols.size() + 1;
}

std::size_t after_scripts(SymbolSpan symbols, std::size_t at) {
  for (int count = 0;
       count < 2 && at < symbols.size() && (symbols[at].is("_") || symbols[at].is("^")); ++count) {
    at = std::min(after_brackets(symbols, at + 1), symbols.size());
  }
  return at;
}

bool is_bracketed(SymbolSpan symbols) {
  return !symbols.empty() && symbols[0].nesting() > 0 &&
         after_brackets(symbols, 0) == symbols.size();
}

SymbolSpan inside(SymbolSpan symbols) {
  return symbols.size() < 2 ? SymbolSpan() : symbols.subspan(1, symbols.size() - 2);
}

std::size_t find_outside(SymbolSpan symbols, const SymbolTest& test) {
  int depth = 0;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (depth <= 0 && test(symbols[i])) {
      return i;
    }
    depth = std::max(depth + symbols[i].nesting(), 0);
  }
  return symbols.size();
}

std::vector<SymbolSpan> split_outside(SymbolSpan symbols, const SymbolTest& test) {
  std::vector<SymbolSpan> parts;
  while (true) {
    const std::size_t end = find_outside(symbols, test);
    parts.push_back(symbols.first(end));
    if (end == symbols.size()) {
      return parts;
    }
    symbols = symbols.subspan(end + 1);
  }
}

std::vector<SymbolSpan> items_of(SymbolSpan symbols) {
  return split_outside(symbols, [](const Symbol& symbol) { return symbol.is(","); });
}

bool is_sign(const Symbol& symbol) {
  // \vee and \wedge may be a maximum and a minimum, and so a part of a side.
  return symbol.is_relation() || symbol.is("in") ||
         (symbol.may_be_relation && !is_one_of(symbol.spelling, {"\\vee", "\\wedge"}) &&
          (symbol.kind == Symbol::Kind::mark || !symbol.spelling.empty()));
}

bool has_sign(SymbolSpan symbols) { return find_outside(symbols, is_sign) < symbols.size(); }

const Symbol* last_printed(SymbolSpan symbols) {
  const auto last = std::find_if(symbols.rbegin(), symbols.rend(),
                                 [](const Symbol& symbol) { return symbol.is_printed(); });
  return last == symbols.rend() ? nullptr : &*last;
}

bool is_lone_name(SymbolSpan symbols) {
  return !symbols.empty() && symbols[0].kind == Symbol::Kind::name &&
         (symbols.size() == 1 || (symbols[1].is("_") && is_bracketed(symbols.subspan(2))));
}

bool mentions(SymbolSpan symbols, const std::string& name) {
  return std::ranges::any_of(symbols, [&](const Symbol& symbol) {
    return symbol.kind == Symbol::Kind::name && symbol.text == name;
  });
}

std::string printed(SymbolSpan symbols) { return SymbolPrinter(nullptr).run(symbols).text; }

Pattern pattern_of(SymbolSpan symbols, const std::string& bound) {
  return SymbolPrinter(&bound).run(symbols);
}

}  // namespace proviso::latex
