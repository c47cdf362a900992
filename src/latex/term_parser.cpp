#include "latex/term_parser.hpp"

#include <algorithm>
#include <utility>

#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {

using syntax::Kind;
using syntax::Node;

namespace {

const Usage& no_usage() {
  static const Usage none;
  return none;
}

/// Whether what stands between bars may be a set, whose size they would be.
bool may_be_set(SymbolSpan content, const Habits& habits) {
  const auto is_numeric = [](const Symbol& symbol) {
    return symbol.kind == Symbol::Kind::number || symbol.kind == Symbol::Kind::function ||
           symbol.is("frac") || symbol.is("/") || symbol.is_large_operator() ||
           (symbol.kind == Symbol::Kind::name && is_one_of(symbol.text, {"Pr", "Pbb", "Ebb"}));
  };
  return !content.empty() && (is_capital(content[0].text[0]) || content[0].opens("\\{")) &&
         find_outside(content, is_numeric) == content.size() &&
         !(content[0].kind == Symbol::Kind::name && content.size() > 1 &&
           habits.of(key_of(content, 0)).is_numeric);
}

bool is_one_fraction(SymbolSpan symbols) {
  return symbols.size() > 1 && symbols[0].is("frac") &&
         after_brackets(symbols, 1) < symbols.size() &&
         is_bracketed(symbols.subspan(after_brackets(symbols, 1)));
}

/// Words can have a variable in them without dollars: \Pr[\text{job i is late}].
bool may_hide(const Symbol& symbol, const std::string& variable) {
  if (symbol.kind == Symbol::Kind::text) {
    std::string words = " " + symbol.text + " ";
    std::ranges::replace_if(
        words, [](char c) { return !is_ascii_letter(c); }, ' ');
    return words.find(" " + variable + " ") != std::string::npos ||
           words.find(" " + variable + "th ") != std::string::npos;
  }
  const std::string& letters = symbol.is_joined ? symbol.text : symbol.spelling;
  return !letters.starts_with('\\') && letters.find(variable) != std::string::npos;
}

}  // namespace

TermParser::TermParser(SymbolSpan symbols, Setting setting, Guesses& guesses)
    : FormulaParser(symbols, setting.options, no_usage(), setting.sources),
      setting_(std::move(setting)),
      guesses_(guesses) {
  depth_ = setting_.depth;
  brackets_open_ = depth_ > 0 ? 1 : 0;
}

Node TermParser::whole_term() {
  // As in [n - 1].
  constexpr std::size_t longest_range = 5;
  if (setting_.depth == 0 && is_bracketed(symbols_) &&
      (peek().opens("\\{") ||
       (peek().opens("[") && symbols_.size() <= longest_range && !has_sign(inside(symbols_))))) {
    fail(peek(), "it has a set");
  }
  Node term = sum();
  if (peek().kind != Symbol::Kind::end) {
    expected("an operator or a relation");
  }
  guesses_.assumes_natural_log = guesses_.assumes_natural_log || assumes_natural_log_;
  return term;
}

Node TermParser::whole_formula() {
  Node formula = whole_logic();
  guesses_.assumes_natural_log = guesses_.assumes_natural_log || assumes_natural_log_;
  return formula;
}

Setting TermParser::inner_setting() const {
  Setting inner = setting_;
  inner.depth = depth_ + 1;
  return inner;
}

Node TermParser::part(SymbolSpan symbols) {
  if (symbols.empty()) {
    expected("a number or a name");
  }
  return term_of(symbols, inner_setting(), guesses_);
}

std::optional<Node> TermParser::attempt(SymbolSpan symbols) {
  if (symbols.empty()) {
    return std::nullopt;
  }
  try {
    Guesses guesses;
    Node term = term_of(symbols, inner_setting(), guesses);
    guesses_.add(guesses);
    return term;
  } catch (const TooLarge&) {
    throw;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Node TermParser::opaque(SymbolSpan symbols, const std::string& before, const std::string& after,
                        const std::string& bound) const {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    if (symbols[i].kind == Symbol::Kind::problem && symbols[i].spelling.empty()) {
      fail(symbols[i], symbols[i].text);
    }
    if (is_asymptotic(symbols, i)) {
      fail(symbols[i], "it has asymptotic notation (" + symbols[i].text + ")");
    }
  }
  const Pattern pattern = pattern_of(symbols, bound);
  Node quantity =
      make(Kind::call, symbols.empty() ? peek() : symbols[0], before + pattern.text + after);
  for (const Symbol* name : pattern.names) {
    quantity.children.push_back(make(Kind::name, *name, name->text));
  }
  for (const std::string& variable : setting_.bound) {
    const bool is_in_words = std::ranges::any_of(
        symbols, [&](const Symbol& symbol) { return may_hide(symbol, variable); });
    if (is_in_words) {
      quantity.text += "_{#}";
      quantity.children.push_back(make(Kind::name, symbols[0], variable));
    }
  }
  return quantity;
}

TermParser::Scripts TermParser::take_scripts() {
  Scripts scripts;
  while ((peek().is("_") && !scripts.lower) || (peek().is("^") && !scripts.upper)) {
    std::optional<SymbolSpan>& script = take().is("_") ? scripts.lower : scripts.upper;
    script = inside(take_brackets());
  }
  return scripts;
}

SymbolSpan TermParser::take_brackets() {
  const std::size_t start = next_;
  const std::size_t end = after_brackets(symbols_, start);
  if (peek().nesting() <= 0 || end > symbols_.size()) {
    fail(peek(), "this bracket is never closed");
  }
  next_ = end;
  return since(start);
}

Node TermParser::power() {
  const Symbol& first = peek();
  const bool takes_limits = first.kind == Symbol::Kind::function && peek(1).is("_") &&
                            is_one_of(first.text, {"min", "max"});
  if (first.is_large_operator() || takes_limits) {
    return first.is("integral") ? integral() : large_operator();
  }
  Node node = operand();
  if (first.is("frac") && peek().is("^")) {
    fail(first, "the exponent may be on the fraction or on its numerator; use brackets");
  }
  node = with_postfixes(std::move(node));
  // Only between two single factors is it clear how far \bmod reaches.
  if (peek().spelling == "\\bmod" && (&first == symbols_.data() || (&first)[-1].nesting() > 0)) {
    const Symbol& sign = take();
    node = make(Kind::call, sign, "mod", {syntax::ungrouped(node), syntax::ungrouped(power())});
    if (peek().kind != Symbol::Kind::end && peek().nesting() >= 0) {
      fail(sign, sign.text);
    }
  }
  return node;
}

Node TermParser::operand() {
  const Symbol& first = peek();
  if (first.kind == Symbol::Kind::name) {
    return name_with_parts();
  }
  if (first.kind == Symbol::Kind::function) {
    return extremum_or_function();
  }
  if (first.is("|") || first.is("||") || first.opens("|") || first.opens("||")) {
    return in_bars();
  }
  if (accept("binomial")) {
    Node above = argument();
    Node below = argument();
    return make(Kind::call, first, "binomial", nodes_of(std::move(above), std::move(below)));
  }
  return first.kind == Symbol::Kind::open ? in_brackets() : primary();
}

Node TermParser::with_postfixes(Node node) {
  const Symbol& first = peek();
  const bool is_positive_part = (node.kind == Kind::group || node.text == "ceil") &&
                                (first.is("^") || first.is("_")) && peek(2).is("+") &&
                                peek(3).nesting() < 0;
  if (is_positive_part) {
    next_ += 4;
    node =
        make(Kind::call, first, "max", {syntax::ungrouped(node), make(Kind::number, first, "0")});
  }
  if (accept("^")) {
    if (peek(1).text == "T" && peek(2).nesting() < 0 && peek(3).starts_operand() &&
        setting_.paper.of("T").as_number <= setting_.own.of("T").as_number) {
      fail(first, "it has a transposed vector or matrix");
    }
    Node exponent = argument();
    const Position position = node.position;
    node = node_at(position, Kind::power, "", nodes_of(std::move(node), std::move(exponent)));
  }
  if (accept("!")) {
    if (peek().is("!")) {
      fail(peek(), "it has a double factorial");
    }
    node = make(Kind::call, first, "factorial", {syntax::ungrouped(node)});
    if (accept("^")) {
      Node exponent = argument();
      node = make(Kind::power, first, "", nodes_of(std::move(node), std::move(exponent)));
    }
  }
  return node;
}

Node TermParser::in_brackets() {
  const Symbol& open = peek();
  const std::size_t start = next_;
  if (open.opens("cases")) {
    return cases();
  }
  if (open.opens("matrix")) {
    fail(open, "it has a matrix or a table");
  }
  const SymbolSpan content = inside(take_brackets());
  if (open.opens("<")) {
    if (items_of(content).size() != 2) {
      fail(open, "it has a vector or a tuple (angle brackets)");
    }
    next_ = peek().is("_") ? after_brackets(symbols_, next_ + 1) : next_;
    return opaque(since(start), "(", ")");
  }
  if (open.opens("(") && setting_.paper.has_residue_symbols() && is_one_fraction(content)) {
    guesses_.add("a fraction in brackets is read as a Legendre symbol, since the paper has those");
    return opaque(content, "residue(", ")");
  }
  if (open.opens("[") && has_sign(content)) {
    return opaque(content, "1[", "]");
  }
  if (open.opens("\\{") && is_lone_name(content) &&
      !(start > 0 && symbols_[start - 1].nesting() < 0)) {
    fail(open, "it has a set");
  }
  next_ = start;
  return primary();
}

Node TermParser::in_bars() {
  const Symbol& open = peek();
  const std::size_t start = next_;
  const bool is_typed_norm = open.is("|") && peek(1).is("|");
  const std::size_t width = is_typed_norm ? 2 : 1;
  std::size_t end = after_brackets(symbols_, start);
  if (open.nesting() == 0) {
    // A bar closes after an operand, and opens after anything else.
    int bars = 0;
    bool after_operand = false;
    const std::size_t length = find_outside(symbols_.subspan(start), [&](const Symbol& symbol) {
      if (!symbol.is(open.text)) {
        after_operand = !symbol.is_operator() && symbol.kind != Symbol::Kind::function;
        return false;
      }
      bars += after_operand ? -1 : 1;
      return bars == 0;
    });
    end = start + length + 1;
  }
  if (end > symbols_.size() || end - start <= 2 * width) {
    fail(open, "this '|' has no partner");
  }
  const SymbolSpan content = symbols_.subspan(start + width, end - start - 2 * width);
  const bool is_norm = open.text == "||" ||
                       (is_typed_norm && symbols_[end - 2].is("|") &&
                        std::ranges::none_of(content, [](const Symbol& s) { return s.is("|"); }));
  next_ = end;
  if (is_norm || peek().is("_")) {
    const Scripts found = take_scripts();
    Node norm = opaque(content, "||", "||");
    if (found.lower) {
      const Node index = opaque(*found.lower, "_{", "}");
      norm.text += index.text;
      norm.children.insert(norm.children.end(), index.children.begin(), index.children.end());
    }
    return found.upper ? make(Kind::power, open, "", nodes_of(std::move(norm), part(*found.upper)))
                       : norm;
  }
  const SymbolSpan whole = inside(since(start));
  // Nobody writes |101| for 101, but for the length of a string.
  const bool is_string = whole.size() == 1 && whole[0].kind == Symbol::Kind::number;
  std::optional<Node> term =
      is_string || may_be_set(whole, setting_.paper) ? std::nullopt : attempt(whole);
  return term ? make(Kind::call, open, "abs", nodes_of(*std::move(term))) : opaque(whole, "|", "|");
}

Node TermParser::extremum_or_function() {
  const Symbol& name = peek();
  const std::size_t start = next_;
  if (is_one_of(name.text, {"min", "max"}) && opens_arguments(peek(1))) {
    take();
    const SymbolSpan content = inside(take_brackets());
    const bool has_decimal_comma = std::ranges::any_of(content, &Symbol::between_digits) &&
                                   std::ranges::any_of(content, &Symbol::before_blank);
    std::optional<std::vector<Node>> items =
        has_decimal_comma ? std::nullopt : terms_in(content, false);
    return items && items->size() > 1 ? make(Kind::call, name, name.text, *std::move(items))
                                      : opaque(since(start), "(", ")");
  }
  if (name.text == "log" && peek(1).is("^") && (peek(3).is("*") || peek(3).text == "star")) {
    next_ = after_scripts(symbols_, next_ + 1);
    return make(Kind::call, name, "logstar(#)", {syntax::ungrouped(bare_argument(name))});
  }
  return function();
}

Node TermParser::logarithm(const Symbol& function, std::optional<Node> base, Node argument) {
  if (function.text == "lg" && !base && !options_.log_base) {
    guesses_.add("\\lg is read as the logarithm to base 2");
    base = make(Kind::number, function, "2");
  }
  return FormulaParser::logarithm(function, std::move(base), std::move(argument));
}

}  // namespace proviso::latex
