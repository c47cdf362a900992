#include "latex/expander.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "latex/commands.hpp"
#include "latex/definitions.hpp"
#include "latex/limits.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

bool is_verbatim(std::string_view environment) {
  return is_one_of(environment, {"comment", "verbatim", "verbatim*", "Verbatim", "lstlisting",
                                 "minted", "filecontents", "filecontents*", "CCSXML"});
}

/// Whether an environment is left out is kept as a macro, so that it ends with its group.
std::string skipping_macro(const std::string& environment) { return "skipping " + environment; }

/// Whether each cell of this environment is a group.
bool has_cells(const std::string& environment) {
  return std::ranges::any_of(
      std::array{"align", "array", "tabular", "matrix", "cases", "gather", "split", "multline"},
      [&](const char* part) { return environment.find(part) != std::string::npos; });
}

}  // namespace

Expander::Expander(const std::shared_ptr<const Source>& source, const Options& options, Files files,
                   Purpose purpose)
    : purpose_(purpose),
      tolerates_missing_files_(options.tolerates_missing_files || purpose == Purpose::steps),
      input_(source, files) {
  if (options.preamble) {
    input_.open_preamble(options.preamble);
    note_opened_file();
  }
}

Token Expander::next() {
  while (!is_over_) {
    Token token = input_.next();
    if (token.is_end()) {
      const bool was_package = input_.in_package();
      is_over_ = !input_.close_file();
      if (!is_over_) {
        conditionals_.truncate(was_package ? conditionals_before_.back() : conditionals_.depth());
        conditionals_before_.pop_back();
      }
      continue;
    }
    const bool is_done = token.is_command() && run(token);
    if (is_done) {
      argument_may_follow_ = false;
    } else {
      track_groups(token);
    }
    if (macros_.open_groups() + conditionals_.depth() > max_open_groups) {
      throw TooLarge(
          "groups are nested deeper than the limit of " + std::to_string(max_open_groups),
          input_.position(token));
    }
    if (!is_done && !input_.in_package() && !input_.in_preamble_file()) {
      return token;
    }
  }
  return {};
}

void Expander::track_groups(const Token& token) {
  if (is_one_of(token.text, {"{", "\\begingroup", "\\bgroup"})) {
    macros_.open(argument_may_follow_ && token.is("{") ? Macros::Group::argument
                                                       : Macros::Group::braces);
  } else if (is_one_of(token.text, {"}", "\\endgroup", "\\egroup"})) {
    macros_.close_braces();
  } else if (token.is("\\left") && in_maths) {
    macros_.open(Macros::Group::environment, "\\left");
  } else if (token.is("\\right")) {
    macros_.close_environment("\\left");
  } else if (is_one_of(token.text, {"&", "\\\\", "\\cr"}) && has_cells(macros_.environment())) {
    const std::string environment = macros_.environment();
    macros_.close_environment(environment);
    macros_.open(Macros::Group::environment, environment);
  }
  if (token.kind != Token::Kind::space) {
    argument_may_follow_ = token.is("}") || token.is("]") ||
                           (token.is_command() && !token.is("\\begin") && !token.is("\\end"));
  }
}

bool Expander::run_macro(const Macro& macro, Token& command) {
  // In a preamble, such a macro may define others.
  const bool may_be_settled = macro.state == Token::State::programmed && macro.has_only_tests &&
                              (in_maths || (document_depth_ == 0 && !macro.is_of_package)) &&
                              purpose_ == Purpose::steps && !conditionals_.is_undecided() &&
                              tested_tokens_ < max_tested_tokens &&
                              conditionals_.depth() < max_open_groups / 10;
  tested_tokens_ += may_be_settled ? macro.body.size() : 0;
  command.state = macro.state;
  // Of a package's own code, only shorthands for definitions are run.
  const bool defines = !macro.body.empty() &&
                       is_one_of(macro.body[0].text, {"\\newcommand", "\\renewcommand",
                                                      "\\providecommand", "\\DeclareMathOperator"});
  if (input_.in_package() && !(defines && macro.state == Token::State::plain)) {
    return false;
  }
  if (macro.state != Token::State::plain && !may_be_settled) {
    constexpr int levels_searched = 2;
    doubt_what_it_defines(macro, command, levels_searched);
    return false;
  }
  expand_macro(macro, command, input_);
  return true;
}

bool Expander::run(Token& command) {
  if (const auto macro =
          command.state == Token::State::original ? nullptr : macros_.find(command.text)) {
    return run_macro(*macro, command);
  }
  if (command.is("\\makeatletter") || command.is("\\makeatother")) {
    input_.tokenizer().at_is_letter = command.is("\\makeatletter") || input_.in_package();
    return true;
  }
  if (command.is("\\begin") || command.is("\\end")) {
    environment_ = name_argument(command);
    return input_.in_package() ||
           (command.is("\\begin") ? begin_environment(command) : end_environment(command));
  }
  if (command.is("\\global") ||
      (is_global_ && is_one_of(command.text, {"\\long", "\\protected"}))) {
    is_global_ = true;
    return true;
  }
  if (command.is("\\AtBeginDocument") && is_certain() && document_depth_ == 0 &&
      !input_.in_package() && !input_.in_preamble_file()) {
    const Tokens code = input_.argument(command);
    postponed_.insert(postponed_.end(), code.begin(), code.end());
    return true;
  }
  if (make_name(command)) {
    return true;
  }
  if (in_maths && command.is("\\ensuremath")) {
    input_.put_back(input_.argument(command));
    return true;
  }
  if (in_maths) {
    brace_arguments(command);
  }
  const bool is_global = std::exchange(is_global_, false);
  return define(command, is_global) || conditionals_.handle(command, in_maths, is_global) ||
         follow_file(command) || declare_environment(command) || count(command);
}

bool Expander::declare_environment(const Token& command) {
  const std::string_view word = command.text;
  const bool skips =
      is_one_of(word, {"\\excludecomment", "\\excludeversion", "\\lstnewenvironment"});
  if (skips || is_one_of(word, {"\\includecomment", "\\includeversion", "\\specialcomment"})) {
    macros_.define(skipping_macro(name_argument(command)), {.body = Tokens(skips ? 1 : 0)},
                   is_certain(), false);
  } else if (is_one_of(word, {"\\newtheorem", "\\spnewtheorem"}) && purpose_ == Purpose::steps) {
    input_.accept("*");
    const std::string name = name_argument(command);
    input_.optional_argument(command);
    titles_[name.substr(0, name.find('*'))] = plain_text(input_.argument(command));
    input_.optional_argument(command);
  } else if (word == "\\declaretheorem") {
    const std::string keys = plain_text(input_.optional_argument(command).value_or(Tokens{}));
    std::string& title = titles_[name_argument(command)];
    for (const std::string& key : split_at(keys, ',')) {
      const std::vector<std::string> sides = split_at(key, '=');
      title = is_one_of(sides[0], {"name", "title"}) ? sides.back() : title;
    }
  } else {
    return false;
  }
  return true;
}

std::string Expander::title_of(const std::string& environment) const {
  const auto found = titles_.find(environment);
  return found == titles_.end() || found->second.empty() || found->second[0] == '\\'
             ? environment
             : found->second;
}

void Expander::note_event(bool begins, const Token& command) {
  if (purpose_ == Purpose::steps && !input_.in_preamble_file()) {
    events.push_back({begins, environment_, command.place});
  }
}

void Expander::put_back_text(std::string text, const Token& owner) {
  input_.charge(text.size(), owner);
  Tokens tokens = tokens_of(made_text_.emplace_back(std::move(text)));
  for (Token& token : tokens) {
    token.place = owner.place;
  }
  input_.put_back(tokens);
}

// In \frac\low2, TeX takes all that the macro \low stands for as the numerator.
void Expander::brace_arguments(const Token& command) {
  const Meaning meaning = meaning_of(command.text);
  const bool takes_two = meaning.role == Role::fraction || meaning.mark == "binomial";
  Tokens tokens;
  // A root with a degree is a macro, and a square root is not.
  if (const auto degree = command.is("\\sqrt") ? input_.optional_argument(command) : std::nullopt) {
    tokens.push_back({"[", command.place, Token::Kind::character});
    tokens.insert(tokens.end(), degree->begin(), degree->end());
    tokens.push_back({"]", command.place, Token::Kind::character});
  } else if (!takes_two && meaning.role != Role::font && meaning.role != Role::text &&
             !command.is("\\tag")) {
    return;
  }
  for (int left = takes_two ? 2 : 1; left > 0; --left) {
    const Token first = input_.next_visible();
    input_.put_back(first);
    if (left == 1 && !macros_.find(first.text)) {
      break;
    }
    const Tokens argument = input_.argument(command);
    tokens.push_back({"{", first.place, Token::Kind::character});
    tokens.insert(tokens.end(), argument.begin(), argument.end());
    tokens.push_back({"}", first.place, Token::Kind::character});
  }
  input_.put_back(tokens);
}

void Expander::classify(const std::string& name, Macro& macro) const {
  const auto has = [&](std::initializer_list<std::string_view> commands) {
    return std::ranges::any_of(macro.body, [&](const Token& token) {
      return is_one_of(token.text, commands) && token.state != Token::State::original;
    });
  };
  macro.is_of_package = input_.in_package();
  if (!std::ranges::all_of(
          macro.body, [&](const Token& token) { return conditionals_.can_follow(token.text); })) {
    macro.has_only_tests =
        macro.state == Token::State::plain &&
        !has({"\\futurelet", "\\afterassignment", "\\aftergroup", "\\loop", "\\catcode"});
    macro.state = Token::State::programmed;
  } else if (has({name}) &&
             (macro.is_of_package || purpose_ == Purpose::steps || has({"\\@setfontsize"}))) {
    // It hands its own name to a command that is not known, as \large does.
    macro.state = Token::State::programmed;
  }
}

bool Expander::define(const Token& command, bool is_global) {
  std::optional<Definition> definition = read_definition(command, input_, macros_);
  if (!definition) {
    return false;
  }
  for (auto& [name, macro] : definition->macros) {
    // \let\iffull\iftrue makes a switch.
    if (command.is("\\let") && name.starts_with("\\if") && macro.body.size() == 1 &&
        conditionals_.set_switch(name, macro.body[0].text, is_global)) {
      continue;
    }
    classify(name, macro);
    // A letter has a meaning before the paper gives it one.
    if (!is_certain() && !macros_.find(name) && meaning_of(name).role == Role::letter &&
        meaning_of(text_of(macro.body)).role != Role::letter) {
      macro.state = Token::State::doubtful;
    }
    if (!definition->only_if_new || !macros_.find(name)) {
      macros_.define(name, std::move(macro), is_certain(), is_global || definition->global);
    }
  }
  return true;
}

bool Expander::begin_environment(const Token& command) {
  if (environment_ == "document") {
    if (input_.in_preamble_file()) {
      input_.abandon_file();
    } else if (document_depth_ == 0) {
      document_depth_ = input_.depth();
      note_event(true, command);
      input_.put_back(std::exchange(postponed_, {}));
    }
    return true;
  }
  const auto skipping = macros_.find(skipping_macro(environment_));
  if (skipping ? skipping->state == Token::State::plain && !skipping->body.empty()
               : is_verbatim(environment_)) {
    if (!input_.tokenizer().skip_past("\\end{" + environment_ + "}")) {
      throw InputError("this \\begin{" + environment_ + "} has no \\end", input_.position(command));
    }
    return true;
  }
  macros_.open(Macros::Group::environment, environment_);
  note_event(true, command);
  const auto code = macros_.find("\\" + environment_);
  if (code && code->state == Token::State::plain && macros_.find("\\end" + environment_)) {
    expand_macro(*code, command, input_);
    return true;
  }
  return false;
}

bool Expander::end_environment(const Token& command) {
  if (environment_ == "document") {
    // A file that is a document of its own, for \subfile, ends only itself.
    is_over_ = input_.depth() <= std::max<std::size_t>(document_depth_, 1);
    input_.abandon_file();
    return true;
  }
  const auto code = macros_.find("\\end" + environment_);
  if (code && code->state == Token::State::plain && command.state != Token::State::original) {
    // The environment's group ends after its code.
    Token end = command;
    end.state = Token::State::original;
    put_back_text("{" + environment_ + "}", command);
    input_.put_back(end);
    expand_macro(*code, command, input_);
    return true;
  }
  macros_.close_environment(environment_);
  note_event(false, command);
  return command.state == Token::State::original;
}

std::string Expander::name_in(const Tokens& argument, const Token& command) {
  std::string name;
  Tokens waiting(argument.rbegin(), argument.rend());
  while (!waiting.empty()) {
    const Token token = waiting.back();
    waiting.pop_back();
    const auto macro = token.is_command() && token.state != Token::State::original
                           ? macros_.find(token.text)
                           : nullptr;
    if (macro && macro->state == Token::State::plain && macro->parameters.empty()) {
      input_.charge(1 + macro->body.size(), command);
      waiting.insert(waiting.end(), macro->body.rbegin(), macro->body.rend());
    } else if (token.nesting() == 0 && !token.is("\"")) {
      input_.charge(token.text.size() - 1, command);
      name += token.text;
    }
  }
  return std::string(trimmed(name));
}

std::string Expander::name_argument(const Token& command) {
  return name_in(input_.argument(command), command);
}

}  // namespace proviso::latex
