#pragma once

#include <set>

#include "verify/functions.hpp"

namespace proviso::verify {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// What a name stands for; a function's body is in terms of its arguments.
struct Definition {
  Expr body;
  std::vector<Expr> arguments{};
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
    const auto function = std::ranges::find(functions(), word, &Function::name);
    expect(function != functions().end(), "a name is not declared above");
    const std::vector<Expr> items = list("(", ")");
    expect(items.size() == function->arity || (function->is_associative && items.size() > 1),
           "a function has the wrong number of arguments");
    return function->arity == 1 ? apply(*function, items[0]) : balanced(*function, items);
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
      const bool is_lost = !values[i]->is_leaf() && !contains({body}, arguments[i]);
      result = is_lost ? result + 0 * values[i] : result;
    }
    return result;
  }

  Expr factor() {
    expect(++depth_ <= 200, "a formula is nested deeper than the limit of 200");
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
    while (is_letter(peek()) || peek() == '(' || peek() == '*' || peek() == '/') {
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

  std::vector<Fact> chain() {
    std::vector<Fact> links;
    for (Expr left = sum(); links.empty() || peek() != 0;) {
      const auto signs = static_cast<Signs>(
          std::ranges::find(signs_names, take_while([](char c) { return c != ' '; })) -
          signs_names.begin());
      expect(signs > 0 && signs < any, "a relation between spaces is missing");
      const Expr right = sum();
      const bool is_less = (signs & nonzero) == negative;
      links.push_back(is_less ? Fact{right - left, opposite(signs)} : Fact{left - right, signs});
      left = right;
    }
    return links;
  }

  using Names = std::map<std::string, Definition>;
  Names names_;
  Names arguments_;
  std::set<std::string> built_ins_used_;
  std::string_view rest_;
  int depth_ = 0;
};

}  // namespace proviso::verify
