// The words and formulas with which a display gives the range of its names.

#include <algorithm>
#include <utility>

#include "latex/links.hpp"
#include "latex/spans.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;

bool is_filler(std::string_view word) {
  return is_one_of(
      word, {"for",      "all",       "every", "each",     "any",      "if",    "when",
             "whenever", "where",     "with",  "provided", "assuming", "given", "and",
             "such",     "that",      "s",     "t",        "is",       "are",   "a",
             "an",       "as",        "long",  "number",   "numbers",  "real",  "reals",
             "constant", "constants", "fixed", "value",    "values",   "of",    "sufficiently",
             "enough",   "arbitrary", "holds"});
}

bool is_adjective(std::string_view word) {
  return is_one_of(word, {"integer", "integers", "integral", "natural", "odd", "even", "positive",
                          "nonnegative", "large"});
}

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : in_lower_case(text)) {
    if (is_ascii_alphanumeric(c) || c == '\\' || static_cast<unsigned char>(c) > 127) {
      words.back() += c;
    } else if (c != '-') {
      words.emplace_back();
    }
  }
  std::erase(words, "");
  return words;
}

bool is_wording(const Symbol& symbol) {
  return symbol.kind == Symbol::Kind::text || symbol.is("forall") || symbol.is(":") ||
         (symbol.kind == Symbol::Kind::name && symbol.is_word &&
          (is_adjective(symbol.text) || is_filler(symbol.text)));
}

SymbolSpan without_punctuation(SymbolSpan symbols) {
  const auto is_loose = [](const Symbol& symbol) { return symbol.is(",") || symbol.is("."); };
  while (!symbols.empty() && is_loose(symbols.front())) {
    symbols = symbols.subspan(1);
  }
  while (!symbols.empty() && is_loose(symbols.back())) {
    symbols = symbols.first(symbols.size() - 1);
  }
  return symbols;
}

std::vector<Link> links_in(SymbolSpan symbols, const Setting& setting) {
  std::vector<Link> links;
  for (const SymbolSpan statement : statements_in(without_punctuation(symbols))) {
    const Chain chain = chain_of(statement, setting);
    links.insert(links.end(), chain.links.begin(), chain.links.end());
  }
  return links;
}

/// What the words around a formula describe: k in "k > 2" and in "0 < k < n", and both in "m, n".
std::vector<SymbolSpan> subjects_of(SymbolSpan formula) {
  const std::vector<SymbolSpan> sides = split_outside(without_punctuation(formula), is_sign);
  const bool is_second =
      sides.size() > 2 || (sides.size() == 2 && !is_lone_name(items_of(sides[0])[0]));
  return items_of(sides[is_second ? 1 : 0]);
}

Link described(const std::string& adjective, SymbolSpan subject, const Setting& setting) {
  Link link =
      link_for(adjective == "large" ? Link::Form::large : Link::Form::membership, subject, setting);
  link.text += " " + adjective;
  fill(link, [&](Guesses& guesses) -> std::optional<Node> {
    const Node term = term_of(subject, setting, guesses);
    const auto number = [&](const char* digits) {
      return node_at(link.position, Kind::number, digits);
    };
    if (adjective == "large") {
      return term;
    }
    if (adjective == "positive" || adjective == "nonnegative") {
      return comparison_of(
          term, adjective == "positive" ? Relation::greater : Relation::greater_equal, number("0"));
    }
    link.integers.push_back(term);
    if (adjective == "odd" || adjective == "even") {
      return comparison_of(node_at(link.position, Kind::call, "mod", {term, number("2")}),
                           Relation::equal, number(adjective == "odd" ? "1" : "0"));
    }
    return adjective == "natural"
               ? std::optional(comparison_of(term, Relation::greater_equal, number("1")))
               : std::nullopt;
  });
  return link;
}

}  // namespace

std::vector<Link> restrictions_in(SymbolSpan words, const Setting& setting) {
  std::vector<Link> links;
  std::vector<std::string> adjectives;
  SymbolSpan last;
  bool is_understood = true;
  // How many links the clauses before the first unknown word give.
  std::size_t understood = 0;
  const auto describe = [&](SymbolSpan formula) {
    for (const std::string& adjective : std::exchange(adjectives, {})) {
      for (const SymbolSpan subject : subjects_of(formula)) {
        is_understood = is_understood && !subject.empty();
        if (!subject.empty()) {
          links.push_back(described(adjective, subject, setting));
        }
      }
    }
  };
  for (const SymbolSpan run : split_outside(words, is_wording)) {
    const Symbol* before = run.data() == words.data() ? nullptr : run.data() - 1;
    for (const std::string& word :
         words_in(before == nullptr || before->kind == Symbol::Kind::mark ? "" : before->text)) {
      // In "n is even and k > 2", the adjective is about n.
      if (is_one_of(word, {"and", "with", "such", "for"}) && !last.empty()) {
        describe(last);
        last = {};
        understood = is_understood ? links.size() : understood;
      }
      if (is_adjective(word)) {
        adjectives.push_back(word);
      }
      is_understood = is_understood && (is_adjective(word) || is_filler(word));
      understood = word == "or" ? 0 : understood;
    }
    if (const SymbolSpan formula = without_punctuation(run); !formula.empty()) {
      const std::vector<Link> more = links_in(formula, setting);
      is_understood =
          is_understood && (!more.empty() || std::ranges::all_of(items_of(formula), is_lone_name));
      describe(formula);
      links.insert(links.end(), more.begin(), more.end());
      last = formula;
    }
  }
  describe(last);
  if (!is_understood) {
    Link link = link_for(Link::Form::other, words, setting);
    link.problem = {"the words '" + abbreviated(link.text, 60) + "' were not read", link.position};
    links.resize(understood);
    links.push_back(link);
  }
  return links;
}

Node condition_of(SymbolSpan words, const Symbol& owner, const Setting& setting, Guesses& guesses) {
  std::vector<Node> alternatives;
  for (const SymbolSpan alternative : split_outside(words, [](const Symbol& symbol) {
         return symbol.text == "or" && symbol.kind != Symbol::Kind::name;
       })) {
    alternatives.push_back(
        conjunction_of(restrictions_in(alternative, setting), setting.position(owner), guesses));
  }
  return joined_by("or", std::move(alternatives));
}

std::vector<Link> formulas_among(SymbolSpan words, const Setting& setting) {
  Setting inner = setting;
  ++inner.depth;
  std::vector<Link> links;
  for (const SymbolSpan run :
       split_outside(is_bracketed(words) ? inside(words) : words, is_wording)) {
    const std::vector<Link> more = links_in(run, inner);
    links.insert(links.end(), more.begin(), more.end());
  }
  return links;
}

}  // namespace proviso::latex
