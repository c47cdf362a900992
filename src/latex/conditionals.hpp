#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "latex/macros.hpp"

namespace proviso::latex {

/// TeX's \if ... \else ... \fi. Where the test cannot be decided, both branches are read.
class Conditionals {
 public:
  Conditionals(Input& input, const Macros& macros) : input_(input), macros_(macros) {}

  /// Acts on `command` if it belongs to a conditional, and tells whether it is done with. The parts
  /// of an undecided one stay, so that a formula that has them is not read.
  bool handle(const Token& command, bool in_maths);

  /// Makes `test` mean `value` if that is \iftrue or \iffalse, and tells whether it is.
  bool set_switch(const std::string& test, std::string_view value);

  /// Whether a macro with this command in it can be followed without TeX.
  [[nodiscard]] bool can_follow(std::string_view command) const;
  [[nodiscard]] bool is_undecided() const { return undecided_ > 0; }
  [[nodiscard]] std::size_t depth() const { return open_.size(); }
  /// Forgets all but the outermost `count`.
  void truncate(std::size_t count);

 private:
  bool is_test(const Token& token);
  std::optional<bool> decide(const Token& test, bool in_maths);
  std::optional<bool> compare_numbers();
  std::optional<long> number();
  /// Skips to the matching \fi, or \else if `stop_at_else`, and tells whether it was an \else.
  bool skip_branch(const Token& start, bool stop_at_else);
  /// Acts on \footrue and \foofalse.
  bool flip_switch(std::string_view command);

  Input& input_;
  const Macros& macros_;
  /// The value of each \newif, by the name of its test.
  std::map<std::string, std::optional<bool>, std::less<>> switches_;
  /// Whether each open conditional was decided.
  std::vector<bool> open_;
  std::size_t undecided_ = 0;
};

}  // namespace proviso::latex
