#pragma once

#include <string>
#include <vector>

#include "latex/symbols.hpp"

namespace proviso::latex {

/// In a step: words beside the formulas, with the formulas in them.
struct Aside {
  enum class Kind : std::uint8_t {
    range,    ///< "for all k > 1", "where c = 2"
    reason,   ///< "by Lemma 2", "since x < 1"
    caveat,   ///< "with high probability": the formula alone is not what is claimed.
    program,  ///< "subject to"
  };
  Kind kind = Kind::reason;
  Symbols symbols{};
  /// The symbols of the passage that it is about.
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The symbols of one Formula, with its lines joined and its remarks set aside.
struct Passage {
  Place place;
  std::size_t display = 0;
  std::vector<std::string> tags{};
  std::vector<std::string> labels{};
  /// Chains, with the mark "and" between those of different lines.
  Symbols symbols{};
  /// What follows each "for all" or "if", and the whole of that remark as text.
  std::vector<std::pair<Symbols, std::string>> ranges{};
  std::vector<std::string> remarks{};
  /// For steps, these stand in for `ranges` and `remarks`.
  std::vector<Aside> asides{};
};

/// Decides which rows of a display belong together. Where that is unclear, the passage gets a
/// symbol of Kind::problem.
std::vector<Passage> passages_of(const Symbols& symbols, const Display& display,
                                 Purpose purpose = Purpose::conditions);

/// Whether a sign shows that two formulas, printed one after the other, are parts of one.
bool are_one_formula(SymbolSpan first, SymbolSpan second);

}  // namespace proviso::latex
