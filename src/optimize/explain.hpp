#pragma once

#include <cstddef>
#include <vector>

#include "optimize/solver.hpp"

namespace proviso::optimize {

/// Indices, in increasing order.
struct Tight {
  std::vector<std::size_t> conditions;
  std::vector<std::size_t> bounds;
};

/// What is tight at the optimum of `task`: it can reach its edge there, and cannot leave it without
/// a loss. This is measured at optimum.sharpest, and is not a proof.
Tight tight_at(const Solver& solver, const Task& task, const Optimum& optimum,
               const Deadline& deadline);

/// Of `candidates`, conditions that can all be left out, as the rest are proved to imply them
/// within the bounds. It leaves out later ones first.
std::vector<std::size_t> implied_among(const Solver& solver,
                                       const std::vector<std::size_t>& candidates,
                                       std::int64_t work_each, Budget& budget);

struct Conflict {
  std::vector<std::size_t> conditions;
  /// Whether each was shown to be needed, by a certified point that meets the others.
  bool minimal = true;
  /// Whether they conflict only where the objective has a value.
  bool with_objective = false;
};

/// Conditions that no point meets together. Requires that all of them are proved to be so.
Conflict conflict_in(Solver& solver, std::int64_t work_each, Budget& budget);

/// Every condition of the program but `left_out`, which is in increasing order.
std::vector<std::size_t> conditions_without(const Program& program,
                                            const std::vector<std::size_t>& left_out);

}  // namespace proviso::optimize
