#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

/// Files that are written from the commands' own descriptions, so that they agree with --help.
namespace proviso::cli {

std::string man_page(const std::vector<Command>& commands);

/// `systems` are the names of the shipped ones.
std::string bash_completion(const std::vector<Command>& commands,
                            const std::vector<std::string>& systems);

}  // namespace proviso::cli
