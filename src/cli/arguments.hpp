#pragma once

#include <map>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace proviso::cli {

struct Arguments {
  /// The values given for each of the command's flags; "true" for a switch.
  std::map<std::string, std::vector<std::string>> flags;
  std::vector<std::string> operands;
};

/// Reads a command line, with every --NAME VALUE of a setting as --set NAME=VALUE.
/// Throws InputError.
Arguments read_arguments(const Command& command, const std::vector<std::string>& words);

}  // namespace proviso::cli
