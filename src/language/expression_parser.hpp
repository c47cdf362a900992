#pragma once

#include <utility>

#include "language/parser.hpp"

namespace proviso::syntax {

/// Recursive descent over
///     formula = the rows of connectives(), from the loosest, over chains
///     chain   = sum {relation sum}
///     sum     = product {("+" | "-") product}
///     product = signed {("*" | "/") signed | power}
///     signed  = ("+" | "-") signed | power
///     power   = primary ["!"] [superscript | "^" signed]
///     primary = number | name | name "(" sum {"," sum} ")" | name "[" sum {"," sum} "]"
///             | "(" formula ")" | "√" primary | "if(" formula "," sum "," sum ")"
///             | binder "(" bound {"," bound} "in" range "," formula ")"
///     bound   = name ["[" range {"," range} "]"]
/// Only its end tells whether a bracket holds a term or a formula, so the grammar has both, and
/// whatever takes an operand checks its sort.
class ExpressionParser {
 public:
  ExpressionParser(const Tokens& tokens, KnownNames names)
      : tokens_(tokens), names_(std::move(names)) {}

  Node term();
  Node formula();
  /// Up to the end of the tokens, or in a binder or a family's brackets up to the comma.
  Range range(bool is_enclosed = false);
  /// The ranges of a family's indices, with their brackets.
  std::vector<Range> index_ranges();
  /// Lists in brackets, nested `depth` deep.
  Node values(std::size_t depth);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  const Token& take();
  bool accept(std::string_view symbol);
  void expect_end() const;
  /// Throws the error for a next token that is not the `expected` one.
  [[noreturn]] void fail(const std::string& expected) const;
  /// From the start of `first` to the end of the last token taken.
  [[nodiscard]] Position span_from(const Token& first) const;

 private:
  // In logic_parser.cpp.
  Node connected(std::size_t level);
  Node chain();
  Node choice(const Token& word);
  [[nodiscard]] const Connective* connective_ahead() const;

  // In binder_parser.cpp.
  [[nodiscard]] bool starts_binder(const Token& word) const;
  Node binder(const Token& word);
  std::vector<BinderRange> bound_names(const Token& word);
  Node binder_body(const Token& word, const std::vector<BinderRange>& bound);
  Node member(const Token& name, std::size_t indices);

  Node sum();
  Node product();
  Node signed_power();
  Node power();
  Node factorial();
  Node primary();
  Node named();
  Node square_root();
  /// `first`, the terms after it if `is_list`, and the bracket that closes `open`.
  std::vector<Node> arguments(const Token& open, Node first, bool is_list);

  [[nodiscard]] Node make(Kind kind, const Token& first, std::vector<Node> children,
                          std::string text = {}) const;
  [[nodiscard]] bool starts_factor() const;
  [[noreturn]] void fail_on_unknown(const Token& name) const;
  void close_bracket(const Token& open);
  static void require_term(const Node& node);
  void descend();

  const Tokens& tokens_;
  KnownNames names_;
  std::size_t next_ = 0;
  int depth_ = 0;
};

/// Whether tokens[index] is a comma between two integers with no space.
bool may_be_decimal_comma(const Tokens& tokens, std::size_t index);
InputError decimal_comma_error_at(const Tokens& tokens, std::size_t index);

}  // namespace proviso::syntax
