#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "latex/expander.hpp"

namespace proviso::latex {

/// Displayed mathematics, expanded. An inner \begin or \end is followed by its name in braces.
struct Display {
  /// Without a star: "align". It is "equation" for $$ and \[.
  std::string environment;
  Place place;
  Tokens tokens{};
  /// Set for what seems to be a display, but cannot be followed: the reason.
  std::string problem{};
  /// Whether it is a formula in a line of text instead.
  bool is_inline = false;
};

/// With or without a star.
bool is_display_environment(std::string_view name);

/// Finds the displays of a document, one after the other.
class DisplayFinder {
 public:
  explicit DisplayFinder(Expander& expander) : expander_(expander) {}

  /// Throws InputError for a display that never ends.
  std::optional<Display> next();

  /// For a reader that takes the tokens itself: the display or inline formula that `token` starts.
  std::optional<Display> maths_at(const Token& token);

 private:
  Display inline_formula(const Token& opener);
  void append(const Token& token, Display& display, const Token& opener);
  std::optional<Display> display_at(const Token& token);
  Display in_environment(const Token& begin, const std::string& name);
  /// Reads up to `closer`: "$$", "\]", or the name of an environment.
  Display collect(const Token& opener, const std::string& closer, std::string environment);
  /// Follows $ and \(, and tells whether `token` starts a $$.
  bool starts_double_dollar(const Token& token);
  [[nodiscard]] bool hides_a_display(std::string_view macro) const;
  void count(std::size_t tokens, const Token& opener);

  Expander& expander_;
  /// For each open $, the depth of braces at which it opened.
  std::vector<int> inline_depths_;
  int depth_ = 0;
  std::size_t tokens_found_ = 0;
  std::set<std::string> names_;
};

}  // namespace proviso::latex
