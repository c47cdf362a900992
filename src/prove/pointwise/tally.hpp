#pragma once

#include <optional>
#include <vector>

#include "prove/decision.hpp"
#include "prove/pointwise/point.hpp"

namespace proviso::pointwise {

/// The two least of some lower bounds, and where the least was first seen.
template <typename Bound, typename Place>
struct Lowest {
  std::optional<Bound> least;
  Place at{};
  std::optional<Bound> second;

  void offer(const Bound& bound, const Place& place) {
    if (!least || bound < *least) {
      second = std::move(least);
      least = bound;
      at = place;
    } else if (!second || bound < *second) {
      second = bound;
    }
  }
};

/// What one claim does on a stretch of its range.
struct Tally {
  struct Event {
    Values point;
    Status status = Status::unsettled;
  };

  /// Whether some point meets the assumptions, and the first if it starts the stretch.
  bool has_point = false;
  std::optional<Values> start;
  /// The first point where the claim fails or is undefined, and whether all before are settled.
  std::optional<Event> offence;
  bool offence_is_first = true;
  /// The first point that was not settled, and why.
  std::optional<Values> stuck_at;
  Obstacle::Limit stuck_by = Obstacle::Limit::precision;

  Lowest<Rational, Values> margin;
  bool margin_is_complete = true;
  /// Over one variable, where the claim holds. Given up if there are too many runs.
  std::optional<std::vector<IntegerRun>> holds_on = std::vector<IntegerRun>();

  void note_stuck(const Values& point, Obstacle::Limit limit);
  void note_run(const Rational& first, const Rational& last);
  /// Adds the stretch that follows.
  void append(const Tally& later);
};

/// The decision that the tally of a whole range amounts to.
Decision decision_of(const Tally& tally, const Claim& claim, const PointJudge& judge,
                     bool with_margin);

}  // namespace proviso::pointwise
