// Arrows are not read. In a paper, A <=> B is more often a rewriting of the condition A than a
// claim that the two are equivalent, and as that claim it would hold whether or not A does.

#include <string>
#include <utility>

#include "latex/formula_parser.hpp"

namespace proviso::latex {

bool is_logic_word(const Symbol& symbol, std::string_view word) {
  return symbol.is(word) || (symbol.kind == Symbol::Kind::text && symbol.text == word);
}

syntax::Node FormulaParser::whole_logic() {
  Node formula = logic();
  if (peek().kind != Symbol::Kind::end) {
    expected("'and', 'or' or the end");
  }
  return formula;
}

syntax::Node FormulaParser::logic() {
  const Symbol& first = peek();
  std::vector<Node> parts = nodes_of(literal());
  const std::string word = peek().text;
  while (is_logic_word(peek(), "and") || is_logic_word(peek(), "or")) {
    if (peek().text != word) {
      fail(peek(), "'and' beside 'or' has two readings; use brackets");
    }
    take();
    parts.push_back(literal());
  }
  return parts.size() == 1 ? std::move(parts[0])
                           : make(syntax::Kind::connective, first, word, std::move(parts));
}

syntax::Node FormulaParser::literal() {
  const Symbol& first = peek();
  const bool is_denied = accept("not");
  if (!at_bracketed_formula()) {
    if (is_denied) {
      fail(first, "it is not clear how far the negation reaches; use brackets");
    }
    Node comparison = chain();
    if (comparison.relations.empty()) {
      fail(first, "a part of its logic has no relation");
    }
    return comparison;
  }
  const Symbol& open = take();
  descend();
  Node group = make(syntax::Kind::group, open, "", nodes_of(logic()));
  --depth_;
  if (peek().kind != Symbol::Kind::close || peek().text != open.text) {
    expected("a closing bracket");
  }
  take();
  if (is_denied) {
    return make(syntax::Kind::connective, first, "not", nodes_of(std::move(group)));
  }
  return group;
}

bool FormulaParser::at_bracketed_formula() const {
  if (!peek().opens("(") && !peek().opens("[")) {
    return false;
  }
  int depth = 1;
  for (std::size_t i = 1; depth > 0 && peek(i).kind != Symbol::Kind::end; ++i) {
    if (peek(i).is_relation() || peek(i).is("in")) {
      return true;
    }
    depth += peek(i).nesting();
  }
  return false;
}

}  // namespace proviso::latex
