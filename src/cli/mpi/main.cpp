#include <mpi.h>

#include <algorithm>
#include <cstdio>

#include "cli/mpi/ranks.hpp"
#include "cli/program.hpp"
#include "cli/search_run.hpp"

namespace {

int run_first_rank(std::vector<std::string> words, int ranks) {
  using namespace proviso;
  const auto on_all_ranks = [](search::Ledger& ledger, int threads, const Deadline& deadline) {
    // A launcher starts a rank for each core, so each has one thread unless told otherwise.
    mpi::lead(ledger, std::max(threads, 1), deadline);
  };
  if (!words.empty() && words[0] == "search") {
    words.erase(words.begin());
  } else if (words.empty() || (words[0] != "--help" && words[0] != "-h")) {
    std::fputs("usage: mpirun -n RANKS proviso-mpi search FLAGS\n", stderr);
    return static_cast<int>(cli::ExitStatus::bad_input);
  }
  return run_command(cli::search_command_for({on_all_ranks, ranks}), "proviso-mpi search", words);
}

}  // namespace

int main(int argc, char** argv) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &threading);
  if (threading < MPI_THREAD_SERIALIZED) {
    std::fputs("proviso-mpi: this MPI library cannot be used from threads\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, static_cast<int>(proviso::cli::ExitStatus::bad_input));
  }
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  int status = 0;
  if (rank == 0) {
    status = run_first_rank({argv + 1, argv + argc}, ranks);
    proviso::mpi::dismiss();
  } else {
    proviso::mpi::follow();
  }
  MPI_Finalize();
  return status;
}
