#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace proviso::cli {

/// The whole of a program that is one command: sets up Ctrl-C, reads `words`, answers --help, runs
/// the command, writes its output or its error, and returns the exit status. `spelling` is how the
/// user calls it: "proviso check".
int run_command(const Command& command, const std::string& spelling,
                const std::vector<std::string>& words);

/// The whole of `proviso`: the first word picks one of `commands`.
int run_program(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace proviso::cli
