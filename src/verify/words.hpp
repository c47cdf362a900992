#pragma once

#include <set>

#include "verify/expr.hpp"

namespace proviso::verify {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// Reads symbols, names and numbers from the front of `rest_`.
class WordReader {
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

  std::string new_name() {
    static const std::set<std::string> reserved{
        "condition", "integer", "real",  "param",   "let", "assume", "include",
        "premise",   "result",  "title", "section", "end", "in",     "inf"};
    std::string word = name();
    expect(!reserved.contains(word), "a word of the language is used as a name");
    return word;
  }

  /// The name that comes next, which is not taken; empty if there is none.
  std::string name_ahead() {
    const std::string_view start = rest_;
    std::string word = is_letter(peek()) ? name() : "";
    rest_ = start;
    return word;
  }

  /// How the character changes the number of open brackets.
  static int nesting(char c) {
    spend(5);
    return c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
  }

  std::string_view rest_;
};

}  // namespace proviso::verify
