#include "latex/macros.hpp"

#include <algorithm>
#include <utility>

namespace proviso::latex {
namespace {

std::vector<Tokens> read_arguments(const Macro& macro, const Token& call, Input& input) {
  if (macro.takes_star) {
    input.accept("*");
  }
  for (const Token& token : macro.prefix) {
    input.accept(token.text);
  }
  std::vector<Tokens> arguments;
  for (const Macro::Parameter& parameter : macro.parameters) {
    if (parameter.fallback) {
      Tokens fallback = *parameter.fallback;
      input.charge(fallback.size(), call);
      for (Token& token : fallback) {
        token.place = call.place;
      }
      arguments.push_back(input.optional_argument(call).value_or(fallback));
    } else {
      arguments.push_back(parameter.delimiter.empty() ? input.argument(call)
                                                      : input.until(parameter.delimiter, call));
    }
  }
  return arguments;
}

}  // namespace

void expand_macro(const Macro& macro, const Token& call, Input& input) {
  const std::vector<Tokens> arguments = read_arguments(macro, call, input);
  input.charge(1 + macro.prefix.size() + macro.body.size(), call);
  Tokens result;
  result.reserve(macro.body.size());
  for (std::size_t i = 0; i < macro.body.size(); ++i) {
    const Token& token = macro.body[i];
    const Token after = i + 1 < macro.body.size() ? macro.body[i + 1] : Token{};
    const auto number = static_cast<std::size_t>(after.is_digit() ? after.text[0] - '0' : 0);
    if (token.is("#") && number >= 1 && number <= arguments.size()) {
      const Tokens& argument = arguments[number - 1];
      input.charge(argument.size(), call);
      result.insert(result.end(), argument.begin(), argument.end());
      ++i;
    } else {
      result.emplace_back(token).place = call.place;
      i += token.is("#") && after.is("#") ? 1 : 0;
    }
  }
  input.put_back(result);
}

std::shared_ptr<const Macro> Macros::find(std::string_view name) const {
  const auto found = macros_.find(name);
  return found == macros_.end() ? nullptr : found->second;
}

void Macros::define(const std::string& name, Macro macro, bool certain, bool global) {
  std::shared_ptr<const Macro>& entry = macros_[name];
  const auto same_text = [](const Token& a, const Token& b) { return a.text == b.text; };
  // What is global outlives the braces inside an argument, too.
  certain = certain &&
            !(global && std::ranges::find(frames_, Group::argument, &Frame::kind) != frames_.end());
  if (!certain && entry &&
      (entry->state != macro.state ||
       !std::equal(macro.body.begin(), macro.body.end(), entry->body.begin(), entry->body.end(),
                   same_text))) {
    macro.state = Token::State::doubtful;
  }
  for (auto frame = frames_.rbegin(); frame != frames_.rend(); ++frame) {
    if (global) {
      frame->replaced.erase(name);
    } else if (frame->kind != Group::argument) {
      frame->replaced.emplace(name, entry);
      break;
    }
  }
  entry = std::make_shared<const Macro>(std::move(macro));
}

void Macros::doubt(const std::string& name) {
  if (const auto macro = find(name); macro && macro->state != Token::State::doubtful) {
    Macro doubtful = *macro;
    doubtful.state = Token::State::doubtful;
    define(name, std::move(doubtful), true, true);
  }
}

void Macros::open(Group kind, std::string environment) {
  frames_.push_back({kind, std::move(environment)});
}

void Macros::close() {
  for (auto& [name, macro] : frames_.back().replaced) {
    macros_[name] = std::move(macro);
  }
  frames_.pop_back();
}

void Macros::close_braces() {
  const auto is_braces = [](const Frame& frame) { return frame.kind != Group::environment; };
  // An unknown command may have kept a \begin in its argument for later.
  const auto found = std::find_if(frames_.rbegin(), frames_.rend(), is_braces);
  for (auto count = found == frames_.rend() ? 0 : found - frames_.rbegin() + 1; count > 0;
       --count) {
    close();
  }
}

void Macros::close_environment(const std::string& name) {
  // Where both branches of a conditional are read, a \left may lack its \right.
  while (name != "\\left" && environment() == "\\left") {
    close();
  }
  if (!frames_.empty() && frames_.back().kind == Group::environment &&
      frames_.back().environment == name) {
    close();
  }
}

bool Macros::in_argument() const {
  return !frames_.empty() && frames_.back().kind == Group::argument;
}

}  // namespace proviso::latex
