#include "latex/conditionals.hpp"

#include <charconv>

namespace proviso::latex {

bool Conditionals::is_test(const Token& token) {
  if (!token.text.starts_with("\\if") || token.is("\\iff") || macros_.find(token.text)) {
    return false;
  }
  if (switches_.contains(token.text) ||
      is_one_of(token.text, {"\\if", "\\ifx", "\\iftrue", "\\iffalse", "\\ifmmode"})) {
    return true;
  }
  // A class or a package may have made any switch. Commands such as \ifthenelse take braces
  // instead.
  const Token after = input_.next();
  input_.put_back(after);
  return !after.is("{") && !token.is("\\ifdef") && !token.is("\\ifundef");
}

bool Conditionals::can_follow(std::string_view command) const {
  if (command.starts_with("\\if") || command.starts_with("\\If")) {
    return switches_.contains(command) ||
           is_one_of(command, {"\\iff", "\\iftrue", "\\iffalse", "\\ifmmode", "\\ifdefined"});
  }
  return !command.starts_with("\\@if") &&
         !is_one_of(command, {"\\expandafter", "\\csname", "\\futurelet", "\\noexpand",
                              "\\afterassignment", "\\aftergroup", "\\loop", "\\catcode"});
}

void Conditionals::truncate(std::size_t count) {
  while (open_.size() > count) {
    undecided_ -= open_.back() ? 0 : 1;
    open_.pop_back();
  }
}

bool Conditionals::handle(const Token& command, bool in_maths) {
  if (command.is("\\newif")) {
    switches_[std::string(input_.next_visible().text)] = false;
    return true;
  }
  if (is_test(command)) {
    const std::optional<bool> value = decide(command, in_maths);
    if (value != false || skip_branch(command, true)) {
      open_.push_back(value.has_value());
      undecided_ += value ? 0 : 1;
    }
    return value.has_value();
  }
  if (is_one_of(command.text, {"\\else", "\\fi"}) && !open_.empty()) {
    const bool was_decided = open_.back();
    if (was_decided && command.is("\\else")) {
      skip_branch(command, false);
    }
    if (was_decided || command.is("\\fi")) {
      truncate(open_.size() - 1);
    }
    return was_decided;
  }
  return flip_switch(command.text);
}

bool Conditionals::set_switch(const std::string& test, std::string_view value) {
  if (value != "\\iftrue" && value != "\\iffalse") {
    return false;
  }
  const bool is_on = value == "\\iftrue";
  std::optional<bool>& state = switches_.emplace(test, is_on).first->second;
  const bool is_certain = !is_undecided() && !macros_.in_argument();
  state = is_certain || state == is_on ? std::optional(is_on) : std::nullopt;
  return true;
}

bool Conditionals::flip_switch(std::string_view command) {
  const bool is_on = command.ends_with("true");
  if (!is_on && !command.ends_with("false")) {
    return false;
  }
  const std::string test =
      "\\if" + std::string(command.substr(1, command.size() - (is_on ? 5 : 6)));
  return switches_.contains(test) && set_switch(test, is_on ? "\\iftrue" : "\\iffalse");
}

std::optional<bool> Conditionals::decide(const Token& test, bool in_maths) {
  if (const auto found = switches_.find(test.text); found != switches_.end()) {
    return found->second;
  }
  if (test.is("\\iftrue") || test.is("\\iffalse") || test.is("\\ifmmode")) {
    return test.is("\\iftrue") || (test.is("\\ifmmode") && in_maths);
  }
  if (test.is("\\ifnum")) {
    return compare_numbers();
  }
  // A command that the paper does not define may come from a package, or from the command line.
  if (test.is("\\ifdefined") && macros_.find(input_.next_visible().text)) {
    return true;
  }
  if (test.is("\\ifx")) {
    const Token first = input_.next();
    const Token second = input_.next();
    if (macros_.find(first.text) && is_one_of(second.text, {"\\undefined", "\\@undefined"})) {
      return false;
    }
  }
  return std::nullopt;
}

std::optional<long> Conditionals::number() {
  Token token = input_.next_visible();
  std::string digits;
  if (const auto macro = macros_.find(token.text); macro && macro->state == Token::State::plain) {
    input_.charge(macro->body.size(), token);
    digits = text_of(macro->body);
  } else {
    for (; token.is_digit(); token = input_.next()) {
      digits += token.text;
    }
    input_.put_back(token);
  }
  long value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

std::optional<bool> Conditionals::compare_numbers() {
  const std::optional<long> left = number();
  if (!left) {
    return std::nullopt;
  }
  const Token relation = input_.next_visible();
  const std::optional<long> right = number();
  if (!right) {
    return std::nullopt;
  }
  return relation.is("<") ? *left < *right : relation.is(">") ? *left > *right : *left == *right;
}

bool Conditionals::skip_branch(const Token& start, bool stop_at_else) {
  for (int depth = 0;;) {
    const Token token = input_.next();
    if (token.is_end()) {
      if (input_.in_package()) {
        return false;
      }
      throw InputError("this " + std::string(start.text) + " has no \\fi", input_.position(start));
    }
    if (token.is("\\newif")) {
      input_.next_visible();
    } else if (is_test(token)) {
      ++depth;
    } else if (depth == 0 && (token.is("\\fi") || (stop_at_else && token.is("\\else")))) {
      return token.is("\\else");
    } else if (token.is("\\fi")) {
      --depth;
    }
  }
}

}  // namespace proviso::latex
