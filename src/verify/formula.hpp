#pragma once

#include <set>

#include "verify/functions.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// What a name stands for; a function's body is in terms of its arguments.
struct Definition {
  Expr body;
  std::vector<Expr> arguments{};
};

/// left - right has one of the `signs`. A formula F is carried as F > 0.
struct Link {
  Expr left;
  Signs signs = positive;
  Expr right{};

  [[nodiscard]] Fact fact() const {
    return (signs & nonzero) == negative ? Fact{right - left, opposite(signs)}
                                         : Fact{left - right, signs};
  }
};

/// True where all its links are. They are those of one chain, unless it is an `and`.
struct Formula {
  std::vector<Link> links;
  bool is_and = false;

  static Formula carrying(Expr truth) { return {{{truth}}}; }

  [[nodiscard]] Expr truth() const {
    std::vector<Expr> truths;
    std::ranges::transform(links, std::back_inserter(truths),
                           [](const Link& link) { return truth_of(link.fact()); });
    return balanced(Op::all, truths);
  }
};

/// Reads formulas from the front of `rest_`, with the names that are declared so far.
class FormulaReader {
 protected:
  char peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    return rest_.empty() ? '\0' : rest_[0];
  }

  bool accept(std::string_view symbol) {
    peek();
    const bool found = rest_.starts_with(symbol);
    rest_.remove_prefix(found ? symbol.size() : 0);
    return found;
  }

  void skip(std::string_view symbol) {
    expect(accept(symbol), ("'" + std::string(symbol) + "' is missing").c_str());
  }

  template <typename Predicate>
  std::string take_while(Predicate belongs) {
    std::string taken(rest_.begin(), std::ranges::find_if_not(rest_, belongs));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // A letter after a prime starts another name.
  std::string name() {
    expect(is_letter(peek()), "a name is missing");
    bool is_primed = false;
    return take_while([&](char c) {
      is_primed = c == '\'' || (is_primed && c != '_');
      return is_digit(c) || c == '\'' || c == '_' || (is_letter(c) && !is_primed);
    });
  }

  Expr number() {
    const auto has_digit_at = [&](std::size_t i) { return i < rest_.size() && is_digit(rest_[i]); };
    const std::string whole = take_while(is_digit);
    const std::string part =
        has_digit_at(1) && rest_[0] == '.' && accept(".") ? take_while(is_digit) : "";
    const Rational value(read_digits(whole + part), raised(10, std::ssize(part)));
    const bool is_signed = rest_.size() > 1 && (rest_[1] == '-' || rest_[1] == '+');
    if (!has_digit_at(is_signed ? 2 : 1) || (rest_[0] != 'e' && rest_[0] != 'E')) {
      return value;
    }
    const bool is_negative = rest_[1] == '-';
    rest_.remove_prefix(is_signed ? 2 : 1);
    const Integer exponent = read_digits(take_while(is_digit));
    expect(exponent <= 100'000, "a number's exponent is past the limit of 100000");
    const Rational scale(raised(10, static_cast<int>(exponent)), 1);
    return is_negative ? value / scale : value * scale;
  }

  std::vector<Expr> list(std::string_view open, std::string_view close) {
    skip(open);
    std::vector<Expr> items{sum()};
    while (accept(", ")) {
      items.push_back(sum());
    }
    skip(close);
    return items;
  }

  Expr built_in(const std::string& word) {
    built_ins_used_.insert(word);
    if (word == "pi" || word == "e") {
      return word == "pi" ? pi_constant() : exp(Expr(1));
    }
    if (word == "if") {
      skip("(");
      const Expr test = formula().truth();
      const std::vector<Expr> branches = list(", ", ")");
      expect(branches.size() == 2, "'if' takes three arguments");
      return apply(Op::choice, test, branches[0], branches[1]);
    }
    const auto function = std::ranges::find(functions(), word, &Function::name);
    expect(function != functions().end(), "a name is not declared above");
    const std::vector<Expr> items = list("(", ")");
    expect(items.size() == function->arity || (function->is_associative && items.size() > 1),
           "a function has the wrong number of arguments");
    return function->arity == 1 ? apply(*function, items[0]) : balanced(*function, items);
  }

  static bool is_needed(Expr whole, Expr part) {
    return std::ranges::binary_search(needed_parts_of({whole}), part, std::less<Expr>());
  }

  Expr named() {
    const std::string word = name();
    const auto* table = arguments_.contains(word) ? &arguments_ : &names_;
    if (!table->contains(word)) {
      return built_in(word);
    }
    const auto& [body, arguments] = table->at(word);
    const std::vector<Expr> values = arguments.empty() ? arguments : list("(", ")");
    expect(values.size() == arguments.size(), "a function has the wrong number of arguments");
    std::map<Expr, Expr> replacements;
    for (std::size_t i = 0; i < values.size(); ++i) {
      replacements[arguments[i]] = values[i];
    }
    Expr result = values.empty() ? body : substitute(body, replacements);
    // A call has no value where an argument has none, even one that the body ignores.
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool is_lost = contains({body}, arguments[i])
                               ? !is_needed(body, arguments[i]) && !is_total(values[i])
                               : !values[i]->is_leaf();
      result = is_lost ? result + 0 * values[i] : result;
    }
    return result;
  }

  void descend() { expect(++depth_ <= 200, "a formula is nested deeper than the limit of 200"); }

  Expr factor() {
    descend();
    Expr result;
    if (accept("-")) {
      result = -factor();
    } else {
      if (accept("(")) {
        result = sum();
        skip(")");
      } else {
        result = is_letter(peek()) ? named() : number();
      }
      result = accept("^") ? pow(result, factor()) : result;
    }
    --depth_;
    return result;
  }

  // Operands with the operation before each: from the left, but in halves if there are many.
  static Expr joined(Op op, const std::vector<std::pair<Op, Expr>>& items) {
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

  Expr product() {
    std::vector<std::pair<Op, Expr>> factors{{Op::mul, factor()}};
    while ((is_letter(peek()) && !is_at("and") && !is_at("or")) || peek() == '(' || peek() == '*' ||
           peek() == '/') {
      const Op joint = accept("/") ? Op::div : Op::mul;
      expect(joint == Op::div || accept("*") || factors.back().first != Op::div,
             "a product without '*' after '/' has two readings");
      factors.emplace_back(joint, factor());
    }
    return joined(Op::mul, factors);
  }

  Expr sum() {
    std::vector<std::pair<Op, Expr>> terms{{Op::add, product()}};
    while (peek() == '+' || peek() == '-') {
      const Op joint = !accept("+") && accept("-") ? Op::sub : Op::add;
      terms.emplace_back(joint, product());
    }
    return joined(Op::add, terms);
  }

  // Whether this word of logic comes next. A declared name wins over it.
  bool is_at(const std::string& word) {
    if (!is_letter(peek()) || !rest_.starts_with(word)) {
      return false;
    }
    const std::string_view start = rest_;
    const bool is_found = name() == word && !arguments_.contains(word) && !names_.contains(word);
    rest_ = start;
    if (is_found) {
      built_ins_used_.insert(word);
    }
    return is_found;
  }

  bool accept_connective(const std::string& word, std::string_view sign) {
    return accept(sign) || (is_at(word) && accept(word));
  }

  // The relation that stands next, before a space; 0 if there is none.
  Signs relation() {
    for (Signs signs = 1; signs < any; ++signs) {
      if (accept(std::string(signs_names.at(signs)) + " ")) {
        return signs;
      }
    }
    return 0;
  }

  // Where a formula starts, a bracket around a term would be followed by an operator or a relation.
  bool is_at_bracketed_formula() {
    if (peek() != '(') {
      return false;
    }
    const std::string_view start = rest_;
    for (int open = 0; !rest_.empty() && (open > 0 || rest_.size() == start.size());) {
      spend(5);
      open += rest_[0] == '(' ? 1 : rest_[0] == ')' ? -1 : 0;
      rest_.remove_prefix(1);
    }
    const bool is_whole = peek() == 0 || peek() == ')' || peek() == ',' || accept("=> ") ||
                          accept("<=> ") || accept_connective("and", "∧") ||
                          accept_connective("or", "∨");
    rest_ = start;
    return is_whole;
  }

  Formula chain() {
    Formula result;
    Expr left = sum();
    while (const Signs signs = relation()) {
      const Expr right = sum();
      result.links.push_back({std::exchange(left, right), signs, right});
    }
    expect(!result.links.empty(), "a relation between spaces is missing");
    return result;
  }

  Formula literal() {
    const bool is_denied = accept_connective("not", "¬");
    if (!is_denied && !is_at_bracketed_formula()) {
      return chain();
    }
    descend();
    Formula result;
    if (is_denied) {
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
    --depth_;
    return result;
  }

  Formula conjunction() {
    Formula result = literal();
    while (accept_connective("and", "∧")) {
      std::ranges::copy(literal().links, std::back_inserter(result.links));
      result.is_and = true;
    }
    return result;
  }

  Formula disjunction() {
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
  Formula implication() {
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

  Formula formula() {
    Formula first = implication();
    if (!accept("<=> ")) {
      return first;
    }
    const Expr a = first.truth();
    const Expr b = implication().truth();
    return Formula::carrying(
        apply(Op::all, apply(Op::any, negation(a), b), apply(Op::any, negation(b), a)));
  }

  using Names = std::map<std::string, Definition>;
  Names names_;
  Names arguments_;
  std::set<std::string> built_ins_used_;
  std::string_view rest_;
  int depth_ = 0;
};

}  // namespace proviso::verify
