#include "language/expression_parser.hpp"

#include <algorithm>

namespace proviso::syntax {
namespace {

/// Both readings of `before`, which ends in a divisor, followed by the factor `next`.
InputError ambiguous_quotient(const std::vector<Node>& before, const Node& next) {
  const auto text_of = [](std::vector<Node> factors) {
    return to_text(Node{Kind::product, Joint::none, "", std::move(factors), {}});
  };
  const std::string dividend = text_of({before.begin(), before.end() - 1});
  const std::string divisor = to_text(before.back());
  const std::string factor = to_text(next);
  return InputError("a product without '*' or brackets after '/' has two readings", next.position,
                    "write " + dividend + "/(" + divisor + "*" + factor + ") or (" + dividend +
                        "/" + divisor + ")*" + factor);
}

std::string count_of_arguments(const Arity& arity) {
  return std::to_string(arity.count) + (arity.or_more ? " or more" : "") +
         (arity.count == 1 ? " argument" : " arguments");
}

}  // namespace

const Token& ExpressionParser::peek(std::size_t ahead) const {
  return tokens_.list[std::min(next_ + ahead, tokens_.list.size() - 1)];
}

const Token& ExpressionParser::take() { return tokens_.list[next_++]; }

bool ExpressionParser::accept(std::string_view symbol) {
  const bool found = peek().is(symbol);
  next_ += found ? 1 : 0;
  return found;
}

void ExpressionParser::expect_end() const {
  if (peek().closes()) {
    throw InputError("this '" + peek().text + "' closes no bracket", tokens_.position(peek()));
  }
  if (peek().type != Token::Type::end) {
    fail("an operator or the end of the formula");
  }
}

Position ExpressionParser::span_from(const Token& first) const {
  const Token& last = tokens_.list[next_ - 1];
  Position position = tokens_.position(first);
  if (last.line == first.line) {
    position.length = last.column + last.length - first.column;
  }
  return position;
}

Node ExpressionParser::make(Kind kind, const Token& first, std::vector<Node> children,
                            std::string text) const {
  if (kind != Kind::group && kind != Kind::connective && kind != Kind::choice &&
      kind != Kind::binder) {
    std::ranges::for_each(children, require_term);
  }
  return {kind, Joint::none, std::move(text), std::move(children), span_from(first)};
}

void ExpressionParser::descend() {
  if (++depth_ > max_nesting) {
    throw TooLarge("this formula is nested deeper than the limit of " + std::to_string(max_nesting),
                   tokens_.position(peek()));
  }
}

void ExpressionParser::require_term(const Node& node) {
  if (is_formula(node)) {
    throw InputError("this is true or false, but a number is needed here", node.position,
                     "if(F, 1, 0) is a number for the formula F, and <=> compares two formulas");
  }
}

Node ExpressionParser::term() {
  Node node = sum();
  require_term(node);
  return node;
}

Node ExpressionParser::sum() {
  const Token& first = peek();
  Node term = product();
  if (!peek().is("+") && !peek().is("-")) {
    return term;
  }
  std::vector<Node> terms = nodes_of(std::move(term));
  while (peek().is("+") || peek().is("-")) {
    const Joint joint = take().is("+") ? Joint::plus : Joint::minus;
    terms.emplace_back(product()).joint = joint;
  }
  return make(Kind::sum, first, std::move(terms));
}

bool ExpressionParser::starts_factor() const {
  return (peek().type == Token::Type::name && connective_ahead() == nullptr) || peek().is("(") ||
         peek().is("{") || peek().is("√");
}

Node ExpressionParser::product() {
  const Token& first = peek();
  std::vector<Node> factors = nodes_of(signed_power());
  while (true) {
    if (peek().is("*") || peek().is("/")) {
      const Joint joint = take().is("*") ? Joint::times : Joint::divide;
      factors.emplace_back(signed_power()).joint = joint;
    } else if (starts_factor()) {
      Node factor = signed_power();
      if (factors.back().joint == Joint::divide) {
        throw ambiguous_quotient(factors, factor);
      }
      factors.emplace_back(std::move(factor)).joint = Joint::adjacent;
    } else {
      return factors.size() == 1 ? std::move(factors[0])
                                 : make(Kind::product, first, std::move(factors));
    }
  }
}

Node ExpressionParser::signed_power() {
  const Token& first = peek();
  descend();
  Node node;
  if (accept("-")) {
    node = make(Kind::negate, first, nodes_of(signed_power()));
  } else {
    node = accept("+") ? signed_power() : power();
  }
  --depth_;
  return node;
}

Node ExpressionParser::power() {
  const Token& first = peek();
  Node base = factorial();
  if (accept("^")) {
    return make(Kind::power, first, nodes_of(std::move(base), signed_power()));
  }
  if (peek().type != Token::Type::superscript) {
    return base;
  }
  const Token& raised = take();
  const bool negative = raised.text[0] == '-';
  const std::string digits = raised.text.substr(negative ? 1 : 0);
  if (digits.empty() || digits.find('-') != std::string::npos) {
    throw InputError("a superscript has to be an integer", tokens_.position(raised));
  }
  Node exponent = make(Kind::number, raised, {}, digits);
  if (negative) {
    exponent = make(Kind::negate, raised, nodes_of(std::move(exponent)));
  }
  return make(Kind::power, first, nodes_of(std::move(base), std::move(exponent)));
}

Node ExpressionParser::factorial() {
  const Token& first = peek();
  Node node = primary();
  if (!accept("!")) {
    return node;
  }
  if (first.is("√")) {
    throw InputError("it is not clear where this root ends", span_from(first),
                     "write sqrt(...) around all that is under it");
  }
  if (accept("!")) {
    throw InputError("'!!' has two readings", span_from(first),
                     "write (n!)!, or a double factorial with prod(...)");
  }
  return make(Kind::factorial, first, nodes_of(std::move(node)));
}

Node ExpressionParser::primary() {
  const Token& first = peek();
  if (first.type == Token::Type::number) {
    take();
    return make(Kind::number, first, {}, first.text);
  }
  if (first.type == Token::Type::name && connective_ahead() == nullptr) {
    return named();
  }
  if (first.is("(") || first.is("{")) {
    take();
    Node inside = connected(0);
    close_bracket(first);
    return make(Kind::group, first, nodes_of(std::move(inside)));
  }
  if (first.is("√")) {
    return square_root();
  }
  fail("a number, a name or '('");
}

Node ExpressionParser::square_root() {
  const Token& sign = take();
  descend();
  Node radicand = primary();
  --depth_;
  const bool is_closed = radicand.kind == Kind::group;
  if (!is_closed && starts_factor() && !peek().after_space) {
    throw InputError("it is not clear where this root ends", span_from(sign),
                     "write sqrt(...) around all that is under it");
  }
  if (names_.arity("sqrt")) {
    throw InputError("'√' cannot be used where 'sqrt' is a declared name", span_from(sign));
  }
  return make(Kind::call, sign,
              is_closed ? std::move(radicand.children) : nodes_of(std::move(radicand)), "sqrt");
}

std::vector<Node> ExpressionParser::arguments(const Token& open, Node first, bool is_list) {
  std::vector<Node> items = nodes_of(std::move(first));
  std::size_t tight_comma = 0;
  bool has_spaced_comma = false;
  while (is_list && peek().is(",")) {
    tight_comma = may_be_decimal_comma(tokens_, next_) ? next_ : tight_comma;
    has_spaced_comma = has_spaced_comma || peek(1).after_space;
    take();
    items.push_back(term());
  }
  // Whoever writes max(x, 0,5) does not mean three arguments.
  if (tight_comma != 0 && has_spaced_comma) {
    throw decimal_comma_error_at(tokens_, tight_comma);
  }
  close_bracket(open);
  return items;
}

void ExpressionParser::close_bracket(const Token& open) {
  const std::string close = open.is("(") ? ")" : open.is("[") ? "]" : "}";
  if (peek().type == Token::Type::end) {
    throw InputError("this '" + open.text + "' is never closed", tokens_.position(open));
  }
  if (!accept(close)) {
    fail("an operator or '" + close + "'");
  }
}

Node ExpressionParser::named() {
  const Token& name = take();
  std::optional<Arity> arity = names_.arity(name.text);
  if (!arity && name.text == "if") {
    return choice(name);
  }
  if (!arity && starts_binder(name)) {
    return binder(name);
  }
  if (!arity) {
    const Builtin* builtin = find_builtin(name.text);
    if (builtin == nullptr) {
      fail_on_unknown(name);
    }
    arity = builtin->arity;
  }
  if (arity->indices > 0) {
    return member(name, arity->indices);
  }
  if (arity->count == 0 && peek().is("[") && !peek().after_space) {
    throw InputError("'" + name.text + "' is not a family, so it takes no index",
                     tokens_.position(peek()),
                     "declare it as " + name.text + "[1..5], or group with ( and )");
  }
  if (arity->count == 0) {
    return make(Kind::name, name, {}, name.text);
  }
  if (!peek().is("(") && !peek().is("{")) {
    throw InputError("'" + name.text + "' is a function, and needs its argument in brackets",
                     tokens_.position(name), "write " + name.text + "(...)");
  }
  const Token& open = take();
  std::vector<Node> operands =
      arguments(open, term(), arity->or_more || arity->count > 1 || name.text == "log");
  if (operands.size() < arity->count || (operands.size() > arity->count && !arity->or_more)) {
    throw InputError("'" + name.text + "' takes " + count_of_arguments(*arity) + ", not " +
                         std::to_string(operands.size()),
                     span_from(name),
                     name.text == "log"
                         ? "write log(x)/log(b) for the base b, and a decimal point in a number"
                         : "");
  }
  return make(Kind::call, name, std::move(operands), name.text);
}

}  // namespace proviso::syntax
