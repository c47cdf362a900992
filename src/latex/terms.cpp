#include "latex/terms.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "latex/quantities.hpp"
#include "latex/term_parser.hpp"

namespace proviso::latex {

using syntax::Kind;
using syntax::Node;

namespace {

/// Printed without a sign, a name before a bracket would look like a function's value.
void sign_products(Node& node) {
  const Node* last = nullptr;
  for (Node& child : node.children) {
    sign_products(child);
    if (last != nullptr && child.joint == syntax::Joint::adjacent &&
        (last->kind == Kind::name || is_quantity(*last)) &&
        (child.kind == Kind::group || child.kind == Kind::product ||
         (child.kind == Kind::power && !child.children[0].children.empty()))) {
      child.joint = syntax::Joint::times;
    }
    last = child.kind == Kind::negate ? child.children.data() : &child;
  }
}

}  // namespace

void Guesses::add(const std::string& clause) {
  if (std::ranges::find(clauses, clause) == clauses.end()) {
    clauses.push_back(clause);
  }
}

void Guesses::add(const Guesses& more) {
  for (const std::string& clause : more.clauses) {
    add(clause);
  }
  assumes_natural_log = assumes_natural_log || more.assumes_natural_log;
  presumed.insert(presumed.end(), more.presumed.begin(), more.presumed.end());
}

Node term_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses) {
  Node term = TermParser(symbols, setting, guesses).whole_term();
  sign_products(term);
  return term;
}

Node logic_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses) {
  return TermParser(symbols, setting, guesses).whole_formula();
}

Node node_at(const Position& position, Kind kind, std::string text, std::vector<Node> children) {
  return {kind, syntax::Joint::none, std::move(text), std::move(children), position};
}

Node comparison_of(Node left, Relation relation, Node right) {
  const Position position = left.position;
  Node chain = node_at(position, Kind::chain, "", nodes_of(std::move(left), std::move(right)));
  chain.relations = {relation};
  return chain;
}

Node joined_by(const std::string& word, std::vector<Node> parts) {
  const Position position = parts[0].position;
  return parts.size() == 1 ? std::move(parts[0])
                           : node_at(position, Kind::connective, word, std::move(parts));
}

std::optional<long> whole_number(const Node& node) {
  if (node.kind == Kind::negate) {
    const std::optional<long> size = whole_number(node.children[0]);
    return size ? std::optional(-*size) : std::nullopt;
  }
  constexpr std::size_t most_digits = 15;
  if (node.kind != Kind::number || node.text.size() > most_digits ||
      node.text.find('.') != std::string::npos) {
    return std::nullopt;
  }
  return std::strtol(node.text.c_str(), nullptr, 10);
}

Node plus(const Node& term, long amount) {
  const auto size_of = [&](long value) {
    return node_at(term.position, Kind::number, std::to_string(std::labs(value)));
  };
  if (const std::optional<long> value = whole_number(term)) {
    const long total = *value + amount;
    return total < 0 ? node_at(term.position, Kind::negate, "", nodes_of(size_of(total)))
                     : size_of(total);
  }
  Node total = term.kind == Kind::sum ? term : node_at(term.position, Kind::sum, "", {term});
  total.children.emplace_back(size_of(amount)).joint =
      amount < 0 ? syntax::Joint::minus : syntax::Joint::plus;
  return total;
}

}  // namespace proviso::latex
