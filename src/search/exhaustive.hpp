#pragma once

#include "search/finding.hpp"
#include "search/problem.hpp"
#include "support/budget.hpp"

namespace proviso::search {

/// Solves `problem` on `threads` threads (0 for one a core), whose number does not change a
/// complete finding. Throws InputError for a problem past a limit, and schedule::Unsettled.
/// For checkpoints, shards and progress see search/ledger.hpp.
[[nodiscard]] Finding find_worst(const Problem& problem, int threads = 0,
                                 const Deadline& deadline = {});

}  // namespace proviso::search
