#pragma once

#include <cstdint>
#include <vector>

#include "scheduling/schedule/instance.hpp"

namespace proviso::schedule {

/// A critical job is early if it starts before the last job is released, and otherwise late.
enum class Critical : std::uint8_t { no, early, late };

/// Why the last job ends as late as it does, in the terms of the paper's analysis.
struct Explanation {
  /// The last locking chain n_1, ..., n_k: the job that ends last (of several, the last to start),
  /// the job whose lock it waited for, and so on.
  std::vector<std::uint32_t> chain;
  /// For each job. The critical ones are the chain, and those that run until n_k starts or longer.
  std::vector<Critical> critical;
};

/// Requires at least one job. Throws Unsettled.
[[nodiscard]] Explanation explain(const Instance& instance, const Schedule& online);

}  // namespace proviso::schedule
