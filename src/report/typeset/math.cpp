#include "report/typeset/math.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "language/builtins.hpp"
#include "language/connectives.hpp"
#include "report/typeset/latex_text.hpp"
#include "report/typeset/math_binders.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using syntax::Joint;
using syntax::Node;
using NodeKind = syntax::Kind;

Math math_digits(const std::string& digits) { return {Math::Kind::number, digits, digits}; }

Math math_symbol(Math::Kind kind, std::string_view symbol) {
  std::size_t offset = 0;
  const std::string_view command = latex_math_symbol(next_character(symbol, offset));
  const bool is_brace = symbol == "{" || symbol == "}";
  return {kind, std::string(symbol),
          is_brace ? (symbol == "{" ? "\\lbrace" : "\\rbrace")
                   : std::string(command.empty() ? symbol : command)};
}

/// A Latin or Greek letter, if `word` names one.
std::optional<Math> math_letter(const std::string& word) {
  if (word.size() == 1) {
    return Math{Math::Kind::name, word, word};
  }
  const std::string command = (word == "epsilon" ? "\\var" : "\\") + word;
  for (const char32_t letter : std::u32string_view(U"αβγδεζηθικλμνξπρστυϕχψωΓΔΘΛΞΠΣΥΦΨΩℓ")) {
    if (latex_math_symbol(letter) == command) {
      Math math{Math::Kind::name, "", command};
      append_character(math.text, letter);
      return math;
    }
  }
  return std::nullopt;
}

Math math_word(const std::string& word) {
  std::string latex;
  for (const char c : word) {
    latex += c == '_' ? std::string("\\_") : std::string(1, c);
  }
  return math_letter(word).value_or(Math{Math::Kind::name, word, "\\mathit{" + latex + "}"});
}

Math math_subscript(const std::string& script) {
  if (script.find_first_not_of("0123456789") == std::string::npos) {
    return math_digits(script);
  }
  return math_letter(script).value_or(
      Math{Math::Kind::upright, script, "\\mathrm{" + script + "}"});
}

bool has_exponent_part(const Node& node) {
  return node.kind == NodeKind::number && node.text.find_first_of("eE") != std::string::npos;
}

/// 2e-3 is 2·10^-3.
Math math_literal(const std::string& text) {
  const std::size_t mark = text.find_first_of("eE");
  if (mark == std::string::npos) {
    return math_digits(text);
  }
  Math exponent = math_digits(text.substr(text.find_first_not_of("+-", mark + 1)));
  if (text[mark + 1] == '-') {
    exponent = math_row({math_sign("−"), exponent});
  }
  Math scale = math_pair(Math::Kind::superscript, math_digits("10"), exponent);
  const std::string digits = text.substr(0, mark);
  return digits == "1" ? scale : math_row({math_digits(digits), math_infix("⋅"), scale});
}

/// The leaf or the two-dimensional part with which `math` starts or ends.
const Math& math_edge(const Math& math, bool last) {
  if (math.kind == Math::Kind::row && !math.parts.empty()) {
    return math_edge(last ? math.parts.back() : math.parts.front(), last);
  }
  const bool is_script = math.kind == Math::Kind::subscript || math.kind == Math::Kind::superscript;
  return is_script ? math_edge(math.parts[0], last) : math;
}

bool has_terms(const Math& math) {
  return std::any_of(math.parts.begin(), math.parts.end(), [](const Math& part) {
    return part.kind == Math::Kind::infix && part.text != "⋅";
  });
}

/// Side by side, 2 3 would be one number, 2 1/2 a mixed fraction, two words one word, and x(y) a
/// call.
bool needs_dot(const Math& before, const Math& after) {
  const Math& left = math_edge(before, true);
  const Math& right = math_edge(after, false);
  const auto is_word = [](const Math& leaf) {
    return leaf.kind == Math::Kind::name && count_characters(leaf.text) > 1;
  };
  const bool looks_called = (left.kind == Math::Kind::name || left.kind == Math::Kind::fenced) &&
                            right.kind == Math::Kind::fenced && right.parts[0].text == "(" &&
                            !has_terms(right.parts[1]);
  return looks_called || (left.kind == Math::Kind::number && right.text == "e") ||
         right.kind == Math::Kind::number || right.kind == Math::Kind::fraction || is_word(left) ||
         (is_word(right) && left.kind == Math::Kind::name);
}

/// Factors side by side, and divisors after a slash.
Math math_factors(std::span<const Node> factors, Quotients quotients) {
  std::vector<Math> row;
  bool after_quotient = false;
  for (const Node& factor : factors) {
    const bool divides = factor.joint == Joint::divide;
    const bool is_compound = factor.kind == NodeKind::negate || factor.kind == NodeKind::product;
    // A binder would reach over the factors after it.
    const bool is_loose =
        (factor.kind == NodeKind::sum && factors.size() > 1) ||
        (factor.kind == NodeKind::binder && (divides || &factor != &factors.back())) ||
        (is_compound && !row.empty()) || (divides && has_exponent_part(factor));
    Math math = math_of(factor, quotients);
    if (is_loose) {
      math = math_bracketed(std::move(math));
    }
    if (divides) {
      row.push_back(math_sign("/"));
    } else if (!row.empty() && (after_quotient || needs_dot(row.back(), math))) {
      row.push_back(math_infix("⋅"));
    }
    row.push_back(std::move(math));
    after_quotient = divides || factor.kind == NodeKind::product;
  }
  return math_row(std::move(row));
}

/// a*b/c*d is ab over c, and then d. Inside a fraction, quotients are slashed.
Math math_product(const Node& node, Quotients quotients) {
  std::span<const Node> rest = node.children;
  if (quotients == Quotients::slashed) {
    return math_factors(rest, quotients);
  }
  const auto divides = [](const Node& factor) { return factor.joint == Joint::divide; };
  std::vector<Math> row;
  while (!rest.empty()) {
    const auto first_divisor = std::find_if(rest.begin(), rest.end(), divides);
    const auto end = std::find_if_not(first_divisor, rest.end(), divides);
    Math math;
    if (first_divisor == rest.end()) {
      math = math_factors(rest, quotients);
      if (!row.empty() && (rest[0].kind == NodeKind::sum || math_edge(math, false).text == "−")) {
        math = math_bracketed(std::move(math));
      }
    } else {
      const std::span<const Node> above(rest.begin(), end - 1);
      math = math_pair(Math::Kind::fraction,
                       above.size() == 1 ? math_of(ungrouped(above[0]), Quotients::slashed)
                                         : math_factors(above, Quotients::slashed),
                       math_of(ungrouped(*(end - 1)), Quotients::slashed));
    }
    if (!row.empty() && needs_dot(row.back(), math)) {
      row.push_back(math_infix("⋅"));
    }
    row.push_back(std::move(math));
    rest = {end, rest.end()};
  }
  return math_row(std::move(row));
}

Math math_sum(const Node& node, Quotients quotients) {
  std::vector<Math> row;
  for (const Node& term : node.children) {
    Math math = math_of(term, quotients);
    if (!row.empty()) {
      row.push_back(math_infix(term.joint == Joint::minus ? "−" : "+"));
      if (term.kind == NodeKind::sum || math_edge(math, false).text == "−") {
        math = math_bracketed(std::move(math));
      }
    }
    row.push_back(std::move(math));
  }
  return math_row(std::move(row));
}

Math math_factorial(const Node& operand, Quotients quotients) {
  const bool is_atom = operand.kind == NodeKind::name || operand.kind == NodeKind::member ||
                       operand.kind == NodeKind::group ||
                       (operand.kind == NodeKind::number && !has_exponent_part(operand));
  Math math = math_of(operand, quotients);
  return math_pair(Math::Kind::row, is_atom ? std::move(math) : math_bracketed(std::move(math)),
                   math_sign("!"));
}

Math math_call(const Node& node, Quotients quotients) {
  const std::string& name = node.text;
  const syntax::Builtin* builtin = syntax::find_builtin(name);
  if (name == "factorial" && node.children.size() == 1) {
    return math_factorial(node.children[0], quotients);
  }
  if (name == "binomial" && node.children.size() == 2) {
    return math_pair(Math::Kind::binomial, math_of(node.children[0], Quotients::slashed),
                     math_of(node.children[1], Quotients::slashed));
  }
  Math inside = math_list(node.children, quotients);
  static const std::map<std::string, std::pair<const char*, const char*>> fences{
      {"abs", {"∣", "∣"}}, {"floor", {"⌊", "⌋"}}, {"ceil", {"⌈", "⌉"}}};
  if (const auto fence = fences.find(name); fence != fences.end()) {
    return math_fenced(fence->second.first, std::move(inside), fence->second.second);
  }
  if (name == "cbrt") {
    return math_pair(Math::Kind::root, std::move(inside), math_digits("3"));
  }
  if (name == "sqrt") {
    return {.kind = Math::Kind::root, .parts = {std::move(inside)}};
  }
  Math head = math_name(name);
  if (name == "log2" || name == "log10") {
    head = math_pair(Math::Kind::subscript, {Math::Kind::upright, "log", "\\log"},
                     math_digits(name.substr(3)));
  } else if (builtin != nullptr && builtin->arity.count > 0) {
    const Function& function = *builtin->function;
    const std::string word(name == function.name && !function.latex.empty() ? function.latex
                                                                            : name);
    head = {Math::Kind::upright, word,
            function.latex.empty() ? "\\mathop{\\mathrm{" + word + "}}" : "\\" + word};
  }
  return math_pair(Math::Kind::row, std::move(head), math_bracketed(std::move(inside)));
}

Math math_power(const Node& node, Quotients quotients) {
  const Node& base = node.children[0];
  const bool is_atom = base.kind == NodeKind::name || base.kind == NodeKind::group ||
                       (base.kind == NodeKind::call && base.text != "factorial") ||
                       base.kind == NodeKind::choice || base.kind == NodeKind::member ||
                       (base.kind == NodeKind::number && !has_exponent_part(base));
  Math below = math_of(base, quotients);
  // log(x)^2 may be read as log(x^2).
  const bool is_open_call =
      below.kind == Math::Kind::row && math_edge(below, false).kind == Math::Kind::upright;
  return math_pair(Math::Kind::superscript,
                   is_atom && !is_open_call ? std::move(below) : math_bracketed(std::move(below)),
                   math_of(ungrouped(node.children[1]), Quotients::slashed));
}

Math math_chain(const Node& chain, Quotients quotients) {
  std::vector<Math> row{math_of(chain.children[0], quotients)};
  for (std::size_t i = 0; i < chain.relations.size(); ++i) {
    row.push_back(math_of(chain.relations[i]));
    row.push_back(math_of(chain.children[i + 1], quotients));
  }
  return math_row(std::move(row));
}

Math math_connective(const Node& node, Quotients quotients) {
  const syntax::Connective& connective = *syntax::find_connective(node.text);
  if (connective.form == syntax::Connective::Form::prefix) {
    // In print, ¬x < 1 would deny x.
    return math_pair(Math::Kind::row, math_sign(connective.sign),
                     math_bracketed(math_of(ungrouped(node.children[0]), quotients)));
  }
  std::vector<Math> row;
  for (const Node& child : node.children) {
    if (!row.empty()) {
      row.push_back({Math::Kind::connective, std::string(connective.sign),
                     "\\" + std::string(connective.commands[0])});
    }
    Math math = math_of(child, quotients);
    row.push_back(is_too_loose(child, node) ? math_bracketed(std::move(math)) : std::move(math));
  }
  return math_row(std::move(row));
}

/// Cases stand one above the other where quotients do.
Math math_choice(const Node& node, Quotients quotients) {
  const auto part = [&](std::size_t i) {
    return math_of(ungrouped(node.children[i]), Quotients::slashed);
  };
  if (quotients == Quotients::stacked) {
    return math_fenced("{", {.kind = Math::Kind::cases, .parts = {part(1), part(0), part(2)}}, "}");
  }
  return math_pair(
      Math::Kind::row, {Math::Kind::upright, "if", "\\mathop{\\mathrm{if}}"},
      math_bracketed(math_row({part(0), math_sign(","), part(1), math_sign(","), part(2)})));
}

}  // namespace

bool Math::is_large_sign() const {
  return kind == Kind::sign && (text == "∑" || text == "∏" || text == "∫");
}

bool Math::is_tall() const {
  return kind == Kind::fraction || kind == Kind::cases || kind == Kind::binomial ||
         is_large_sign() ||
         std::any_of(parts.begin(), parts.end(), [](const Math& part) { return part.is_tall(); });
}

Math math_row(std::vector<Math> parts) {
  return parts.size() == 1 ? std::move(parts[0]) : Math{.parts = std::move(parts)};
}

Math math_pair(Math::Kind kind, Math first, Math second) {
  Math pair{kind};
  pair.parts.push_back(std::move(first));
  pair.parts.push_back(std::move(second));
  return pair;
}

Math math_bracketed(Math content) { return math_fenced("(", std::move(content), ")"); }

Math math_list(std::span<const Node> items, Quotients quotients) {
  std::vector<Math> list;
  for (const Node& item : items) {
    if (!list.empty()) {
      list.push_back(math_sign(","));
    }
    list.push_back(math_of(item, quotients));
  }
  return math_row(std::move(list));
}

Math math_infix(std::string_view symbol) { return math_symbol(Math::Kind::infix, symbol); }

Math math_sign(std::string_view symbol) { return math_symbol(Math::Kind::sign, symbol); }

Math math_fenced(std::string_view open, Math content, std::string_view close) {
  Math fenced = math_pair(Math::Kind::fenced, math_sign(open), std::move(content));
  fenced.parts.push_back(math_sign(close));
  return fenced;
}

Math math_name(const std::string& name) {
  if (name == "inf") {
    return math_symbol(Math::Kind::upright, "∞");
  }
  if (const std::size_t open = name.find('['); open != std::string::npos && name.ends_with(']')) {
    return math_pair(Math::Kind::subscript, math_name(name.substr(0, open)),
                     math_digits(name.substr(open + 1, name.size() - open - 2)));
  }
  const std::size_t length = name.find_last_not_of('\'') + 1;
  const std::string stem = name.substr(0, length);
  const std::size_t bar = stem.find('_');
  const std::optional<Math> letter = math_letter(stem.substr(0, bar));
  const bool has_subscript = letter && bar != std::string::npos && bar + 1 < length &&
                             stem.find_first_of("_'", bar + 1) == std::string::npos;
  Math math = has_subscript
                  ? math_pair(Math::Kind::subscript, *letter, math_subscript(stem.substr(bar + 1)))
                  : math_word(stem);
  if (length == name.size()) {
    return math;
  }
  Math primes{Math::Kind::sign, "", name.substr(length)};
  for (std::size_t i = length; i < name.size(); ++i) {
    primes.text += "′";
  }
  return math_pair(Math::Kind::superscript, std::move(math), std::move(primes));
}

Math math_of(const Node& node, Quotients quotients) {
  switch (node.kind) {
    case NodeKind::number: return math_literal(node.text);
    case NodeKind::name: return math_name(node.text);
    case NodeKind::call: return math_call(node, quotients);
    case NodeKind::group: return math_bracketed(math_of(node.children[0], quotients));
    case NodeKind::sum: return math_sum(node, quotients);
    case NodeKind::product: return math_product(node, quotients);
    case NodeKind::power: return math_power(node, quotients);
    case NodeKind::chain: return math_chain(node, quotients);
    case NodeKind::connective: return math_connective(node, quotients);
    case NodeKind::choice: return math_choice(node, quotients);
    case NodeKind::binder: return math_binder(node, quotients);
    case NodeKind::factorial: return math_factorial(node.children[0], quotients);
    case NodeKind::member:
      return math_pair(Math::Kind::subscript, math_name(node.text),
                       math_list(node.children, Quotients::slashed));
    case NodeKind::list: return math_bracketed(math_list(node.children, Quotients::slashed));
    case NodeKind::negate: break;
  }
  Math operand = math_of(node.children[0], quotients);
  const bool is_loose =
      node.children[0].kind == NodeKind::sum || math_edge(operand, false).text == "−";
  return math_pair(Math::Kind::row, math_sign("−"),
                   is_loose ? math_bracketed(std::move(operand)) : std::move(operand));
}

Math math_of(Relation relation) {
  static constexpr std::array symbols{"<", "≤", ">", "≥", "=", "≠"};
  return math_infix(symbols.at(static_cast<std::size_t>(relation)));
}

}  // namespace proviso::report
