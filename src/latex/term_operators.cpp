// Sums, products, extrema, limits, integrals and cases.

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include "latex/links.hpp"
#include "latex/quantities.hpp"
#include "latex/sets.hpp"
#include "latex/term_parser.hpp"

namespace proviso::latex {

using syntax::Kind;
using syntax::Node;

namespace {

bool depends_on(const Node& node, const std::string& variable) {
  return std::ranges::any_of(syntax::free_names(node),
                             [&](const Node* name) { return name->text == variable; });
}

bool binds_something(const Symbol& symbol) {
  return symbol.is_large_operator() ||
         (symbol.kind == Symbol::Kind::function && is_one_of(symbol.text, {"min", "max"}));
}

/// The names that an operator may bind: those before the first sign below it, or else the second.
std::vector<std::string> variables_below(SymbolSpan lower) {
  const auto ends = [](const Symbol& symbol) { return is_sign(symbol) || symbol.is(":"); };
  std::vector<std::string> names;
  for (const SymbolSpan side : split_outside(lower, ends)) {
    for (const Symbol& symbol : names.empty() ? side : SymbolSpan()) {
      if (symbol.kind == Symbol::Kind::name) {
        names.push_back(symbol.text);
      }
    }
  }
  return names;
}

Node binder_over(const Position& position, const std::string& word, syntax::BinderRange over,
                 const Node& body) {
  Node binder = node_at(position, Kind::binder, word, {syntax::ungrouped(body)});
  binder.over = std::make_shared<const syntax::BinderRange>(std::move(over));
  return binder;
}

/// Where the "dx" of an integral starts, past those of the integrals inside it; else the size.
std::size_t differential_in(SymbolSpan symbols) {
  int inner = 0;
  int depth = 0;
  for (std::size_t i = 0; i + 1 < symbols.size() && depth >= 0; ++i) {
    inner += symbols[i].is("integral") ? 1 : 0;
    depth += symbols[i].nesting();
    if (symbols[i].kind == Symbol::Kind::name && symbols[i].text == "d" &&
        symbols[i + 1].kind == Symbol::Kind::name && inner-- == 0) {
      return i;
    }
  }
  return symbols.size();
}

bool are_complements(const std::optional<Node>& first, const std::optional<Node>& second) {
  if (!first || !second) {
    return false;
  }
  const Node& a = *first;
  const Node& b = *second;
  if (a.relations.size() != 1 || b.relations.size() != 1 ||
      to_text(a.children[0]) != to_text(b.children[0]) ||
      to_text(a.children[1]) != to_text(b.children[1])) {
    return false;
  }
  const std::string signs =
      std::string(symbol_of(a.relations[0])) + " " + symbol_of(b.relations[0]);
  return is_one_of(signs, {"< >=", ">= <", "> <=", "<= >", "<= >=", ">= <=", "= !=", "!= ="});
}

}  // namespace

Node TermParser::large_operator() {
  const std::size_t start = next_;
  const Symbol& sign = take();
  const Scripts scripts = take_scripts();
  const SymbolSpan lower = scripts.lower.value_or(SymbolSpan());
  const bool is_series = sign.is("sum") || sign.is("prod");
  std::optional<syntax::BinderRange> over;
  if (is_series || sign.kind == Symbol::Kind::function) {
    over = binding_of(lower, scripts.upper, is_series, inner_setting(), guesses_);
  }
  if (!over) {
    std::vector<std::string> variables = variables_below(lower);
    if (!scripts.lower && peek().opens("\\{")) {
      take_brackets();
      return opaque(since(start), "(", ")");
    }
    // Without a subscript, the usual letters may be meant.
    body_of(sign, scripts.lower ? variables : std::vector<std::string>{"i", "j"});
    const bool binds_one =
        !variables.empty() && lower[0].kind == Symbol::Kind::name &&
        (lower.size() == 1 || lower[1].is("in") || lower[1].is("=") || lower[1].is(":"));
    return opaque(since(start), "(", ")", binds_one ? variables[0] : "");
  }
  setting_.bound.push_back(over->name);
  Node body = body_of(sign, {over->name});
  setting_.bound.pop_back();
  // In \sum_{i > k} p_i, the p_i may well come to an end.
  if (!over->range.upper && !scripts.upper && lower[1].is_relation() &&
      has_quantity_of(body, over->name)) {
    return opaque(since(start), "(", ")");
  }
  // A factor after the body makes no difference to a sum, but to the others it does.
  std::vector<Node> factors;
  while (!sign.is("sum") && body.kind == Kind::product && depends_on(body, over->name) &&
         !depends_on(body.children.back(), over->name)) {
    const Node& last = body.children.back();
    const bool is_operator = last.kind == Kind::binder || last.text.starts_with('(');
    if (!is_operator && last.joint == syntax::Joint::divide) {
      break;
    }
    if (!is_operator) {
      fail(sign, "it is not clear whether the last factor belongs to the " + sign.text +
                     "; use brackets");
    }
    factors.insert(factors.begin(), last);
    body.children.pop_back();
    if (body.children.size() == 1) {
      body = Node(body.children[0]);
    }
  }
  factors.insert(factors.begin(),
                 binder_over(setting_.position(sign), sign.text, *std::move(over), body));
  return factors.size() == 1 ? std::move(factors[0])
                             : make(Kind::product, sign, "", std::move(factors));
}

Node TermParser::body_of(const Symbol& sign, const std::vector<std::string>& variables) {
  std::vector<Node> terms = nodes_of(product());
  // Authors leave out the brackets of \sum_i (a_i + b_i), since b_i has no meaning outside it.
  std::size_t end = next_;
  int depth = 0;
  const bool goes_on = peek().is("+") || peek().is("-");
  for (std::size_t i = next_; goes_on && i < symbols_.size() && !binds_something(symbols_[i]);
       ++i) {
    depth += symbols_[i].nesting();
    if (depth < 0 || (depth == 0 && (symbols_[i].is(",") || is_sign(symbols_[i])))) {
      break;
    }
    if (symbols_[i].kind == Symbol::Kind::name &&
        std::ranges::find(variables, symbols_[i].text) != variables.end()) {
      end = i;
    }
  }
  while (next_ < end && (peek().is("+") || peek().is("-"))) {
    guesses_.add("the " + sign.text +
                 " is read as reaching over the later terms that have its variable");
    const syntax::Joint joint = take().is("+") ? syntax::Joint::plus : syntax::Joint::minus;
    terms.emplace_back(product()).joint = joint;
  }
  return terms.size() == 1 ? std::move(terms[0]) : make(Kind::sum, sign, "", std::move(terms));
}

Node TermParser::integral() {
  const std::size_t start = next_;
  const Symbol& sign = take();
  const Scripts scripts = take_scripts();
  const SymbolSpan rest = symbols_.subspan(next_);
  const std::size_t at = differential_in(rest);
  if (at == rest.size()) {
    body_of(sign, {});
    return opaque(since(start), "(", ")");
  }
  // The dx ends the body, or else the numerator of a fraction that does.
  Symbols body(rest.begin(), rest.begin() + static_cast<std::ptrdiff_t>(at));
  std::size_t end = at + 2;
  int depth = 0;
  for (const Symbol& symbol : body) {
    depth += symbol.nesting();
  }
  if (body.empty() || body.back().opens("{") || body.back().is("*")) {
    body.push_back({Symbol::Kind::number, "1", sign.place});
  }
  if (depth == 1 && end + 1 < rest.size() && rest[end].nesting() < 0 && rest[end + 1].opens("{")) {
    end = std::min(after_brackets(rest, end + 1), rest.size());
    const SymbolSpan below = rest.subspan(at + 2, end - at - 2);
    body.insert(body.end(), below.begin(), below.end());
  }
  next_ += end;
  const std::string& variable = rest[at + 1].text;
  if (at == 0 && end == 2 && peek().starts_operand()) {
    fail(sign, "it has an integral whose dx comes first");
  }
  if (peek().is("_") || peek().opens("(") || !scripts.lower) {
    fail(sign, "it has an integral without limits, or with respect to a measure");
  }
  setting_.bound.push_back(variable);
  const Node integrand = part(body);
  setting_.bound.pop_back();
  if (!scripts.upper) {
    return opaque(since(start), "(", ")", variable);
  }
  const auto limit = [&](SymbolSpan symbols, bool is_lower) -> std::optional<Node> {
    symbols = symbols.size() > 2 && symbols[0].text == variable && symbols[1].is("=")
                  ? symbols.subspan(2)
                  : symbols;
    const std::string text = printed(symbols);
    const bool is_infinite = is_lower ? text == "-inf" : text == "inf" || text == "+inf";
    return is_infinite ? std::nullopt : std::optional(part(symbols));
  };
  const auto over = [&](const std::optional<Node>& from, const std::optional<Node>& to) {
    const Position position = setting_.position(sign);
    return binder_over(
        position, "integral",
        {variable, {syntax::Range::Form::interval, from, to, true, true, {}, position}}, integrand);
  };
  const std::optional<Node> from = limit(*scripts.lower, true);
  const std::optional<Node> to = limit(*scripts.upper, false);
  if (!from || !to) {
    return over(from, to);
  }
  // Each level may double the tree.
  constexpr std::size_t most_levels = 4;
  if (setting_.bound.size() >= most_levels) {
    fail(sign, "it has an integral inside too many others");
  }
  const Node in_order = comparison_of(*from, Relation::less_equal, *to);
  const std::optional<int> order = sign_of_difference(*from, *to);
  const std::optional<bool> is_so = order ? std::optional(*order <= 0) : std::nullopt;
  if (!is_so && setting_.bound.empty()) {
    guesses_.presumed.push_back(in_order);
  }
  if (is_so.value_or(setting_.bound.empty())) {
    return over(from, to);
  }
  Node reversed = make(Kind::negate, sign, "", nodes_of(over(to, from)));
  return is_so ? make(Kind::group, sign, "", nodes_of(std::move(reversed)))
               : make(Kind::choice, sign, "if",
                      nodes_of(in_order, over(from, to), std::move(reversed)));
}

Node TermParser::cases() {
  const Symbol& open = peek();
  std::vector<std::pair<Node, std::optional<Node>>> rows;
  for (const SymbolSpan row : split_outside(
           inside(take_brackets()), [](const Symbol& symbol) { return symbol.is("\\\\"); })) {
    if (row.empty()) {
      continue;
    }
    const std::size_t tab = find_outside(row, [](const Symbol& symbol) {
      return symbol.is("&") || symbol.is(",") || symbol.kind == Symbol::Kind::text;
    });
    if (tab == row.size() || (!rows.empty() && !rows.back().second)) {
      fail(row[0], "it has a case without a condition");
    }
    Symbols condition(row.begin() + static_cast<std::ptrdiff_t>(tab), row.end());
    std::erase_if(condition, [](const Symbol& symbol) { return symbol.is("&"); });
    const std::string words = in_lower_case(printed(condition));
    const bool is_rest =
        std::ranges::any_of(std::array{"otherwise", "else", "o.w", "o/w"},
                            [&](const char* word) { return words.find(word) <= 2; }) &&
        !has_sign(condition);
    Node value = part(row.first(tab));
    rows.emplace_back(std::move(value), is_rest ? std::nullopt
                                                : std::optional(condition_of(
                                                      condition, open, inner_setting(), guesses_)));
  }
  if (rows.empty()) {
    fail(open, "it has no cases");
  }
  if (rows.size() == 2 && are_complements(rows[0].second, rows[1].second)) {
    rows[1].second.reset();
  }
  // Where no case applies, there is no value.
  Node rest = quotient(open, make(Kind::number, open, "0"), make(Kind::number, open, "0"));
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    descend();
    const std::optional<Node>& condition = row->second;
    rest = condition
               ? make(Kind::choice, open, "if", nodes_of(*condition, row->first, std::move(rest)))
               : row->first;
  }
  depth_ -= static_cast<int>(rows.size());
  return rest;
}

}  // namespace proviso::latex
