#include "cli/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "support/text.hpp"

namespace proviso::cli {
namespace {

[[noreturn]] void fail_on_flag(const std::string& word, const std::vector<Flag>& flags) {
  std::vector<std::string> names;
  std::transform(flags.begin(), flags.end(), std::back_inserter(names),
                 [](const Flag& flag) { return "--" + flag.name; });
  const std::string close = did_you_mean(word, names);
  throw InputError("unknown flag " + word, {}, close.empty() ? "see --help" : close);
}

/// Sets the operands aside, and returns the flags with their values as separate words. CLI11 alone
/// would take the value in --m 4..100 for the operand, and -x^2 for a flag.
std::vector<std::string> sort_words(const Command& command, const std::vector<Flag>& flags,
                                    const std::vector<std::string>& words,
                                    std::vector<std::string>& operands) {
  std::vector<std::string> sorted;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      operands.insert(operands.end(), word + 1, words.end());
      break;
    }
    if (!word->starts_with("--")) {
      operands.push_back(*word);
      continue;
    }
    const std::size_t equals = word->find('=');
    const std::string spelt = word->substr(0, equals);
    const auto flag = std::find_if(flags.begin(), flags.end(),
                                   [&](const Flag& known) { return "--" + known.name == spelt; });
    const bool has_value =
        equals != std::string::npos || (word + 1 != words.end() && !(word + 1)->starts_with("--"));
    if (flag == flags.end() && !(command.takes_settings && has_value)) {
      fail_on_flag(spelt, flags);
    }
    if (flag != flags.end() && flag->value.empty()) {
      if (equals != std::string::npos) {
        throw InputError(spelt + " takes no value");
      }
      sorted.push_back(spelt);
      continue;
    }
    if (!has_value) {
      throw InputError(spelt + " needs a value", {}, "write " + spelt + " " + flag->value);
    }
    const std::string value = equals == std::string::npos ? *++word : word->substr(equals + 1);
    sorted.push_back(flag == flags.end() ? "--set" : spelt);
    sorted.push_back(flag == flags.end() ? spelt.substr(2) + "=" + value : value);
  }
  return sorted;
}

void check_operands(const Operand& wanted, const std::vector<std::string>& operands) {
  if (operands.empty() && !wanted.name.empty() && !wanted.optional) {
    throw InputError(wanted.name + " is missing", {}, "see --help");
  }
  const std::size_t most = wanted.name.empty() ? 0 : 1;
  if (operands.size() > most && !wanted.repeatable) {
    throw InputError("unexpected argument '" + operands[most] + "'", {},
                     "flags start with two dashes, and a formula with spaces needs quotes");
  }
}

}  // namespace

Arguments read_arguments(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Flag> flags = all_flags(command);
  Arguments arguments;
  std::vector<std::string> sorted = sort_words(command, flags, words, arguments.operands);
  check_operands(command.operand, arguments.operands);

  CLI::App app;
  app.set_help_flag();
  for (const Flag& flag : flags) {
    const std::string name = "--" + flag.name;
    CLI::Option* option = flag.value.empty() ? app.add_flag(name) : app.add_option(name);
    option->required(flag.required)->take_all();
    if (!flag.choices.empty()) {
      option->check([&flag](const std::string& value) {
        const bool known = std::count(flag.choices.begin(), flag.choices.end(), value) > 0;
        return known ? "" : "'" + value + "' is not one of " + joined(flag.choices, ", ");
      });
    }
  }
  try {
    std::reverse(sorted.begin(), sorted.end());  // CLI11 reads from the back.
    app.parse(sorted);
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what(), {}, "see --help");
  }
  for (const Flag& flag : flags) {
    const std::vector<std::string>& values = app.get_option("--" + flag.name)->results();
    if (values.size() > 1 && !flag.repeatable && !flag.value.empty()) {
      throw InputError("--" + flag.name + " is given more than once");
    }
    arguments.flags[flag.name] = values;
  }
  return arguments;
}

}  // namespace proviso::cli
