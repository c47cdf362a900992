// The commands that make the names of other commands, or change a macro without defining it.

#include <utility>

#include "latex/expander.hpp"
#include "latex/limits.hpp"

namespace proviso::latex {

Token Expander::made_command(const std::string& name, const Token& owner) {
  input_.charge(name.size() + 1, owner);
  return {made_text_.emplace_back("\\" + name), owner.place, Token::Kind::command};
}

bool Expander::expand_once(const Token& token, std::size_t depth) {
  const auto macro = token.is_command() && token.state != Token::State::original
                         ? macros_.find(token.text)
                         : nullptr;
  if (macro && macro->state == Token::State::plain) {
    expand_macro(*macro, token, input_);
  } else if (token.is("\\csname")) {
    Tokens name;
    Token next = input_.next();
    for (; !next.is("\\endcsname") && !next.is_end() && next.nesting() == 0; next = input_.next()) {
      name.push_back(next);
    }
    input_.put_back(next.is("\\endcsname") ? made_command(name_in(name, token), token) : next);
  } else if (token.is("\\expandafter") && depth < max_open_groups) {
    const Token first = input_.next();
    const Token second = input_.next();
    input_.charge(1, token);
    const bool ends_branch =
        is_one_of(second.text, {"\\else", "\\fi"}) && !conditionals_.is_undecided();
    if (!(ends_branch ? conditionals_.handle(second, in_maths, false)
                      : expand_once(second, depth + 1))) {
      input_.put_back(second);
    }
    input_.put_back(first);
  } else {
    return false;
  }
  return true;
}

bool Expander::make_name(const Token& command) {
  const std::string_view word = command.text;
  if (is_one_of(word, {"\\@namedef", "\\csdef", "\\csgdef"})) {
    input_.put_back(made_command(name_argument(command), command));
    input_.put_back(made_command(word == "\\csgdef" ? "gdef" : "def", command));
  } else if (is_one_of(word, {"\\@nameuse", "\\csuse"})) {
    input_.put_back(made_command(name_argument(command), command));
  } else if (is_one_of(word, {"\\NewCommandCopy", "\\RenewCommandCopy", "\\DeclareCommandCopy",
                              "\\LetLtxMacro"})) {
    const Tokens name = input_.argument(command);
    input_.put_back(input_.argument(command));
    input_.put_back(name);
    input_.put_back(made_command("let", command));
  } else if (is_one_of(word, {"\\appto", "\\preto", "\\gappto", "\\gpreto", "\\apptocmd",
                              "\\pretocmd", "\\patchcmd", "\\g@addto@macro", "\\pgfmathsetmacro",
                              "\\pgfmathtruncatemacro", "\\chardef", "\\mathchardef", "\\futurelet",
                              "\\undef", "\\FPeval", "\\protected@edef"})) {
    macros_.doubt(text_of(input_.argument(command)));
  } else {
    return is_one_of(word, {"\\csname", "\\expandafter"}) && expand_once(command, 0);
  }
  return true;
}

void Expander::doubt_what_it_defines(const Macro& macro, const Token& call, int depth) {
  input_.charge(1 + macro.body.size() / 8, call);
  const Tokens& body = macro.body;
  for (std::size_t i = 0; i < body.size(); ++i) {
    const std::size_t target = i + (i + 1 < body.size() && body[i + 1].is("{") ? 2 : 1);
    if (is_one_of(body[i].text,
                  {"\\def", "\\gdef", "\\edef", "\\xdef", "\\let", "\\renewcommand"}) &&
        target < body.size()) {
      // A package keeps its own notes in names with an @.
      if (body[target].text.find('@') == std::string_view::npos) {
        macros_.doubt(std::string(body[target].text));
      }
      i = target;
    } else if (const auto inner =
                   body[i].is_command() && depth > 0 ? macros_.find(body[i].text) : nullptr) {
      doubt_what_it_defines(*inner, call, depth - 1);
    } else if (body[i].is_command()) {
      conditionals_.doubt_switch_of(body[i].text);
    }
  }
}

}  // namespace proviso::latex
