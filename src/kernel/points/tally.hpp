#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "kernel/points/point.hpp"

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

/// Why a point was not settled.
enum class Lack { precision, time };

/// What one claim does on a stretch of its range.
struct Tally {
  struct Event {
    Values point;
    Status status = Status::unsettled;
  };

  /// How many points were visited, whether they meet the assumptions or not.
  std::size_t points = 0;
  /// Whether some point meets the assumptions, and the first if it starts the stretch.
  bool has_point = false;
  std::optional<Values> start;
  /// The first point where the claim fails or is undefined, and whether all before are settled.
  std::optional<Event> offence;
  bool offence_is_first = true;
  /// The first point that was not settled, and why.
  std::optional<Values> stuck_at;
  Lack stuck_by = Lack::precision;

  Lowest<Rational, Values> margin;
  bool margin_is_complete = true;
  /// Over one variable, where the claim holds. Given up if there are too many runs.
  using Runs = std::vector<std::pair<Rational, Rational>>;
  std::optional<Runs> holds_on = Runs();

  void note_stuck(const Values& point, Lack limit);
  void note_run(const Rational& first, const Rational& last);
  /// Adds the stretch that follows.
  void append(const Tally& later);
};

}  // namespace proviso::pointwise
