#include "latex/formula_parser.hpp"

#include <algorithm>
#include <utility>

#include "language/lexer.hpp"
#include "support/text.hpp"

namespace proviso::latex {

using syntax::Joint;
using syntax::Kind;
using syntax::Node;

Relation relation_of(const Symbol& symbol) {
  for (const Relation relation : {Relation::less, Relation::less_equal, Relation::greater,
                                  Relation::greater_equal, Relation::not_equal}) {
    if (symbol.text == symbol_of(relation)) {
      return relation;
    }
  }
  return Relation::equal;
}

namespace {

bool is_integer_literal(const Node& node) {
  return node.kind == Kind::number && node.text.find('.') == std::string::npos;
}

bool has_name(const Node& node, const std::string& name) {
  return (node.kind == Kind::name && (name.empty() || node.text == name)) ||
         std::any_of(node.children.begin(), node.children.end(),
                     [&](const Node& child) { return has_name(child, name); });
}

/// The name in "m >= 4" or "0 < x < 1"; empty for any other chain.
std::string bounded_name(const Node& chain) {
  std::string name;
  for (const Node& side : chain.children) {
    if (side.kind == Kind::name && name.empty()) {
      name = side.text;
    } else if (has_name(side, "")) {
      return "";
    }
  }
  return name;
}

}  // namespace

FormulaParser::FormulaParser(SymbolSpan symbols, const Options& options, const Usage& document,
                             const Sources& sources)
    : symbols_(symbols), options_(options), document_(document), sources_(sources) {
  own_.note(symbols);
  end_.place = symbols.empty() ? Place{} : symbols.back().place;
}

const Symbol& FormulaParser::peek(std::size_t ahead) const {
  return next_ + ahead < symbols_.size() ? symbols_[next_ + ahead] : end_;
}

const Symbol& FormulaParser::take() { return next_ < symbols_.size() ? symbols_[next_++] : end_; }

bool FormulaParser::accept(std::string_view mark) {
  const bool found = peek().is(mark);
  next_ += found ? 1 : 0;
  return found;
}

void FormulaParser::fail(const Symbol& at, const std::string& reason) const {
  throw InputError(reason, position_of(at.place, sources_));
}

void FormulaParser::expected(const std::string& what) const {
  const Symbol& found = peek();
  if (found.kind == Symbol::Kind::problem) {
    fail(found, found.text);
  }
  if (found.is("...")) {
    fail(found, "it has an ellipsis (...)");
  }
  if (found.between_digits && next_ > 0) {
    fail(found, "'" + symbols_[next_ - 1].text + "," + peek(1).text +
                    "' looks like a number with a decimal comma");
  }
  if (found.is("inf") || found.is("in")) {
    fail(found, found.is("in") ? "it has a set (\\in)" : "it has an infinite value (\\infty)");
  }
  if (found.kind == Symbol::Kind::text) {
    fail(found, "the words '" + abbreviated(found.text, 40) + "' are part of what it says");
  }
  if (found.is("_") || found.is("^")) {
    fail(found, "it has an index or a second exponent on more than a name");
  }
  const std::string seen = found.kind == Symbol::Kind::end     ? "the formula ends"
                           : found.kind == Symbol::Kind::close ? "a bracket closes"
                                                               : "'" + found.text + "' stands";
  fail(found, seen + " where " + what + " should be");
}

void FormulaParser::descend() {
  if (++depth_ > syntax::max_nesting) {
    throw TooLarge(
        "this formula is nested deeper than the limit of " + std::to_string(syntax::max_nesting),
        position_of(peek().place, sources_));
  }
}

Node FormulaParser::make(Kind kind, const Symbol& at, std::string text,
                         std::vector<Node> children) const {
  return {kind, Joint::none, std::move(text), std::move(children), position_of(at.place, sources_)};
}

Node FormulaParser::quotient(const Symbol& at, Node above, Node below) const {
  below.joint = Joint::divide;
  return make(Kind::product, at, "", nodes_of(std::move(above), std::move(below)));
}

std::vector<Node> FormulaParser::chains() {
  for (const Symbol& symbol : symbols_) {
    if (symbol.kind == Symbol::Kind::problem) {
      fail(symbol, symbol.text);
    }
  }
  if (std::ranges::any_of(symbols_, [](const Symbol& symbol) {
        return is_logic_word(symbol, "or") || symbol.is("not");
      })) {
    return nodes_of(whole_logic());
  }
  std::vector<Node> found;
  found.push_back(chain());
  while (peek().kind != Symbol::Kind::end) {
    const Symbol& between = peek();
    const bool is_gap = between.space >= Symbol::wide && between.starts_operand();
    if (between.between_digits || !(is_gap || accept(",") || accept("and"))) {
      expected("an operator or a relation");
    }
    const Symbol& after = peek();
    found.push_back(chain());
    if (found.back().relations.empty() || found.front().relations.empty()) {
      fail(between, is_gap ? "a wide space may part two formulas, or two factors"
                           : "it is a list, and an item has no relation");
    }
    if (!between.is("and")) {
      refuse_unclear_list(found, after);
    }
  }
  return found;
}

void FormulaParser::refuse_unclear_list(const std::vector<Node>& chains,
                                        const Symbol& after) const {
  const Node& first = chains[chains.size() - 2];
  const Node& second = chains.back();
  if (first.children.back().kind == Kind::name && second.children.front().kind == Kind::name &&
      after.space < Symbol::medium) {
    fail(after, "a comma between two names may part two formulas, or list both in one");
  }
  const std::string name = bounded_name(second);
  if (!name.empty() && bounded_name(first).empty() &&
      std::any_of(first.children.begin(), first.children.end(),
                  [&](const Node& side) { return has_name(side, name); })) {
    fail(after, "'" + to_text(second) +
                    "' may be a second claim or a range; put \\text{and} or \\text{for} before it");
  }
}

Node FormulaParser::chain() {
  Node found = syntax::empty_chain();
  found.children.push_back(sum());
  if (peek().is("in") && (peek(1).opens("(") || peek(1).opens("["))) {
    return membership(std::move(found.children[0]));
  }
  while (peek().is_relation()) {
    found.relations.push_back(relation_of(take()));
    found.children.push_back(sum());
  }
  return found;
}

Node FormulaParser::membership(Node member) {
  const Symbol& sign = take();
  const auto relation_at = [](const Symbol& bracket) {
    return bracket.text == "(" ? Relation::less : Relation::less_equal;
  };
  Node found = syntax::empty_chain();
  const Symbol& open = take();
  if (peek().is("-") && peek(1).is("inf")) {
    next_ += 2;
  } else {
    found.children.push_back(sum());
    found.relations.push_back(relation_at(open));
  }
  found.children.push_back(std::move(member));
  if (!accept(",")) {
    fail(sign, "it has a set (\\in)");
  }
  accept("+");
  if (!accept("inf")) {
    found.children.push_back(sum());
    found.relations.push_back(relation_at(peek()));
  }
  if (peek().kind != Symbol::Kind::close || !is_one_of(take().text, {"(", "["})) {
    fail(sign, "it has a set (\\in)");
  }
  return found;
}

Node FormulaParser::sum() {
  const Symbol& first = peek();
  std::vector<Node> terms = nodes_of(product());
  while (peek().is("+") || peek().is("-")) {
    // In "a > 0 \qquad -b < 0" the sign starts a second formula.
    if (peek().space >= Symbol::wide && !peek().after_tab && peek().is("-") &&
        brackets_open_ == 0 && peek(1).space < Symbol::wide) {
      fail(peek(), "a wide space may part two formulas, or two terms");
    }
    const Joint joint = take().is("+") ? Joint::plus : Joint::minus;
    terms.emplace_back(product()).joint = joint;
  }
  return terms.size() == 1 ? std::move(terms[0]) : make(Kind::sum, first, "", std::move(terms));
}

bool FormulaParser::at_factor() const {
  return peek().starts_operand() && !(in_bars_ && peek().is("|")) &&
         (peek().space < Symbol::wide || brackets_open_ > 0);
}

Node FormulaParser::product() {
  const Symbol& first = peek();
  std::vector<Node> factors = nodes_of(signed_power());
  while (true) {
    if (peek().is("*") || peek().is("/")) {
      const Joint joint = take().is("*") ? Joint::times : Joint::divide;
      factors.emplace_back(signed_power()).joint = joint;
    } else if (at_factor()) {
      refuse_unclear_product(factors, peek());
      // Printed without a sign, a guessed product would look like a function's value.
      const Node& last =
          factors.back().kind == Kind::negate ? factors.back().children[0] : factors.back();
      const bool is_after_name = last.kind == Kind::name && opens_arguments(peek());
      const std::string name = last.text;
      Node factor = signed_power();
      const bool is_guess =
          is_after_name && !options_.numbers.contains(name) && !has_name(factor, name);
      factors.emplace_back(std::move(factor)).joint = is_guess ? Joint::times : Joint::adjacent;
    } else {
      return factors.size() == 1 ? std::move(factors[0])
                                 : make(Kind::product, first, "", std::move(factors));
    }
  }
}

void FormulaParser::refuse_unclear_product(const std::vector<Node>& factors,
                                           const Symbol& next) const {
  const Symbol& before = symbols_[next_ - 1];
  if (factors.back().joint == Joint::divide) {
    fail(next, "a product after '/' has two readings; use \\frac or brackets");
  }
  if (before.kind == Symbol::Kind::number && next.kind == Symbol::Kind::number) {
    fail(next, "two numbers stand side by side");
  }
  if (before.kind == Symbol::Kind::name && next.kind == Symbol::Kind::number && next.space == 0 &&
      !peek(1).is("^")) {
    fail(next, "'" + before.text + next.text + "' may be a name or a product");
  }
  const Node& last =
      factors.back().kind == Kind::negate ? factors.back().children[0] : factors.back();
  if (is_integer_literal(last) && next.is("frac") && peek(2).kind == Symbol::Kind::number &&
      peek(3).kind == Symbol::Kind::close && peek(5).kind == Symbol::Kind::number &&
      peek(6).kind == Symbol::Kind::close) {
    fail(next, "an integer before a fraction may be a mixed number or a product");
  }
  const bool holds_one_name =
      next.opens("(") && peek(1).kind == Symbol::Kind::name && peek(2).kind == Symbol::Kind::close;
  if (holds_one_name && last.kind != Kind::number && last.kind != Kind::name &&
      !options_.numbers.contains(peek(1).text)) {
    fail(next, "(" + peek(1).text + ") may be an argument or a factor");
  }
  if (next.is("|") && factor_followed_bars_) {
    fail(next, "the bars can be paired in two ways; use \\left| and \\right|");
  }
}

Node FormulaParser::signed_power() {
  const Symbol& first = peek();
  descend();
  Node node;
  if (accept("-")) {
    node = make(Kind::negate, first, "", nodes_of(signed_power()));
  } else {
    node = accept("+") ? signed_power() : power();
  }
  --depth_;
  return node;
}

Node FormulaParser::power() {
  const Symbol& first = peek();
  Node node = primary();
  const bool is_name = node.kind == Kind::name;
  if (accept("^")) {
    if (first.is("frac")) {
      fail(first, "the exponent may be on the fraction or on its numerator; use brackets");
    }
    Node exponent = argument();
    if (is_name) {
      refuse_possible_index(first, exponent);
    }
    node = make(Kind::power, first, "", nodes_of(std::move(node), std::move(exponent)));
  }
  if (is_name) {
    refuse_possible_call(first);
  }
  return node;
}

Node FormulaParser::primary() {
  const Symbol& first = peek();
  switch (first.kind) {
    case Symbol::Kind::number: return make(Kind::number, first, take().text);
    case Symbol::Kind::name: return named();
    case Symbol::Kind::function: return function();
    case Symbol::Kind::open:
      if (is_one_of(first.text, {"|", "floor", "ceil"})) {
        return make(Kind::call, first, first.text == "|" ? "abs" : first.text, bracketed(false));
      }
      return make(Kind::group, first, "", bracketed(false));
    default: break;
  }
  if (first.is("frac")) {
    return fraction();
  }
  if (first.is("sqrt")) {
    return root();
  }
  if (first.is("|")) {
    return between_bars();
  }
  expected("a number or a name");
}

Node FormulaParser::fraction() {
  const Symbol& sign = take();
  const bool has_d_above = peek(1).kind == Symbol::Kind::name &&
                           (peek(1).text == "d" || (peek(1).is_joined && peek(1).text[0] == 'd'));
  Node above = argument();
  if (has_d_above && peek(1).kind == Symbol::Kind::name && peek(1).text == "d" &&
      peek(2).kind == Symbol::Kind::name) {
    fail(sign, "it has a derivative (d/d" + peek(2).text + ")");
  }
  Node below = argument();
  return quotient(sign, std::move(above), std::move(below));
}

Node FormulaParser::root() {
  const Symbol& sign = take();
  if (!peek().opens("[")) {
    return make(Kind::call, sign, "sqrt", nodes_of(argument()));
  }
  Node degree = argument();
  if (degree.kind == Kind::number && is_one_of(degree.text, {"2", "3"})) {
    return make(Kind::call, sign, degree.text == "2" ? "sqrt" : "cbrt", nodes_of(argument()));
  }
  return make(
      Kind::power, sign, "",
      nodes_of(argument(), quotient(sign, make(Kind::number, sign, "1"), std::move(degree))));
}

Node FormulaParser::between_bars() {
  const Symbol& open = take();
  const bool is_double = peek().is("|");
  const bool was_in_bars = std::exchange(in_bars_, true);
  Node content = sum();
  in_bars_ = was_in_bars;
  if (!accept("|")) {
    fail(open, "this '|' has no partner");
  }
  if (is_double && content.kind == Kind::call) {
    fail(open, "it has a norm (||)");
  }
  factor_followed_bars_ = peek().starts_operand() && !peek().is("|");
  return make(Kind::call, open, "abs", nodes_of(std::move(content)));
}

std::vector<Node> FormulaParser::bracketed(bool is_list) {
  const Symbol& open = take();
  const bool was_in_bars = std::exchange(in_bars_, false);
  ++brackets_open_;
  std::vector<Node> items = nodes_of(sum());
  std::size_t tight_comma = 0;
  bool has_spaced_comma = false;
  while (is_list && peek().is(",")) {
    tight_comma = peek().between_digits ? next_ : tight_comma;
    has_spaced_comma = take().before_blank || has_spaced_comma;
    items.push_back(sum());
  }
  // Whoever writes \max(x, 0,5) does not mean three arguments.
  if (tight_comma != 0 && has_spaced_comma) {
    next_ = tight_comma;
    expected("");
  }
  if (peek().is(",") && !peek().between_digits) {
    fail(peek(), "it has a tuple, a set or an interval");
  }
  if (peek().kind != Symbol::Kind::close) {
    expected("a closing bracket");
  }
  if (take().text != open.text) {
    fail(open, "this bracket is closed by one of another kind");
  }
  --brackets_open_;
  in_bars_ = was_in_bars;
  return items;
}

Node FormulaParser::argument() {
  if (peek().kind != Symbol::Kind::open) {
    expected("an argument");
  }
  return std::move(bracketed(false)[0]);
}

}  // namespace proviso::latex
