#pragma once

#include <optional>
#include <string>
#include <vector>

#include "latex/formula_parser.hpp"
#include "latex/spans.hpp"
#include "latex/terms.hpp"

namespace proviso::latex {

/// The arithmetic of FormulaParser, with all else that the side of a step may have.
class TermParser : FormulaParser {
 public:
  TermParser(SymbolSpan symbols, Setting setting, Guesses& guesses);

  Node whole_term();
  Node whole_formula();

 private:
  /// What stands below and above a name or an operator.
  struct Scripts {
    std::optional<SymbolSpan> lower{};
    std::optional<SymbolSpan> upper{};
  };

  Node power() override;
  Node logarithm(const Symbol& function, std::optional<Node> base, Node argument) override;
  Node operand();
  Node with_postfixes(Node node);
  Node in_brackets();
  Node in_bars();
  Node extremum_or_function();

  // In term_names.cpp.
  Node name_with_parts();
  std::optional<Node> random_quantity();
  [[nodiscard]] bool is_upper_index(std::size_t name, const Scripts& scripts) const;
  bool is_call(std::size_t name, const Scripts& scripts);
  Node plain_name(std::size_t name);
  std::optional<Node> indexed(std::size_t name, const Scripts& scripts, SymbolSpan arguments);
  std::optional<std::vector<Node>> terms_in(SymbolSpan list, bool is_index);

  // In term_operators.cpp.
  Node large_operator();
  Node body_of(const Symbol& sign, const std::vector<std::string>& variables);
  Node integral();
  Node cases();

  Scripts take_scripts();
  /// Takes the next bracket, with what it holds.
  SymbolSpan take_brackets();
  [[nodiscard]] SymbolSpan since(std::size_t start) const {
    return symbols_.subspan(start, next_ - start);
  }
  /// `symbols`, a part of this term, as a term.
  Node part(SymbolSpan symbols);
  /// The same, or nothing if it is none.
  std::optional<Node> attempt(SymbolSpan symbols);
  [[nodiscard]] Setting inner_setting() const;
  /// The quantity that is printed as `before`, `symbols` and `after`.
  [[nodiscard]] Node opaque(SymbolSpan symbols, const std::string& before = {},
                            const std::string& after = {}, const std::string& bound = {}) const;

  Setting setting_;
  Guesses& guesses_;
};

/// Whether the name at `at` starts O(n), poly(n) or the like.
bool is_asymptotic(SymbolSpan symbols, std::size_t at);

}  // namespace proviso::latex
