#pragma once

#include "scheduling/search/ledger.hpp"

/// Rank 0 keeps the ledger and works like any other rank; the others ask it for tasks. All of these
/// require MPI to be initialised with MPI_THREAD_SERIALIZED.
namespace proviso::mpi {

/// On rank 0: works through `ledger` with all ranks, each on `threads` threads.
/// Throws what a rank's work threw, once every rank has stopped.
void lead(search::Ledger& ledger, int threads, const Deadline& deadline);

/// On rank 0: lets the other ranks go.
void dismiss();

/// On the other ranks: works for rank 0 until dismissed.
void follow();

}  // namespace proviso::mpi
