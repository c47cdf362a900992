#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace proviso::cli {

/// Throws InputError if there is none.
const Command& command_named(const std::vector<Command>& commands, const std::string& name);

/// Writes the outcome's output to --output or standard output. Throws OutputError.
ExitStatus deliver(const Invocation& invocation, const Outcome& outcome);

/// Inside a handler of std::exception: what was thrown, as the user is to be told of it.
InputError error_in_hand();
/// On standard error.
void print_error(const InputError& error);

/// The whole of a program that is one command: sets up Ctrl-C, reads `words`, answers --help, runs
/// the command, writes its output or its error, and returns the exit status. `spelling` is how the
/// user calls it: "proviso check".
int run_command(const Command& command, const std::string& spelling,
                const std::vector<std::string>& words);

/// The whole of `proviso`: the first word picks one of `commands`.
int run_program(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace proviso::cli
