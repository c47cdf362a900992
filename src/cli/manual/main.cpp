// Run by the build. Usage: write_manual CONDITIONS_FOLDER MAN_PAGE COMPLETION

#include "cli/manual/pages.hpp"
#include "language/load.hpp"
#include "support/output.hpp"

int main(int argc, char** argv) {
  using namespace proviso;
  const std::vector<std::string> paths(argv + 1, argv + argc);
  const std::vector<cli::Command> commands = cli::all_commands();
  write_file(paths.at(1), cli::man_page(commands));
  write_file(paths.at(2), cli::bash_completion(commands, shipped_systems(paths.at(0))));
}
