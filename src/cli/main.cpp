#include "cli/program.hpp"

int main(int argc, char** argv) {
  return proviso::cli::run_program(proviso::cli::all_commands(), {argv + 1, argv + argc});
}
