#pragma once

#include <cstdint>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/search/grid.hpp"

namespace proviso::search {

enum class Method : std::uint8_t {
  /// Every instance of a grid, most of them by an argument instead of a run.
  grid,
  /// Every instance of a grid, each by the exact simulator: the oracle for Method::grid.
  plain_grid,
  /// Every real instance. Needs the built-in lock, and an α of at most 1 that is rational if λ = 1.
  continuous,
};

inline constexpr int max_grid_jobs = 64;
inline constexpr int max_continuous_jobs = 16;

/// Asks for the worst ratio over instances of 1..jobs jobs.
struct Problem {
  schedule::Parameters parameters;
  int jobs = 1;
  Method method = Method::grid;
  /// Not read by Method::continuous.
  Grid grid = {};
};

/// Whether Method::continuous takes this algorithm.
[[nodiscard]] bool continuous_applies(const schedule::Algorithm& algorithm);

}  // namespace proviso::search
