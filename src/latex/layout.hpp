#pragma once

#include <string>
#include <vector>

#include "latex/symbols.hpp"

namespace proviso::latex {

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
};

/// Decides which rows of a display belong together. Where that is unclear, the passage gets a
/// symbol of Kind::problem.
std::vector<Passage> passages_of(const Symbols& symbols, const Display& display);

}  // namespace proviso::latex
