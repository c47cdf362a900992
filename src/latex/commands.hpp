#pragma once

#include <cstdint>
#include <string_view>

namespace proviso::latex {

/// What a command or a character of LaTeX does in a formula.
enum class Role : std::uint8_t {
  unknown,
  refused,         ///< The value says what it is: "a sum".
  other_relation,  ///< The same, for what may stand between two sides.
  letter,          ///< The value is the name.
  function,        ///< The value is the function.
  symbol,          ///< The value is an operator, a relation or a punctuation mark, in ASCII.
  open,            ///< The value is the pair: "(", "[", "\{", "|", "floor" or "ceil".
  close,
  size,  ///< \left, \big and so on. The value is "open" or "close" if it tells.
  ignored,
  space,
  gap,              ///< A space wide enough to part two statements.
  hidden,           ///< Its argument prints nothing that counts. The value is "gap" if it is one.
  second_argument,  ///< Only the second of its arguments counts.
  font,             ///< The value is what it adds to a single letter's name, or "bold".
  font_switch,      ///< The same, for the rest of the group.
  text,
  accent,  ///< The value is what it adds to a name.
  fraction,
};

struct Meaning {
  Role role = Role::unknown;
  std::string_view value{};
  /// For what a condition cannot have, but a step can: the mark that it is there.
  std::string_view mark{};
};

Meaning meaning_of(std::string_view token);

}  // namespace proviso::latex
