#include "cli/search_run.hpp"

namespace proviso::cli {

Command search_command() { return search_command_for({search::work}); }

}  // namespace proviso::cli
