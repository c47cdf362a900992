#include "cli/help.hpp"

#include "report/terminal.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

std::string exit_status_help(const std::string& statuses) {
  return report::wrapped("Exit status: " + statuses);
}

std::string help_entry(const std::string& term, const std::string& meaning, int column) {
  std::string head = "  " + term + "  ";
  head.resize(std::max(head.size(), static_cast<std::size_t>(column)), ' ');
  return report::wrapped(head + meaning, column);
}

}  // namespace

std::string flag_term(const Flag& flag) {
  return "--" + flag.name + (flag.value.empty() ? "" : " " + flag.value);
}

std::vector<std::string> paragraphs_of(const Command& command) {
  std::vector<std::string> paragraphs =
      split_at(command.description.empty() ? command.summary : command.description, '\n');
  std::erase(paragraphs, "");
  return paragraphs;
}

std::string usage_line(const Command& command, const std::string& spelling) {
  std::string line = spelling;
  if (const Operand& operand = command.operand; !operand.name.empty()) {
    line += operand.optional ? " [" + operand.name + "]" : " " + operand.name;
    line += operand.repeatable ? "..." : "";
  }
  for (const Flag& flag : command.flags) {
    line += flag.required ? " " + flag_term(flag) : "";
  }
  return line + " [FLAGS]";
}

std::string flag_help(const Flag& flag) {
  std::string text = flag.help;
  if (!flag.choices.empty()) {
    text += " One of " + joined(flag.choices, ", ") + ".";
  }
  return flag.fallback.empty() ? text : text + " Default: " + flag.fallback + ".";
}

std::string command_help(const Command& command, const std::string& spelling) {
  constexpr int column = 25;
  std::string text = "Usage: " + usage_line(command, spelling) + "\n";
  for (const std::string& paragraph : paragraphs_of(command)) {
    text += "\n" + report::wrapped(paragraph);
  }
  text += "\n";
  if (!command.operand.name.empty()) {
    text += help_entry(command.operand.name, command.operand.help, column);
  }
  for (const Flag& flag : all_flags(command)) {
    text += help_entry(flag_term(flag), flag_help(flag), column);
  }
  text += command.examples.empty() ? "" : "\nExamples:\n";
  for (const Example& example : command.examples) {
    text += "  " + example.command_line + "\n";
    text += example.explanation.empty() ? "" : report::wrapped("      " + example.explanation, 6);
  }
  return text + "\n" + exit_status_help(command.statuses);
}

std::string program_help(const std::vector<Command>& commands) {
  constexpr int column = 14;
  std::string text =
      "Proviso verifies the side conditions of mathematical proofs.\n\n"
      "Usage: proviso COMMAND [ARGUMENTS]\n\n";
  for (const Command& command : commands) {
    text += help_entry(command.name, command.summary, column);
  }
  return text +
         "\nTry 'proviso check general'. 'proviso COMMAND --help' shows a command's flags and "
         "examples,\nand 'proviso --version' the version.\n\n" +
         exit_status_help(usual_statuses);
}

}  // namespace proviso::cli
