#include "language/parser.hpp"

#include "language/dashes.hpp"
#include "language/expression_parser.hpp"

namespace proviso::syntax {
namespace {

/// A bracket at the start may open an interval, or only the first end, as in (m+1)..inf.
Range::Form form_ahead(const ExpressionParser& parser, const Tokens& tokens, bool is_enclosed) {
  int depth = 0;
  bool in_first_bracket = parser.peek().opens();
  for (std::size_t i = 0; parser.peek(i).type != Token::Type::end; ++i) {
    const Token& token = parser.peek(i);
    depth += token.nesting();
    in_first_bracket = in_first_bracket && depth > 0;
    if (is_enclosed && (depth < 0 || (token.is(",") && depth == 0))) {
      break;
    }
    if (token.is("..") && depth == 1 && in_first_bracket) {
      throw InputError("a range of integers is written without brackets", tokens.position(token),
                       "write A..B for integers, or [A, B] for reals");
    }
    if (token.is("..") && depth <= 0) {
      return Range::Form::steps;
    }
    if (token.is(",") && depth == 1 && in_first_bracket && parser.peek().is("(")) {
      return Range::Form::interval;
    }
  }
  return parser.peek().is("[") ? Range::Form::interval : Range::Form::list;
}

/// Nothing for an infinite end.
std::optional<Node> parse_end(ExpressionParser& parser, bool is_upper) {
  const Token& first = parser.peek();
  const bool has_sign = first.is("+") || first.is("-");
  const Token& name = parser.peek(has_sign ? 1 : 0);
  if (name.type != Token::Type::name || name.text != "inf") {
    return parser.term();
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
  if (const auto comma = parser.peek().is(",") ? decimal_comma_error(tokens) : std::nullopt) {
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
    range.values.push_back(parser.term());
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
  Node node = parser.term();
  parser.expect_end();
  return node;
}

Node parse_formula(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  Node node = parser.formula();
  parser.expect_end();
  if (node.kind == Kind::group) {
    return ungrouped(node);
  }
  return node;
}

Range ExpressionParser::range(bool is_enclosed) {
  const Token& first = peek();
  Range range;
  range.form = form_ahead(*this, tokens_, is_enclosed);
  if (range.form == Range::Form::interval) {
    parse_interval(*this, tokens_, range);
  } else if (range.form == Range::Form::list) {
    if (is_enclosed && !first.is("{")) {
      throw InputError("expected a range", tokens_.position(first),
                       "write A..B for integers, [A, B] for reals, or a list in braces");
    }
    parse_list(*this, tokens_, range);
  } else {
    range.lower = parse_end(*this, false);
    if (peek().is(",")) {
      throw InputError("a list cannot hold a range, and a number has no comma",
                       tokens_.position(peek()), "write A..B, or A, B, C");
    }
    if (!accept("..")) {
      fail("'..'");
    }
    range.upper = parse_end(*this, true);
  }
  range.position = span_from(first);
  return range;
}

Range parse_range(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  Range range = parser.range();
  parser.expect_end();
  return range;
}

std::vector<Range> parse_indices(const Tokens& tokens, const KnownNames& names) {
  ExpressionParser parser(tokens, names);
  std::vector<Range> indices = parser.index_ranges();
  parser.expect_end();
  return indices;
}

Node parse_values(const Tokens& tokens, const KnownNames& names, std::size_t indices) {
  ExpressionParser parser(tokens, names);
  if (parser.peek().is("{") || (parser.peek(1).is(",") && !parser.peek().is("["))) {
    throw InputError("a family's values go in square brackets", tokens.position(parser.peek()),
                     "write [A, B, C], with a decimal point in each number");
  }
  Node node = parser.peek().is("[") ? parser.values(indices) : parser.term();
  parser.expect_end();
  return node;
}

}  // namespace proviso::syntax
