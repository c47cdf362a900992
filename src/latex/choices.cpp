// The tests of LaTeX, ifthen and etoolbox, whose branches are arguments.

#include <algorithm>

#include "latex/conditionals.hpp"
#include "latex/scanner.hpp"

namespace proviso::latex {
namespace {

/// Toggles have names of their own; a boolean is a \newif.
std::string test_named(const Token& command, const std::string& name) {
  return (command.text.find("toggle") == std::string_view::npos ? "\\if" : "toggle ") + name;
}

}  // namespace

bool Conditionals::handle_named_switch(const Token& command, bool is_global) {
  const std::string_view word = command.text;
  const bool is_new = is_one_of(word, {"\\newboolean", "\\newbool", "\\newtoggle"});
  const bool has_value = is_one_of(word, {"\\setboolean", "\\setbool", "\\settoggle"});
  if (!is_new && !has_value &&
      !is_one_of(word, {"\\booltrue", "\\boolfalse", "\\toggletrue", "\\togglefalse"})) {
    return false;
  }
  const std::string test = test_named(command, text_of(input_.argument(command)));
  const std::string value = has_value ? in_lower_case(text_of(input_.argument(command)))
                            : word.ends_with("true") ? "true"
                                                     : "false";
  if (!set_switch(test, "\\if" + value, is_global || is_new)) {
    doubt_switch(test);
  }
  return true;
}

std::optional<bool> Conditionals::are_equal(TokenSpan first, TokenSpan second) const {
  const auto expansion = [&](TokenSpan tokens) {
    const auto macro = tokens.size() == 1 ? macros_.find(tokens[0].text) : nullptr;
    return macro && macro->state == Token::State::plain ? TokenSpan(macro->body) : tokens;
  };
  first = expansion(first);
  second = expansion(second);
  const auto has_command = [](TokenSpan tokens) {
    return std::ranges::any_of(tokens, &Token::is_command);
  };
  // A command may stand for anything, but nothing beside a character is empty.
  const bool one_is_empty = (first.empty() && !std::ranges::all_of(second, &Token::is_command)) ||
                            (second.empty() && !std::ranges::all_of(first, &Token::is_command));
  if (!one_is_empty && (has_command(first) || has_command(second))) {
    return std::nullopt;
  }
  return std::ranges::equal(first, second, {}, &Token::text, &Token::text);
}

std::optional<bool> Conditionals::decide_choice(const Token& command) {
  const Tokens argument = input_.argument(command);
  if (is_one_of(command.text, {"\\ifblank", "\\ifstrempty", "\\@ifmtarg"})) {
    return command.is("\\ifstrempty") ? argument.empty() : text_of(argument).empty();
  }
  if (!command.is("\\ifthenelse")) {
    const std::optional<bool> value = value_of(test_named(command, text_of(argument)));
    return value && command.text.starts_with("\\not") ? std::optional(!*value) : value;
  }
  Cursor test(argument);
  const bool is_negated = test.accept("\\not") || test.accept("\\NOT");
  std::optional<bool> value;
  if (test.accept("\\boolean")) {
    value = value_of("\\if" + text_of(test.argument()));
  } else if (test.accept("\\isempty")) {
    value = test.argument().empty();
  } else if (test.accept("\\equal")) {
    const TokenSpan first = test.argument();
    value = are_equal(first, test.argument());
  }
  test.skip_blanks();
  return value && test.at_end() ? std::optional(*value != is_negated) : std::nullopt;
}

bool Conditionals::choose(const Token& command, bool in_maths) {
  const bool looks_ahead = in_maths && is_one_of(command.text, {"\\@ifstar", "\\@ifnextchar"});
  if (!looks_ahead &&
      !is_one_of(command.text, {"\\ifthenelse", "\\iftoggle", "\\nottoggle", "\\ifbool",
                                "\\notbool", "\\ifblank", "\\ifstrempty", "\\@ifmtarg"})) {
    return false;
  }
  const std::string sought = command.is("\\@ifnextchar") ? text_of(input_.argument(command)) : "*";
  std::optional<bool> value = looks_ahead ? std::nullopt : decide_choice(command);
  const Tokens then = input_.argument(command);
  const Tokens otherwise = input_.argument(command);
  if (looks_ahead) {
    const Token next = input_.next_visible();
    value = next.is(sought == "\\bgroup" ? "{" : sought);
    input_.put_back(value == true && command.is("\\@ifstar") ? Token{} : next);
  }
  if (value) {
    input_.put_back(*value ? then : otherwise);
    return true;
  }
  // As an undecided conditional, of which both branches are read.
  const auto put_back_command = [&](std::string_view name) {
    input_.put_back({name, command.place, Token::Kind::command});
  };
  put_back_command("\\fi");
  input_.put_back(otherwise);
  put_back_command("\\else");
  input_.put_back(then);
  put_back_command("\\if");
  return true;
}

}  // namespace proviso::latex
