#pragma once

#include <functional>
#include <string>

#include "scheduling/search/finding.hpp"
#include "scheduling/search/ledger.hpp"
#include "scheduling/search/problem.hpp"
#include "support/budget.hpp"
#include "support/progress.hpp"

namespace proviso::search {

/// Solves `problem` on `threads` threads (0 for one a core), whose number does not change a
/// complete finding. Throws InputError for a problem past a limit, and schedule::Unsettled.
[[nodiscard]] Finding find_worst(const Problem& problem, int threads = 0,
                                 const Deadline& deadline = {});

/// Calls `run`, which works on `ledger`. Meanwhile it reports progress and, unless `checkpoint` is
/// empty, keeps that file up to date, from before the start to after the end. Throws OutputError.
void supervise(const Ledger& ledger, const std::function<void()>& run,
               const std::string& checkpoint, const Progress& progress);

}  // namespace proviso::search
