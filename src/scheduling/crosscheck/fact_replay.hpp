#pragma once

#include "scheduling/crosscheck/gauge.hpp"
#include "scheduling/search/rehearsal.hpp"

namespace proviso::crosscheck {

struct Replay {
  Reading reading{};
  /// In order of start, without eps, and cut off after the job that ends last.
  schedule::Instance instance{};
};

/// Rounds the strategy's instance and runs it exactly, in several ways, until the clause reads much
/// as `expected`. Gives the least reading. Throws schedule::OutOfTime.
[[nodiscard]] Replay replay_exactly(const search::adversary::Strategy& strategy,
                                    const Clause& clause, const Reading& expected,
                                    const schedule::Algorithm& algorithm, const Deadline& deadline);

}  // namespace proviso::crosscheck
