#include "verify/formula.hpp"

namespace proviso::verify {
namespace {

// Operands with the operation before each: from the left, but in halves if there are many.
Expr joined_operands(Op op, const std::vector<std::pair<Op, Expr>>& items) {
  std::vector<Expr> operands;
  for (const auto& [joint, item] : items) {
    if (items.size() > 32 || operands.empty()) {
      operands.push_back(joint == Op::sub ? -item : joint == Op::div ? 1 / item : item);
    } else {
      operands[0] = apply(joint, operands[0], item);
    }
  }
  return balanced(op, operands);
}

}  // namespace

std::vector<Expr> FormulaReader::list(std::string_view open, std::string_view close) {
  skip(open);
  std::vector<Expr> items{sum()};
  while (accept(", ")) {
    items.push_back(sum());
  }
  skip(close);
  return items;
}

// A bracket at the start opens an interval if it holds a comma, and otherwise only the first end.
WrittenRange FormulaReader::range() {
  const char first = peek();
  bool is_interval = false;
  bool has_steps = false;
  bool is_in_first = first == '(' || first == '[';
  int open = 0;
  for (std::size_t i = 0; i < rest_.size() && !is_interval && !has_steps; ++i) {
    open += nesting(rest_[i]);
    if (open < 0 || (open == 0 && rest_[i] == ',')) {
      break;
    }
    is_in_first = is_in_first && open > 0;
    is_interval = is_in_first && open == 1 && rest_[i] == ',';
    has_steps = open == 0 && rest_.substr(i, 2) == "..";
  }
  if (!is_interval && !has_steps) {
    return {first == '{' ? list("{", "}") : list("", ""), {}};
  }
  Range ends{.is_integer = has_steps};
  const bool is_lower_open = is_interval && accept("(");
  expect(has_steps || is_lower_open || accept("["), "a range is missing");
  if (!accept(has_steps ? "-inf.." : "-inf, ")) {
    ends.end[lower] = sum();
    skip(has_steps ? ".." : ", ");
  }
  expect(!rest_.starts_with('.'), "'...' has two readings");
  ends.end[upper] = name_ahead() == "inf" && accept("inf") ? std::nullopt : std::optional(sum());
  const bool is_upper_open = is_interval && accept(")");
  expect(has_steps || is_upper_open || (ends.end[upper] && accept("]")), "the range is not closed");
  ends.is_open = {is_lower_open && ends.end[lower], is_upper_open && ends.end[upper]};
  return {{}, ends};
}

std::vector<Range> FormulaReader::index_ranges() {
  std::vector<Range> indices;
  if (rest_.starts_with('[')) {
    while (accept(indices.empty() ? "[" : ", ")) {
      const Range& ends = indices.emplace_back(range().ends);
      expect(ends.is_integer && ends.end[lower] && ends.end[upper], "an index needs a range A..B");
    }
    skip("]");
  }
  return indices;
}

Expr FormulaReader::factor() {
  const Deeper deeper(*this);
  if (accept("-")) {
    return -factor();
  }
  Expr result;
  if (accept("(")) {
    result = sum();
    skip(")");
  } else {
    result = is_letter(peek()) ? named() : number();
  }
  if (peek() == '!' && !rest_.starts_with("!=") && accept("!")) {
    result = call("factorial", result);
  }
  return accept("^") ? pow(result, factor()) : result;
}

Expr FormulaReader::product() {
  std::vector<std::pair<Op, Expr>> factors{{Op::mul, factor()}};
  while ((is_letter(peek()) && !is_at("and") && !is_at("or")) || peek() == '(' || peek() == '*' ||
         peek() == '/') {
    const Op joint = accept("/") ? Op::div : Op::mul;
    expect(joint == Op::div || accept("*") || factors.back().first != Op::div,
           "a product without '*' after '/' has two readings");
    factors.emplace_back(joint, factor());
  }
  return joined_operands(Op::mul, factors);
}

Expr FormulaReader::sum() {
  std::vector<std::pair<Op, Expr>> terms{{Op::add, product()}};
  while (peek() == '+' || peek() == '-') {
    const Op joint = !accept("+") && accept("-") ? Op::sub : Op::add;
    terms.emplace_back(joint, product());
  }
  return joined_operands(Op::add, terms);
}

// Whether this word of logic comes next. A declared name wins over it.
bool FormulaReader::is_at(const std::string& word) {
  const bool is_found =
      peek() != 0 && rest_.starts_with(word) && name_ahead() == word && !is_declared(word);
  if (is_found) {
    note_built_in(word);
  }
  return is_found;
}

bool FormulaReader::accept_connective(const std::string& word, std::string_view sign) {
  return accept(sign) || (is_at(word) && accept(word));
}

// The relation that stands next, before a space; 0 if there is none.
Signs FormulaReader::relation() {
  for (Signs signs = 1; signs < any; ++signs) {
    if (accept(std::string(signs_names.at(signs)) + " ")) {
      return signs;
    }
  }
  return 0;
}

// Where a formula starts, a bracket around a term would be followed by an operator or a relation.
bool FormulaReader::is_at_bracketed_formula() {
  if (peek() != '(') {
    return false;
  }
  const std::string_view start = rest_;
  for (int open = 0; !rest_.empty() && (open > 0 || rest_.size() == start.size());) {
    open += nesting(rest_[0]);
    rest_.remove_prefix(1);
  }
  const bool is_whole = peek() == 0 || peek() == ')' || peek() == ',' || accept("=> ") ||
                        accept("<=> ") || accept_connective("and", "∧") ||
                        accept_connective("or", "∨");
  rest_ = start;
  return is_whole;
}

Formula FormulaReader::chain() {
  Formula result;
  Expr left = sum();
  while (const Signs signs = relation()) {
    const Expr right = sum();
    result.links.push_back({std::exchange(left, right), signs, right});
  }
  expect(!result.links.empty(), "a relation between spaces is missing");
  return result;
}

Formula FormulaReader::literal() {
  const bool is_denied = accept_connective("not", "¬");
  const Binder* binder = is_denied ? nullptr : find_binder(name_ahead());
  const bool is_bound = binder != nullptr && binder->is_formula && is_at(name_ahead());
  if (!is_denied && !is_bound && !is_at_bracketed_formula()) {
    return chain();
  }
  const Deeper deeper(*this);
  Formula result;
  if (is_bound) {
    name();
    result = bind(*binder);
  } else if (is_denied) {
    result = literal();
    if (Link& only = result.links[0];
        result.links.size() == 1 && !formula_in({only.left, positive})) {
      only.signs ^= any;
    } else {
      result = Formula::carrying(negation(result.truth()));
    }
  } else {
    skip("(");
    result = formula();
    skip(")");
  }
  return result;
}

Formula FormulaReader::conjunction() {
  Formula result = literal();
  while (accept_connective("and", "∧")) {
    std::ranges::copy(literal().links, std::back_inserter(result.links));
    result.is_and = true;
  }
  return result;
}

Formula FormulaReader::disjunction() {
  Formula first = conjunction();
  std::vector<Expr> alternatives;
  while (accept_connective("or", "∨")) {
    alternatives.push_back(conjunction().truth());
  }
  if (alternatives.empty()) {
    return first;
  }
  alternatives.insert(alternatives.begin(), first.truth());
  return Formula::carrying(balanced(Op::any, alternatives));
}

// A => B => C is not A or not B or C.
Formula FormulaReader::implication() {
  Formula last = disjunction();
  std::vector<Expr> alternatives;
  while (accept("=> ")) {
    alternatives.push_back(negation(last.truth()));
    last = disjunction();
  }
  if (alternatives.empty()) {
    return last;
  }
  alternatives.push_back(last.truth());
  return Formula::carrying(balanced(Op::any, alternatives));
}

Formula FormulaReader::formula() {
  Formula first = implication();
  if (!accept("<=> ")) {
    return first;
  }
  const Expr a = first.truth();
  const Expr b = implication().truth();
  return Formula::carrying(
      apply(Op::all, apply(Op::any, negation(a), b), apply(Op::any, negation(b), a)));
}

}  // namespace proviso::verify
