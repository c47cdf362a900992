#pragma once

#include "language/bind.hpp"
#include "prove/check.hpp"
#include "schedule/algorithm.hpp"

namespace proviso::crosscheck {

/// The hard instances have about m jobs, and checking the lemmas is quadratic in that.
inline constexpr int max_machines = 1000;

/// What a system says about the algorithm at one number of machines.
struct Subject {
  /// The system, with m set to that number.
  BoundSystem bound;
  schedule::Parameters parameters;
  /// The result `ratio`, without variables.
  Expr ratio;
};

/// Reads m, alpha, lambda (1 if absent) and the result `ratio`, at the least positive m that the
/// range and the assumptions allow. Throws InputError if one is missing or has a range of its own,
/// or if there is no such m up to max_machines.
[[nodiscard]] Subject subject_of(const BoundSystem& bound, const ProveOptions& options);

}  // namespace proviso::crosscheck
