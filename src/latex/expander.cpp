#include "latex/expander.hpp"

#include <cstdlib>
#include <utility>

#include "latex/commands.hpp"
#include "latex/definitions.hpp"
#include "latex/limits.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

/// Whether \input most likely finds this file in the installation of TeX.
bool comes_with_tex(const std::filesystem::path& file) {
  return is_one_of(file.extension().string(), {".def", ".cfg", ".fd", ".sty"}) ||
         is_one_of(file.stem().string(),
                   {"glyphtounicode", "xy", "xypic", "epsf", "psfig", "amssym", "pdfcolor",
                    "pictex", "insbox", "binhex", "supp-pdf"});
}

}  // namespace

Expander::Expander(const std::shared_ptr<const Source>& source, Files files)
    : input_(source, files), skipped_environments_{"comment",      "verbatim",      "verbatim*",
                                                   "Verbatim",     "lstlisting",    "minted",
                                                   "filecontents", "filecontents*", "CCSXML"} {}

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
    if (!is_done && !input_.in_package()) {
      return token;
    }
  }
  return {};
}

void Expander::track_groups(const Token& token) {
  if (token.is("{") || token.is("\\begingroup")) {
    macros_.open(argument_may_follow_ && token.is("{") ? Macros::Group::argument
                                                       : Macros::Group::braces);
  } else if (token.is("}") || token.is("\\endgroup")) {
    macros_.close_braces();
  }
  if (token.kind != Token::Kind::space) {
    argument_may_follow_ = token.is("}") || token.is("]") ||
                           (token.is_command() && !token.is("\\begin") && !token.is("\\end"));
  }
}

bool Expander::run(Token& command) {
  const auto macro = command.state == Token::State::original ? nullptr : macros_.find(command.text);
  if (macro) {
    command.state = macro->state;
    // Of a package's own code, only shorthands for definitions are run.
    const bool defines =
        !macro->body.empty() &&
        is_one_of(macro->body[0].text,
                  {"\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareMathOperator"});
    if (macro->state != Token::State::plain || (input_.in_package() && !defines)) {
      return false;
    }
    expand_macro(*macro, command, input_);
    return true;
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
  if (command.is("\\excludecomment") || command.is("\\lstnewenvironment")) {
    skipped_environments_.insert(name_argument(command));
    return true;
  }
  if (in_maths) {
    brace_arguments(command);
  }
  return define(command) || conditionals_.handle(command, in_maths) || follow_file(command) ||
         count(command);
}

// In \frac\low2, TeX takes all that the macro \low stands for as the numerator.
void Expander::brace_arguments(const Token& command) {
  const Role role = meaning_of(command.text).role;
  if (role != Role::fraction && role != Role::font && role != Role::text && !command.is("\\tag")) {
    return;
  }
  Tokens tokens;
  for (int left = role == Role::fraction ? 2 : 1; left > 0; --left) {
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

bool Expander::define(const Token& command) {
  if (command.is("\\global")) {
    is_global_ = true;
    return true;
  }
  const bool is_global = std::exchange(is_global_, false);
  std::optional<Definition> definition = read_definition(command, input_, macros_);
  if (!definition) {
    return false;
  }
  const bool is_certain = !conditionals_.is_undecided() && !macros_.in_argument();
  for (auto& [name, macro] : definition->macros) {
    // \let\iffull\iftrue makes a switch.
    if (command.is("\\let") && name.starts_with("\\if") && macro.body.size() == 1 &&
        conditionals_.set_switch(name, macro.body[0].text)) {
      continue;
    }
    if (!std::all_of(macro.body.begin(), macro.body.end(),
                     [&](const Token& token) { return conditionals_.can_follow(token.text); })) {
      macro.state = Token::State::programmed;
    }
    if (!definition->only_if_new || !macros_.find(name)) {
      macros_.define(name, std::move(macro), is_certain, is_global || definition->global);
    }
  }
  return true;
}

bool Expander::begin_environment(const Token& command) {
  if (environment_ == "document") {
    document_depth_ = document_depth_ == 0 ? input_.depth() : document_depth_;

    return true;
  }
  if (skipped_environments_.contains(environment_)) {
    if (!input_.tokenizer().skip_past("\\end{" + environment_ + "}")) {
      throw InputError("this \\begin{" + environment_ + "} has no \\end", input_.position(command));
    }
    return true;
  }
  macros_.open(Macros::Group::environment, environment_);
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
    input_.charge(environment_.size(), command);
    input_.put_back(tokens_of(made_text_.emplace_back("{" + environment_ + "}")));
    input_.put_back(end);
    expand_macro(*code, command, input_);
    return true;
  }
  macros_.close_environment(environment_);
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

Tokens Expander::unbraced_file_name() {
  Tokens name;
  Token token = input_.next_visible();
  constexpr std::size_t longest = 4096;
  while (!token.is_end() && !token.is_blank() && !token.is("}") && name.size() < longest &&
         (!token.is_command() || macros_.find(token.text))) {
    name.push_back(token);
    token = input_.next();
  }
  input_.put_back(token);
  return name;
}

bool Expander::follow_file(const Token& command) {
  const std::string_view word = command.text;
  if (is_one_of(word, {"\\input", "\\include", "\\subfile", "\\subfileinclude"})) {
    const Token first = input_.next_visible();
    input_.put_back(first);
    input_file(name_in(first.is("{") ? input_.argument(command) : unbraced_file_name(), command),
               command);
  } else if (is_one_of(word, {"\\import", "\\subimport", "\\inputfrom", "\\subinputfrom"})) {
    input_.accept("*");
    const std::filesystem::path folder = name_argument(command);
    input_file((folder / name_argument(command)).string(), command);
  } else if (is_one_of(word, {"\\IfFileExists", "\\InputIfFileExists"})) {
    const std::string name = name_argument(command);
    const Tokens then = input_.argument(command);
    const Tokens otherwise = input_.argument(command);
    const bool exists = input_.find(name, ".tex", command).has_value();
    input_.put_back(exists ? then : otherwise);
    if (exists && word == "\\InputIfFileExists") {
      input_file(name, command);
    }
  } else if (is_one_of(word, {"\\usepackage", "\\RequirePackage"})) {
    use_packages(command);
  } else if (word == "\\endinput") {
    if (!conditionals_.is_undecided() && !macros_.in_argument()) {
      input_.tokenizer().end_after_line();
    }

  } else {
    return false;
  }
  return true;
}

void Expander::input_file(const std::string& name, const Token& command) {
  if (const auto path = input_.find(name, ".tex", command)) {
    input_.open_file(*path, command);
    conditionals_before_.resize(input_.depth() - 1, conditionals_.depth());
  } else if (!input_.in_package()) {
    const std::string cause = "cannot find the file '" + abbreviated(name, 200) + "'";
    if (!comes_with_tex(name) && !conditionals_.is_undecided()) {
      throw InputError(cause, input_.position(command),
                       "files are looked for beside the main file, with and without .tex");
    }
    warnings.push_back({cause + ", so it is left out", input_.position(command)});
  }
}

void Expander::use_packages(const Token& command) {
  input_.optional_argument(command);
  const std::string names = name_argument(command);
  const std::size_t comma = names.find(',');
  if (comma != std::string::npos) {
    input_.put_back(tokens_of(made_text_.emplace_back("{" + names.substr(comma + 1) + "}")));
    input_.put_back(command);
  }
  if (const auto path =
          input_.find(std::string(trimmed(names.substr(0, comma))), ".sty", command)) {
    input_.open_file(*path, command);
    conditionals_before_.resize(input_.depth() - 1, conditionals_.depth());
  }
}

bool Expander::count(const Token& command) {
  const std::string_view word = command.text;
  if (word == "\\newcounter") {
    const std::string name = name_argument(command);
    // One that sections reset is not followed.
    if (!input_.optional_argument(command)) {
      counters_[name] = 0;
    }
    return true;
  }
  const bool steps = is_one_of(word, {"\\stepcounter", "\\refstepcounter"});
  if (steps || is_one_of(word, {"\\setcounter", "\\addtocounter"})) {
    const auto counter = counters_.find(name_argument(command));
    const std::string amount = steps ? "1" : name_argument(command);
    if (counter == counters_.end()) {
      return true;
    }
    if (amount.size() > 9 || amount.find_first_not_of("-0123456789") != std::string::npos) {
      counters_.erase(counter);
    } else {
      counter->second =
          (word == "\\setcounter" ? 0 : counter->second) + std::strtol(amount.c_str(), nullptr, 10);
    }
    return true;
  }
  if (word != "\\arabic" && !word.starts_with("\\the")) {
    return false;
  }
  const auto counter =
      word == "\\arabic" ? counters_.find(name_argument(command)) : counters_.find(word.substr(4));
  if (counter == counters_.end()) {
    return false;
  }
  expand_macro({.body = tokens_of(made_text_.emplace_back(std::to_string(counter->second)))},
               command, input_);
  return true;
}

}  // namespace proviso::latex
