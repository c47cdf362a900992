#include <optional>
#include <utility>

#include "language/connectives.hpp"
#include "language/expression_parser.hpp"

namespace proviso::syntax {
namespace {

std::optional<Relation> accept_relation(ExpressionParser& parser) {
  for (const Relation relation : {Relation::less, Relation::less_equal, Relation::greater,
                                  Relation::greater_equal, Relation::equal, Relation::not_equal}) {
    if (parser.accept(symbol_of(relation))) {
      return relation;
    }
  }
  return std::nullopt;
}

void require_operand(const Node& node, const Connective& connective) {
  if (is_formula(node)) {
    return;
  }
  throw InputError("'" + std::string(connective.word) + "' needs a comparison here, not a number",
                   node.position,
                   connective.word == "=>" ? "=> is 'implies'; the relations are < <= > >= = !="
                                           : "write each comparison in full, as in x = 1 or x = 2");
}

}  // namespace

const Connective* ExpressionParser::connective_ahead() const {
  const Connective* connective = spelt_connective(peek());
  const bool is_name =
      connective != nullptr && peek().type == Token::Type::name && names_.arity(peek().text);
  return is_name ? nullptr : connective;
}

Node ExpressionParser::formula() {
  Node node = connected(0);
  if (is_formula(node)) {
    return node;
  }
  if (peek().type != Token::Type::end) {
    fail("an operator or a relation");
  }
  throw InputError(
      "expected a relation: < <= > >= = or !=", tokens_.position(peek()),
      "a statement goes on to the next line only after an operator, a relation or a connective");
}

Node ExpressionParser::connected(std::size_t level) {
  if (level == connectives().size()) {
    return chain();
  }
  const Connective& connective = connectives()[level];
  const Token& first = peek();
  std::vector<Node> operands;
  if (connective.form == Connective::Form::prefix && connective_ahead() == &connective) {
    take();
    descend();
    operands.push_back(connected(level));
    --depth_;
  } else {
    Node operand = connected(level + 1);
    if (connective.form == Connective::Form::prefix || connective_ahead() != &connective) {
      return operand;
    }
    operands.push_back(std::move(operand));
    while (connective_ahead() == &connective) {
      if (connective.form == Connective::Form::pair && operands.size() == 2) {
        throw InputError("A <=> B <=> C has two readings", tokens_.position(peek()),
                         "write (A <=> B) and (B <=> C), or (A <=> B) <=> C");
      }
      take();
      operands.push_back(connected(level + 1));
    }
  }
  for (const Node& operand : operands) {
    require_operand(operand, connective);
  }
  // Where the word is a declared name, only the sign reads back.
  const std::string word(connective.word);
  return make(Kind::connective, first, std::move(operands),
              names_.arity(word) ? std::string(connective.sign) : word);
}

Node ExpressionParser::chain() {
  const Token& first = peek();
  Node left = sum();
  std::optional<Relation> relation = accept_relation(*this);
  if (!relation) {
    return left;
  }
  std::vector<Node> sides = nodes_of(std::move(left));
  std::vector<Relation> relations;
  for (; relation; relation = accept_relation(*this)) {
    relations.push_back(*relation);
    sides.push_back(sum());
  }
  Node node = make(Kind::chain, first, std::move(sides));
  node.relations = std::move(relations);
  return node;
}

Node ExpressionParser::choice(const Token& word) {
  const std::string form = "write if(F, a, b), which is a where F is true and b where it is false";
  if (!peek().is("(")) {
    throw InputError("'if' needs its three arguments in brackets", tokens_.position(word), form);
  }
  const Token& open = take();
  Node test = connected(0);
  if (!is_formula(test)) {
    throw InputError("'if' needs a comparison here, not a number", test.position, form);
  }
  std::vector<Node> parts = arguments(open, std::move(test), true);
  if (parts.size() != 3) {
    throw InputError("'if' takes 3 arguments, not " + std::to_string(parts.size()), span_from(word),
                     form);
  }
  return make(Kind::choice, word, std::move(parts), word.text);
}

}  // namespace proviso::syntax
