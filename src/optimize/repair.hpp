#pragma once

#include <optional>
#include <vector>

#include "optimize/model.hpp"

namespace proviso::optimize {

/// For each unknown, the length of a typical step; 0 holds it still.
using Scale = std::vector<double>;

/// Steps in proportion to the values, or to the objective's where it is more sensitive than that.
Scale relative_scale(Model& model, const Guess& at);
/// Steps of at least 1.
Scale absolute_scale(const Model& model, const Guess& at);

/// How far a step of `scale` moves a function with these slopes.
double reach_of(const std::vector<Interval>& slopes, const Scale& scale);

struct RepairTask {
  Model::Rows rows;
  Scale scale;
  /// For the rows that are about the level.
  Rational level{};
  /// A point to retreat towards, if a row has no value at the start.
  std::optional<Guess> refuge{};
};

/// A point near `start` that meets the task's rows, or misses them by rounding errors alone: it
/// proves nothing. Each step is Newton's, the shortest that meets the rows' tangents.
std::optional<Guess> repair(Model& model, Guess start, const RepairTask& task);

/// Repairs every row at a level, with the unknowns in `held` still, at one scale or the other.
std::optional<Guess> repair_within(Model& model, const Guess& start, const Rational& level,
                                   const std::vector<bool>& held = {});

}  // namespace proviso::optimize
