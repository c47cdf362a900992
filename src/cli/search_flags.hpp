#pragma once

#include <vector>

#include "cli/command.hpp"
#include "scheduling/search/ledger.hpp"

namespace proviso::cli {

/// The flags of `search`.
std::vector<Flag> search_flags();

/// Throws InputError unless exactly one kind of search is asked for, with flags that it takes.
void check_search_flags(const Invocation& invocation);

/// The algorithm, once for each value of --alpha. Throws InputError.
std::vector<schedule::Parameters> searched_parameters(const Invocation& invocation);

/// The value of --grid. Throws InputError.
search::Grid grid_asked_for(const Invocation& invocation);

/// The exhaustive search that the flags ask for, with nothing done yet. Throws InputError.
search::Record fresh_record(const Invocation& invocation);

}  // namespace proviso::cli
