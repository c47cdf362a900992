#pragma once

#include "language/parser.hpp"

namespace proviso::syntax {

/// Recursive descent over
///     sum     = product {("+" | "-") product}
///     product = signed {("*" | "/") signed | power}
///     signed  = ("+" | "-") signed | power
///     power   = primary [superscript | "^" signed]
///     primary = number | name | name "(" sum {"," sum} ")" | "(" sum ")" | "√" primary
class ExpressionParser {
 public:
  ExpressionParser(const Tokens& tokens, const KnownNames& names)
      : tokens_(tokens), names_(names) {}

  Node sum();

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  bool accept(std::string_view symbol);
  void expect_end() const;
  /// Throws the error for a next token that is not the `expected` one.
  [[noreturn]] void fail(const std::string& expected) const;
  /// From the start of `first` to the end of the last token taken.
  [[nodiscard]] Position span_from(const Token& first) const;

 private:
  Node product();
  Node signed_power();
  Node power();
  Node primary();
  Node named();
  Node square_root();
  std::vector<Node> bracketed(bool is_list);

  [[nodiscard]] Node make(Kind kind, const Token& first, std::vector<Node> children,
                          std::string text = {}) const;
  [[nodiscard]] bool starts_factor() const;
  [[noreturn]] void fail_on_unknown(const Token& name) const;
  void descend();

  const Tokens& tokens_;
  const KnownNames& names_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

/// Whether tokens[index] is a comma between two integers with no space.
bool may_be_decimal_comma(const Tokens& tokens, std::size_t index);
InputError decimal_comma_error_at(const Tokens& tokens, std::size_t index);

}  // namespace proviso::syntax
