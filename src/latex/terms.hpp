#pragma once

#include <optional>
#include <string>
#include <vector>

#include "latex/habits.hpp"
#include "latex/paper.hpp"

/// Reading the sides of a step.
namespace proviso::latex {

/// What the symbols of a formula are read with.
struct Setting {
  const Options& options;
  const Sources& sources;
  const Habits& paper;
  /// Of this formula alone.
  const Habits& own;
  /// How deep the symbols stand in others, and the names that those bind.
  int depth = 0;
  std::vector<std::string> bound{};

  [[nodiscard]] Position position(const Symbol& symbol) const {
    return position_of(symbol.place, sources);
  }
};

/// What a reading rests on.
struct Guesses {
  std::vector<std::string> clauses{};
  bool assumes_natural_log = false;
  /// Formulas without which it would be wrong: that an integral's limits are in order.
  std::vector<syntax::Node> presumed{};

  void add(const std::string& clause);
  void add(const Guesses& more);
};

/// All of `symbols`, which is not empty, as a term. Throws InputError with the reason if it is
/// none.
syntax::Node term_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses);
/// The same for a formula with "or", "not" or brackets round its parts.
syntax::Node logic_of(SymbolSpan symbols, const Setting& setting, Guesses& guesses);

// Building trees.
syntax::Node node_at(const Position& position, syntax::Kind kind, std::string text,
                     std::vector<syntax::Node> children = {});
syntax::Node comparison_of(syntax::Node left, Relation relation, syntax::Node right);
/// `parts` joined by "and" or another connective. Requires at least one.
syntax::Node joined_by(const std::string& word, std::vector<syntax::Node> parts);
/// The value of a whole number written in digits, with or without a minus.
std::optional<long> whole_number(const syntax::Node& node);
syntax::Node plus(const syntax::Node& term, long amount);

}  // namespace proviso::latex
