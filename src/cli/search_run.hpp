#pragma once

#include <functional>

#include "cli/command.hpp"
#include "scheduling/search/ledger.hpp"

namespace proviso::cli {

/// The processes that run an exhaustive search.
struct Crew {
  /// Works through a ledger, with so many threads in each process.
  std::function<void(search::Ledger&, int threads, const Deadline&)> work;
  /// The number of ranks under MPI; 0 for this process alone.
  int ranks = 0;
};

/// The command `search`, as both `proviso` and `proviso-mpi` have it.
Command search_command_for(const Crew& crew);

}  // namespace proviso::cli
