#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/invocation.hpp"

namespace proviso::cli {

enum class ExitStatus { success = 0, failure = 1, bad_input = 2, unknown = 3 };

inline constexpr const char* usual_statuses =
    "0 everything holds; 1 something fails or is undefined; 2 bad input or usage; 3 nothing fails "
    "but something is unknown.";

/// What a command leaves for the framework, which writes `output` to --output or standard output.
struct Outcome {
  ExitStatus status = ExitStatus::success;
  std::string output{};
};

struct Flag {
  /// Without the dashes: "digits".
  std::string name;
  /// What help calls its value: "N". Empty for a switch.
  std::string value{};
  std::string help{};
  /// The value when the flag is not given.
  std::string fallback{};
  /// If not empty, the only values.
  std::vector<std::string> choices{};
  bool required = false;
  bool repeatable = false;
};

struct Operand {
  /// "FILE". Empty if the command takes none.
  std::string name{};
  std::string help{};
  bool repeatable = false;
  bool optional = false;
  /// Whether it may name a file, which no output may then replace.
  bool is_file = true;
};

struct Example {
  std::string command_line;
  std::string explanation{};
};

/// A subcommand as plain data. The file commands/NAME.cpp defines `Command NAME_command()` in this
/// namespace, and the build does the rest. Every command gets --output, --threads, --timeout and
/// --help. `run` may throw InputError and OutputError.
struct Command {
  std::string name;
  /// One line, for the list of commands.
  std::string summary{};
  /// Paragraphs, one a line.
  std::string description{};
  /// What each exit status means.
  std::string statuses = usual_statuses;
  Operand operand{};
  /// The values of --format, the default first. Without any there is no such flag.
  std::vector<std::string> formats{};
  /// Adds --set NAME=VALUE, and reads any unknown --NAME VALUE as that.
  bool takes_settings = false;
  /// Adds --effort N.
  bool takes_effort = false;
  std::vector<Flag> flags{};
  std::vector<Example> examples{};
  std::function<Outcome(const Invocation&)> run{};
};

/// The command's own flags, then the common ones that it takes.
std::vector<Flag> all_flags(const Command& command);

/// The commands of `proviso`, by name. Defined in the library proviso_commands.
std::vector<Command> all_commands();

}  // namespace proviso::cli
