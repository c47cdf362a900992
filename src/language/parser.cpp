#include "language/parser.hpp"

#include "language/dashes.hpp"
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

/// A bracket at the start may open an interval, or only the first end, as in (m+1)..inf.
Range::Form form_of(const Tokens& tokens) {
  int depth = 0;
  bool in_first_bracket = tokens.list[0].is("(");
  for (const Token& token : tokens.list) {
    depth += token.nesting();
    in_first_bracket = in_first_bracket && depth > 0;
    if (token.is("..") && depth > 0) {
      throw InputError("a range of integers is written without brackets", tokens.position(token),
                       "write A..B for integers, or [A, B] for reals");
    }
    if (token.is("..")) {
      return Range::Form::steps;
    }
    if (token.is(",") && depth == 1 && in_first_bracket) {
      return Range::Form::interval;
    }
  }
  return tokens.list[0].is("[") ? Range::Form::interval : Range::Form::list;
}

/// Nothing for an infinite end.
std::optional<Node> parse_end(ExpressionParser& parser, bool is_upper) {
  const Token& first = parser.peek();
  const bool has_sign = first.is("+") || first.is("-");
  const Token& name = parser.peek(has_sign ? 1 : 0);
  if (name.type != Token::Type::name || name.text != "inf") {
    return parser.sum();
  }
  if (has_sign) {
    parser.take();
  }
  parser.take();
  if (first.is("-") == is_upper) {
    throw InputError("this range is empty", parser.span_from(first),
                     "a lower end may be -inf, and an upper end inf");
  }
  return std::nullopt;
}

void parse_interval(ExpressionParser& parser, const Tokens& tokens, Range& range) {
  range.lower_open = parser.take().is("(");
  range.lower = parse_end(parser, false);
  if (!parser.accept(",")) {
    if (range.lower) {
      refuse_dash_range(*range.lower);
    }
    parser.fail("',' between the ends of the range");
  }
  range.upper = parse_end(parser, true);
  if (const auto comma = decimal_comma_error(tokens); comma && parser.peek().is(",")) {
    throw InputError("a range has two ends, so one of these commas looks like a decimal comma",
                     comma->position(), "write numbers with a decimal point");
  }
  range.upper_open = parser.accept(")");
  if (!range.upper_open && !parser.accept("]")) {
    parser.fail("']' or ')' to close the range");
  }
}

void parse_list(ExpressionParser& parser, const Tokens& tokens, Range& range) {
  const bool braced = parser.accept("{");
  do {
    range.values.push_back(parser.sum());
    const Node& item = range.values.back();
    refuse_dash_range(item);
    // No list has the item 000, but 1,000 does.
    const bool padded = item.kind == Kind::number && item.text.size() > 1 && item.text[0] == '0';
    if (padded && range.values.size() > 1) {
      if (const auto comma = decimal_comma_error(tokens)) {
        throw InputError(*comma);
      }
    }
  } while (parser.accept(","));
  if (braced && !parser.accept("}")) {
    parser.fail("',' or '}'");
  }
}

}  // namespace

std::optional<InputError> decimal_comma_error(const Tokens& tokens) {
  for (std::size_t index = 0; index < tokens.list.size(); ++index) {
    if (may_be_decimal_comma(tokens, index)) {
      return decimal_comma_error_at(tokens, index);
    }
  }
  return std::nullopt;
}

Node parse_expression(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  Node node = parser.sum();
  parser.expect_end();
  return node;
}

Node parse_formula(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  Node chain = empty_chain();
  chain.children.push_back(parser.sum());
  while (const auto relation = accept_relation(parser)) {
    chain.relations.push_back(*relation);
    chain.children.push_back(parser.sum());
  }
  parser.expect_end();
  if (chain.relations.empty()) {
    throw InputError("expected a relation: < <= > >= = or !=", tokens.position(parser.peek()),
                     "a statement goes on to the next line only after an operator or a relation");
  }
  return chain;
}

Range parse_range(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  Range range;
  range.form = form_of(tokens);
  if (range.form == Range::Form::interval) {
    parse_interval(parser, tokens, range);
  } else if (range.form == Range::Form::list) {
    parse_list(parser, tokens, range);
  } else {
    range.lower = parse_end(parser, false);
    if (parser.peek().is(",")) {
      throw InputError("a list cannot hold a range, and a number has no comma",
                       tokens.position(parser.peek()), "write A..B, or A, B, C");
    }
    if (!parser.accept("..")) {
      parser.fail("'..'");
    }
    range.upper = parse_end(parser, true);
  }
  parser.expect_end();
  range.position = parser.span_from(tokens.list[0]);
  return range;
}

}  // namespace proviso::syntax
