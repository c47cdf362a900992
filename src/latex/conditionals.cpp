#include "latex/conditionals.hpp"

#include <algorithm>
#include <charconv>

namespace proviso::latex {
namespace {

/// A switch is kept as a macro, so that it ends with its group, under a name that none can have.
std::string switch_macro(std::string_view test) { return "switch " + std::string(test); }

/// \iffoo for \footrue and \foofalse; empty for any other command.
std::string test_set_by(std::string_view command) {
  const std::size_t ending = command.ends_with("true") ? 4 : command.ends_with("false") ? 5 : 0;
  return ending == 0 ? "" : "\\if" + std::string(command.substr(1, command.size() - ending - 1));
}

}  // namespace

bool Conditionals::is_switch(std::string_view test) const {
  return macros_.find(switch_macro(test)) != nullptr;
}

std::optional<bool> Conditionals::value_of(std::string_view test) const {
  if (test == "\\iftrue" || test == "\\iffalse") {
    return test == "\\iftrue";
  }
  const auto macro = macros_.find(switch_macro(test));
  return macro && macro->state == Token::State::plain ? std::optional(!macro->body.empty())
                                                      : std::nullopt;
}

bool Conditionals::is_test(const Token& token) {
  if (!token.text.starts_with("\\if") || token.is("\\iff") || macros_.find(token.text)) {
    return false;
  }
  if (is_switch(token.text) ||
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
    return is_switch(command) ||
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

bool Conditionals::handle(const Token& command, bool in_maths, bool is_global) {
  if (command.is("\\newif")) {
    return set_switch(std::string(input_.next_visible().text), "\\iffalse", true);
  }
  if (handle_named_switch(command, is_global) || choose(command, in_maths) ||
      handle_cases(command)) {
    return true;
  }
  const bool is_negated = command.is("\\unless");
  if (const Token test = is_negated ? input_.next_visible() : command; is_test(test)) {
    std::optional<bool> value = decide(test, in_maths);
    value = value && is_negated ? std::optional(!*value) : value;
    if (value != false || skip_branch(test, {"\\else"}) == "\\else") {
      open_.push_back(value.has_value());
      undecided_ += value ? 0 : 1;
    }
    return value.has_value();
  }
  if (is_one_of(command.text, {"\\else", "\\or", "\\fi"}) && !open_.empty()) {
    const bool was_decided = open_.back();
    if (was_decided && !command.is("\\fi")) {
      skip_branch(command, {});
    }
    if (was_decided || command.is("\\fi")) {
      truncate(open_.size() - 1);
    }
    return was_decided;
  }
  const std::string test = test_set_by(command.text);
  return is_switch(test) &&
         set_switch(test, command.text.ends_with("true") ? "\\iftrue" : "\\iffalse", is_global);
}

bool Conditionals::handle_cases(const Token& command) {
  const std::optional<long> count = command.is("\\ifcase") ? number() : std::nullopt;
  if (!count) {
    return false;
  }
  std::string_view stop = "\\or";
  for (long skipped = 0; skipped != *count && stop == "\\or"; ++skipped) {
    stop = skip_branch(command, {"\\or", "\\else"});
  }
  if (stop != "\\fi") {
    open_.push_back(true);
  }
  return true;
}

bool Conditionals::set_switch(const std::string& test, std::string_view value, bool is_global) {
  const std::optional<bool> is_on = value_of(value);
  if (!is_on && !is_switch(value)) {
    return false;
  }
  const Macro macro{.body = Tokens(is_on == true ? 1 : 0),
                    .state = is_on ? Token::State::plain : Token::State::doubtful};
  const bool is_certain = !is_undecided() && !macros_.in_argument();
  macros_.define(switch_macro(test), macro, is_certain, is_global);
  return true;
}

void Conditionals::doubt_switch(std::string_view test) { macros_.doubt(switch_macro(test)); }

void Conditionals::doubt_switch_of(std::string_view command) { doubt_switch(test_set_by(command)); }

std::optional<bool> Conditionals::compare_meanings() {
  const Token first = input_.next();
  const Token second = input_.next();
  const auto a = macros_.find(first.text);
  const auto b = macros_.find(second.text);
  if (first.is(second.text)) {
    return true;
  }
  // A copy that \let made of one of LaTeX's commands is no macro.
  const auto is_known = [](const std::shared_ptr<const Macro>& macro) {
    return macro && macro->state != Token::State::doubtful &&
           (macro->body.empty() || macro->body[0].state != Token::State::original);
  };
  if (is_known(a) && is_known(b) && a->state == Token::State::plain &&
      b->state == Token::State::plain && a->parameters.empty() && b->parameters.empty()) {
    // The same text may still differ in being \long.
    return std::ranges::equal(a->body, b->body, {}, &Token::text, &Token::text)
               ? std::nullopt
               : std::optional(false);
  }
  const auto differ = [&](const Token& one, const std::shared_ptr<const Macro>& macro,
                          const Token& other) {
    return (is_known(macro) || !one.is_command()) &&
           (!other.is_command() ||
            is_one_of(other.text, {"\\undefined", "\\@undefined", "\\relax"}) ||
            (is_one_of(other.text, {"\\empty", "\\@empty"}) && (!macro || !macro->body.empty())));
  };
  return differ(first, a, second) || differ(second, b, first) ? std::optional(false) : std::nullopt;
}

std::optional<bool> Conditionals::decide(const Token& test, bool in_maths) {
  if (is_switch(test.text) || test.is("\\iftrue") || test.is("\\iffalse")) {
    return value_of(test.text);
  }
  if (test.is("\\ifmmode")) {
    return in_maths;
  }
  if (test.is("\\ifodd")) {
    const std::optional<long> value = number();
    return value ? std::optional(*value % 2 != 0) : std::nullopt;
  }
  if (test.is("\\ifnum")) {
    return compare_numbers();
  }
  // A command that the paper does not define may come from a package, or from the command line.
  if (test.is("\\ifdefined") && macros_.find(input_.next_visible().text)) {
    return true;
  }
  return test.is("\\ifx") ? compare_meanings() : std::nullopt;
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

std::string_view Conditionals::skip_branch(const Token& start,
                                           std::initializer_list<std::string_view> stops) {
  const std::size_t comments = input_.comments.size();
  for (int depth = 0;;) {
    const Token token = input_.next();
    if (token.is_end()) {
      if (input_.in_package()) {
        return "\\fi";
      }
      throw InputError("this " + std::string(start.text) + " has no \\fi", input_.position(start));
    }
    if (token.is("\\newif")) {
      input_.next_visible();
    } else if (is_test(token)) {
      ++depth;
    } else if (depth == 0 && (token.is("\\fi") || is_one_of(token.text, stops))) {
      input_.comments.resize(comments);
      return token.text;
    } else if (token.is("\\fi")) {
      --depth;
    }
  }
}

}  // namespace proviso::latex
