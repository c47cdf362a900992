#pragma once

namespace proviso::optimize {

/// In order of precedence: a run's status is the least of its rows'.
enum class Status {
  /// Proved: no point meets the conditions.
  infeasible,
  /// The enclosure is wider than was asked for.
  unknown,
  /// Proved: feasible points beat every bound.
  unbounded,
  /// The optimum is enclosed to the digits asked for.
  optimal,
};

/// Why an enclosure stayed wide.
enum class Shortfall {
  work,
  time,
  /// What is left cannot be cut any further, or is too much to hold.
  stuck,
  /// The provers did not settle a condition at the better points.
  proof,
};

/// The enumerator's name.
const char* name_of(Status status);
const char* name_of(Shortfall shortfall);

}  // namespace proviso::optimize
