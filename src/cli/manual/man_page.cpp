#include <fmt/format.h>

#include "cli/help.hpp"
#include "cli/manual/pages.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

constexpr const char* man_opening = ".TH PROVISO 1 \"\" \"Proviso " PROVISO_VERSION R"("
.nh
.ad l
.SH NAME
proviso, proviso\-verify \- verify the side conditions of mathematical proofs
.SH SYNOPSIS
.B proviso
.I COMMAND
.RI [ ARGUMENTS ]
.br
.B proviso\-verify
.I CERTIFICATE
.SH DESCRIPTION
.B proviso
proves or refutes the inequalities of a condition file over whole ranges of their variables,
in exact and outward\-rounded arithmetic.
It checks the conditions, not the proof around them.
.PP
.B proviso\-verify
replays a certificate that
.B proviso check \-\-certificate
wrote, and prints the statement that it verified.
It shares no code with the prover.
.SH COMMANDS
)";

constexpr const char* man_closing = R"(.SH EXIT STATUS
Unless a command says otherwise:
.TP
.B 0
Everything holds.
.TP
.B 1
Something fails or is undefined.
.TP
.B 2
Bad input or usage, or the output could not be written.
.TP
.B 3
Nothing fails, but something is unknown.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns off colour and progress bars.
.SH FILES
.TP
.I share/proviso/conditions
The shipped systems, under the prefix of the installation.
.TP
.I share/doc/proviso
The manual, with the condition language.
)";

/// One line of text in which roff sees no request, escape or typographic character.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (std::size_t offset = 0; offset < text.size();) {
    switch (const char32_t character = next_character(text, offset)) {
      case '\\': line += "\\e"; break;
      case '-': line += "\\-"; break;
      case '\'': line += "\\(aq"; break;
      case '^': line += "\\(ha"; break;
      default:
        line += character < 0x80 ? std::string(1, static_cast<char>(character))
                                 : fmt::format("\\[u{:04X}]", static_cast<unsigned>(character));
    }
  }
  return line + "\n";
}

std::string roff_entry(const std::string& term, const std::string& meaning) {
  return ".TP\n.B " + roff_line(term) + roff_line(meaning);
}

std::string command_section(const Command& command) {
  std::string text = ".SS " + roff_line(usage_line(command, "proviso " + command.name));
  for (const std::string& paragraph : paragraphs_of(command)) {
    text += ".PP\n" + roff_line(paragraph);
  }
  if (!command.operand.name.empty()) {
    text += roff_entry(command.operand.name, command.operand.help);
  }
  for (const Flag& flag : all_flags(command)) {
    text += roff_entry(flag_term(flag), flag_help(flag));
  }
  if (command.statuses != usual_statuses) {
    text += ".PP\n" + roff_line("Exit status: " + command.statuses);
  }
  text += command.examples.empty() ? "" : ".PP\nExamples:\n";
  for (const Example& example : command.examples) {
    text += ".IP\n.B " + roff_line(example.command_line);
    text += example.explanation.empty() ? "" : ".br\n" + roff_line(example.explanation);
  }
  return text;
}

}  // namespace

std::string man_page(const std::vector<Command>& commands) {
  std::string text = man_opening;
  for (const Command& command : commands) {
    text += command_section(command);
  }
  return text + man_closing;
}

}  // namespace proviso::cli
