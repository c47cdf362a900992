#pragma once

#include <set>
#include <string>
#include <vector>

#include "latex/symbols.hpp"

namespace proviso::latex {

/// How names are used, which tells a product such as m(m-1) from a call such as T(n-1).
struct Usage {
  /// Seen without a bracket after it.
  std::set<std::string> bare;
  /// Seen before a bracket that no product needs: f(x), P(a, b).
  std::set<std::string> applied;

  void note(SymbolSpan symbols);
};

/// Requires symbol.is_relation().
Relation relation_of(const Symbol& symbol);

bool opens_arguments(const Symbol& symbol);

/// What a pair of brackets holds: one name or number, a list, a sum, or something else.
enum class Content { atom, list, sum, term };
Content content_at(SymbolSpan rest);

/// A name without its subscripts and primes.
std::string stem_of(const Symbol& name);

/// Whether it is this word of logic, as a sign or in text.
bool is_logic_word(const Symbol& symbol, std::string_view word);

/// Recursive descent over
///     logic   = literal {"or" literal} | literal {"and" literal}
///     literal = ["not"] "(" logic ")" | chain
///     chain   = sum {relation sum} | name "in" interval
///     sum     = product {("+" | "-") product}
///     product = signed {("*" | "/") signed | power}
///     signed  = ("+" | "-") signed | power
///     power   = primary ["^" argument]
/// Its members throw InputError with the reason why a formula is not read.
class FormulaParser {
 public:
  FormulaParser(SymbolSpan symbols, const Options& options, const Usage& document,
                const Sources& sources);

  virtual ~FormulaParser() = default;

  /// All of the symbols, as chains that commas, wide spaces or "and" set apart. With an "or" or a
  /// "not", they are one formula.
  std::vector<syntax::Node> chains();
  [[nodiscard]] bool assumes_natural_log() const { return assumes_natural_log_; }

 protected:
  using Node = syntax::Node;

  // In formula_logic.cpp.
  Node whole_logic();
  Node logic();
  Node literal();
  [[nodiscard]] bool at_bracketed_formula() const;

  Node chain();
  Node membership(Node member);
  void refuse_unclear_list(const std::vector<Node>& chains, const Symbol& after) const;
  Node sum();
  Node product();
  void refuse_unclear_product(const std::vector<Node>& factors, const Symbol& next) const;
  Node signed_power();
  virtual Node power();
  Node primary();
  Node fraction();
  Node root();
  Node between_bars();
  std::vector<Node> bracketed(bool is_list);
  Node argument();

  // In formula_functions.cpp.
  Node named();
  void refuse_possible_call(const Symbol& name) const;
  void refuse_possible_index(const Symbol& name, const Node& exponent) const;
  Node function();
  Node bare_argument(const Symbol& function);
  virtual Node logarithm(const Symbol& function, std::optional<Node> base, Node argument);

  [[nodiscard]] const Symbol& peek(std::size_t ahead = 0) const;
  const Symbol& take();
  bool accept(std::string_view mark);
  [[nodiscard]] bool at_factor() const;
  void descend();
  [[nodiscard]] Node make(syntax::Kind kind, const Symbol& at, std::string text = {},
                          std::vector<Node> children = {}) const;
  [[nodiscard]] Node quotient(const Symbol& at, Node above, Node below) const;
  [[noreturn]] void fail(const Symbol& at, const std::string& reason) const;
  [[noreturn]] void expected(const std::string& what) const;

  SymbolSpan symbols_;
  const Options& options_;
  const Usage& document_;
  Usage own_;
  const Sources& sources_;
  Symbol end_;
  std::size_t next_ = 0;
  int depth_ = 0;
  int brackets_open_ = 0;
  bool in_bars_ = false;
  bool factor_followed_bars_ = false;
  bool assumes_natural_log_ = false;
};

}  // namespace proviso::latex
