#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "latex/macros.hpp"

namespace proviso::latex {

/// What one \newcommand, \def, \let, \newenvironment or the like defines.
struct Definition {
  std::vector<std::pair<std::string, Macro>> macros{};
  bool global = false;
  /// For \providecommand.
  bool only_if_new = false;
};

/// Reads the definition that `command` starts; nothing if it starts none. The commands that shape a
/// document or a formula, such as \label and \frac, keep their meaning whatever is defined.
std::optional<Definition> read_definition(const Token& command, Input& input, const Macros& known);

}  // namespace proviso::latex
