#pragma once

#include <optional>
#include <string>
#include <vector>

#include "latex/macros.hpp"

namespace proviso::latex {

/// TeX's \if ... \else ... \fi. Where the test cannot be decided, both branches are read.
class Conditionals {
 public:
  Conditionals(Input& input, Macros& macros) : input_(input), macros_(macros) {}

  /// Acts on `command` if it belongs to a conditional, and tells whether it is done with. The parts
  /// of an undecided one stay, so that a formula that has them is not read.
  bool handle(const Token& command, bool in_maths, bool is_global);

  /// Makes `test` mean what the test `value` means now, and tells whether that is a switch.
  bool set_switch(const std::string& test, std::string_view value, bool is_global);
  /// If `command` is \footrue or \foofalse, forgets the value of \iffoo.
  void doubt_switch_of(std::string_view command);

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
  /// Skips to the matching \fi, or to one of `stops` before it, and returns where it stopped.
  std::string_view skip_branch(const Token& start, std::initializer_list<std::string_view> stops);
  [[nodiscard]] bool is_switch(std::string_view test) const;
  [[nodiscard]] std::optional<bool> value_of(std::string_view test) const;
  std::optional<bool> compare_meanings();
  void doubt_switch(std::string_view test);
  bool handle_cases(const Token& command);

  // In choices.cpp: the tests of LaTeX and its packages, whose branches are arguments.
  bool handle_named_switch(const Token& command, bool is_global);
  bool choose(const Token& command, bool in_maths);
  std::optional<bool> decide_choice(const Token& command);
  std::optional<bool> are_equal(TokenSpan first, TokenSpan second) const;

  Input& input_;
  Macros& macros_;
  /// Whether each open conditional was decided.
  std::vector<bool> open_;
  std::size_t undecided_ = 0;
};

}  // namespace proviso::latex
