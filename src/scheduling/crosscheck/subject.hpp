#pragma once

#include "language/bind.hpp"
#include "prove/check.hpp"
#include "scheduling/schedule/algorithm.hpp"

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

/// Whether the system says that it is about Generalized SLEEPY, and has the names to simulate it.
/// It says so by naming the algorithm in its title or a premise, or by resting on the premises of
/// the shipped systems, as a file that includes them does. Any paper may have an m and an alpha.
[[nodiscard]] bool is_about_sleepy(const BoundSystem& bound);

/// Reads m, alpha, lambda (1 if absent) and the result `ratio`, at the least positive m that the
/// range and the assumptions allow. Throws InputError if one is missing or has a range of its own,
/// or if there is no such m up to max_machines.
[[nodiscard]] Subject subject_of(const BoundSystem& bound, const ProveOptions& options);

}  // namespace proviso::crosscheck
