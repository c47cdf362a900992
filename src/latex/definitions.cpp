#include "latex/definitions.hpp"

#include "latex/displays.hpp"

namespace proviso::latex {
namespace {

bool keeps_its_meaning(std::string_view name) {
  return !name.starts_with('\\') || is_display_environment(name.substr(1)) ||
         (name.starts_with("\\end") && is_display_environment(name.substr(4))) ||
         is_one_of(name, {"\\begin",   "\\end",        "\\document",     "\\enddocument", "\\input",
                          "\\include", "\\usepackage", "\\label",        "\\tag",         "\\ref",
                          "\\eqref",   "\\nonumber",   "\\notag",        "\\left",        "\\right",
                          "\\frac",    "\\sqrt",       "\\text",         "\\\\",          "\\par",
                          "\\relax",   "\\csname",     "\\expandafter",  "\\noexpand",    "\\def",
                          "\\let",     "\\newcommand", "\\renewcommand", "\\else",        "\\fi",
                          "\\verb"});
}

void append_tokens(Tokens& tokens, const Tokens& more) {
  tokens.insert(tokens.end(), more.begin(), more.end());
}

/// The [n][default] of \newcommand.
Macro latex_parameters(const Token& command, Input& input) {
  Macro macro;
  const std::string count = text_of(input.optional_argument(command).value_or(Tokens{}));
  if (count.size() == 1 && count[0] >= '1' && count[0] <= '9') {
    macro.parameters.resize(static_cast<std::size_t>(count[0] - '0'));
    macro.parameters[0].fallback = input.optional_argument(command);
  }
  return macro;
}

/// The {m O{default}} of \NewDocumentCommand.
Macro document_parameters(const Token& command, Input& input) {
  Macro macro;
  const Tokens letters = input.argument(command);
  for (std::size_t i = 0; i < letters.size(); ++i) {
    if (letters[i].is("m")) {
      macro.parameters.emplace_back();
    } else if (letters[i].is("O") && i + 1 < letters.size() && letters[i + 1].is("{")) {
      Tokens fallback;
      int depth = 1;
      for (i += 2; i < letters.size(); ++i) {
        depth += letters[i].nesting();
        if (depth == 0) {
          break;
        }
        fallback.push_back(letters[i]);
      }
      macro.parameters.push_back({std::move(fallback)});
    } else if (!letters[i].is_blank() && !letters[i].is("+")) {
      macro.state = Token::State::programmed;
    }
  }
  constexpr std::size_t most_parameters = 9;
  macro.parameters.resize(std::min(macro.parameters.size(), most_parameters));
  return macro;
}

/// The parameter text and the body of \def.
Macro tex_macro(const Token& command, Input& input) {
  Macro macro;
  Token token = input.next();
  for (; !token.is_end() && token.nesting() == 0; token = input.next()) {
    input.charge(1, command);
    if (!token.is("#")) {
      (macro.parameters.empty() ? macro.prefix : macro.parameters.back().delimiter)
          .push_back(token);
    } else if (const Token number = input.next();
               number.is(std::to_string(macro.parameters.size() + 1))) {
      macro.parameters.emplace_back();
    } else {
      input.put_back(number);
      macro.state = Token::State::programmed;
    }
  }
  input.put_back(token);
  macro.body = input.argument(command);
  return macro;
}

Macro copied_macro(const Token& command, Input& input, const Macros& known) {
  input.accept("=");
  Token original = input.next_visible();
  if (const auto macro = known.find(original.text)) {
    input.charge(macro->body.size() + macro->prefix.size(), command);
    for (const Macro::Parameter& parameter : macro->parameters) {
      input.charge(parameter.delimiter.size() + parameter.fallback.value_or(Tokens{}).size(),
                   command);
    }
    return *macro;
  }
  original.state = Token::State::original;
  return {.body = original.is_end() ? Tokens{} : Tokens{original}};
}

Macro operator_macro(const Token& command, Input& input) {
  Macro macro{.body = tokens_of("\\operatorname{")};
  append_tokens(macro.body, input.argument(command));
  append_tokens(macro.body, tokens_of("}"));
  return macro;
}

Macro paired_delimiter_macro(const Token& command, Input& input) {
  Macro macro{.takes_star = true, .parameters = {{Tokens{}}, {}}, .body = tokens_of("\\left")};
  append_tokens(macro.body, input.argument(command));
  append_tokens(macro.body, tokens_of("#2\\right"));
  append_tokens(macro.body, input.argument(command));
  return macro;
}

std::optional<Definition> any_definition(const Token& command, Input& input, const Macros& known) {
  const auto name = [&] {
    input.accept("*");
    return text_of(input.argument(command));
  };
  // The braces of a list are evaluated from the left, so the name is read first.
  const auto one = [](std::pair<std::string, Macro> macro) {
    return Definition{{std::move(macro)}};
  };
  const std::string_view word = command.text;
  if (is_one_of(word, {"\\newcommand", "\\renewcommand", "\\providecommand", "\\newrobustcmd",
                       "\\renewrobustcmd", "\\DeclareRobustCommand", "\\NewDocumentCommand",
                       "\\RenewDocumentCommand", "\\DeclareDocumentCommand",
                       "\\ProvideDocumentCommand"})) {
    Definition definition =
        one({name(), word.ends_with("DocumentCommand") ? document_parameters(command, input)
                                                       : latex_parameters(command, input)});
    definition.macros[0].second.body = input.argument(command);
    definition.only_if_new = word.substr(2).starts_with("rovide");
    return definition;
  }
  if (is_one_of(word, {"\\newenvironment", "\\renewenvironment"})) {
    const std::string environment = name();
    Macro begin = latex_parameters(command, input);
    begin.body = input.argument(command);
    return Definition{{{"\\" + environment, std::move(begin)},
                       {"\\end" + environment, {.body = input.argument(command)}}}};
  }
  const bool expands =
      is_one_of(word, {"\\edef", "\\xdef", "\\protected@edef", "\\protected@xdef"});
  if (expands || is_one_of(word, {"\\def", "\\gdef"})) {
    Definition definition =
        one({std::string(input.next_visible().text), tex_macro(command, input)});
    definition.global = word == "\\gdef" || word.ends_with("xdef");
    Macro& macro = definition.macros[0].second;
    // \edef would freeze the macros in the body as they are now.
    if (expands && std::ranges::any_of(macro.body, [&](const Token& token) {
          return token.is(definition.macros[0].first) || known.find(token.text) != nullptr;
        })) {
      macro.state = Token::State::programmed;
    }
    return definition;
  }
  if (word == "\\let") {
    return one({std::string(input.next_visible().text), copied_macro(command, input, known)});
  }
  if (word == "\\DeclareMathOperator") {
    return one({name(), operator_macro(command, input)});
  }
  if (word == "\\DeclarePairedDelimiter") {
    return one({name(), paired_delimiter_macro(command, input)});
  }
  return std::nullopt;
}

}  // namespace

std::optional<Definition> read_definition(const Token& command, Input& input, const Macros& known) {
  std::optional<Definition> definition = any_definition(command, input, known);
  if (definition) {
    // A definition takes about as much memory as this many tokens, even if it is empty.
    constexpr std::size_t overhead = 16;
    input.charge(overhead, command);
    std::erase_if(definition->macros,
                  [](const auto& macro) { return keeps_its_meaning(macro.first); });
  }
  return definition;
}

}  // namespace proviso::latex
