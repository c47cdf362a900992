#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "language/syntax.hpp"

namespace proviso::syntax {

struct Connective {
  enum class Form : std::uint8_t {
    prefix,
    /// Between two formulas and no more.
    pair,
    /// Between any number of formulas.
    series,
  };
  Form form;
  /// In ASCII. If it is a word, a declared name wins over it.
  std::string_view word;
  /// In Unicode, and in print.
  std::string_view sign;
  /// The LaTeX commands that may be typed for it. The first is printed.
  std::array<std::string_view, 3> commands;
  Expr (*apply)(std::span<const Expr> formulas);
};

/// From the loosest to the tightest, so that addresses compare as precedences do.
std::span<const Connective> connectives();
/// The row with this word or sign, or null.
const Connective* find_connective(std::string_view spelling);

/// Whether `node` is the connective with this word.
bool is_connective(const Node& node, std::string_view word);
/// Whether `child` has to stand in brackets as an operand of the connective `parent`.
bool is_too_loose(const Node& child, const Node& parent);

/// The A of each `A => B` that `formula` asserts: itself, a part of its `and`, or its B.
std::vector<const Node*> antecedents_of(const Node& formula);

}  // namespace proviso::syntax
