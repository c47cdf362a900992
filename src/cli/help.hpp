#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace proviso::cli {

/// "proviso check FILE... [FLAGS]", where `spelling` is "proviso check".
std::string usage_line(const Command& command, const std::string& spelling);

std::vector<std::string> paragraphs_of(const Command& command);

/// "--digits N"
std::string flag_term(const Flag& flag);

/// A flag's help with its choices and its default.
std::string flag_help(const Flag& flag);

std::string command_help(const Command& command, const std::string& spelling);
std::string program_help(const std::vector<Command>& commands);

}  // namespace proviso::cli
