#pragma once

#include <cstdint>

#include "scheduling/search/finding.hpp"
#include "scheduling/search/run_type.hpp"

namespace proviso::search {

/// Upper bounds under dynamic locking are whole multiples of 1 over this.
inline constexpr std::int64_t enclosure_steps = 1'000'000;

/// Adds the runs of `type`, whose locks are columns, to `tally`: an upper bound on their ratios,
/// and an instance within two steps of it. Throws schedule::OutOfTime.
void enclose_runs(const RunType& type, std::int64_t rank, const schedule::Algorithm& algorithm,
                  SearchTally& tally, const Deadline& deadline);

}  // namespace proviso::search
