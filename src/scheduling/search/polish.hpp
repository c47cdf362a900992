#pragma once

#include <optional>

#include "scheduling/search/rehearsal.hpp"

// A run's type is the order of its starts, what each waited for, and the optimum's machine for each
// job. Under static locking the runs of one type are the points of a linear program.

namespace proviso::search::adversary {

/// A strategy with its estimated ratio.
struct Attempt {
  Strategy strategy;
  double ratio = 0;
};

/// Moves to the worst run of the strategy's type, and on through the types that meet there, until
/// `patience` programs in a row gain nothing. Other locks than static ones are linearised.
[[nodiscard]] Attempt polished(Attempt attempt, Rehearsal& rehearsal, Random& random, int patience);

/// The worst instance of the run's type in exact numbers, if locking is static and α is rational.
[[nodiscard]] std::optional<schedule::Instance> polished_exactly(
    const PlayedRun& run, const schedule::Algorithm& algorithm);

}  // namespace proviso::search::adversary
