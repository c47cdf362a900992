#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "optimize/program.hpp"
#include "optimize/status.hpp"
#include "prove/decide.hpp"
#include "support/progress.hpp"

namespace proviso::optimize {

/// A closed range that is proved to hold a number. A missing end is infinite.
struct ProvedRange {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
};

/// The problem without one condition.
struct Relief {
  const Condition* dropped = nullptr;
  Status status = Status::unknown;
  ProvedRange optimum;
  /// How much better that is than the optimum with it.
  ProvedRange gain;
};

/// The outcome for one value of each variable that has rows.
struct Answer {
  Values at;
  Status status = Status::unknown;
  /// For Status::unknown.
  Shortfall shortfall = Shortfall::time;
  /// Holds the infimum or the supremum. The end on the feasible side is reached by `point`.
  ProvedRange optimum;
  /// Whether `optimum` holds 0, so that the digits count places after the point.
  bool absolute = false;

  /// Certified values of the varied names, as --set reads them; empty if none were found.
  std::vector<Setting> point;
  /// For Status::unknown: a better point that seems feasible, and the condition that the provers
  /// did not settle there.
  std::vector<Setting> candidate;
  const Condition* unsettled = nullptr;
  /// The settings under which `check` certifies the point, if there are any.
  std::optional<std::vector<Setting>> settings;
  /// If not empty, `check` can confirm only these conditions.
  std::vector<std::string> only;
  /// Conditions with an equation that is proved to hold somewhere in the point's enclosures.
  std::vector<const Condition*> by_existence;
  /// For Status::unbounded: feasible values of the varied names for every `ray_variable` >= 1.
  std::vector<Setting> ray;
  std::string ray_variable;

  std::vector<const Condition*> binding;
  /// The bounds of the search that are tight: "x <= 5".
  std::vector<std::string> edges;
  /// For each binding condition, and for others whose dropping gains though they are not tight.
  std::vector<Relief> reliefs;
  /// These can all be left out, within the bounds of the search.
  std::vector<const Condition*> implied;

  /// For Status::infeasible.
  std::vector<const Condition*> conflict;
  bool conflict_is_minimal = false;
  /// Whether those conflict only where the objective has a value.
  bool conflict_has_objective = false;

  std::int64_t boxes = 0;
};

struct Optimization {
  /// Owns the conditions that the rows point to.
  BoundSystem bound;
  Request request;
  syntax::Node objective;
  std::vector<Answer> rows;
  Status status = Status::optimal;
  /// The varied names that the file declares real, and that were given a range of integers.
  std::vector<std::string> made_integers{};
};

/// The options that leave the request's varied names free.
BindOptions binding_for(const Request& request);

/// Encloses the best value of the objective over the points at which every condition holds and the
/// objective has a value. Running out of work or time gives a wider enclosure, never a wrong one.
/// Requires that `bound` was bound with binding_for(request). Throws InputError.
[[nodiscard]] Optimization find_optimum(BoundSystem bound, Request request,
                                        const ProveOptions& options = {},
                                        const Progress& progress = {});

}  // namespace proviso::optimize
