#pragma once

#include <cstdint>
#include <vector>

#include "number/interval.hpp"
#include "number/rational.hpp"
#include "scheduling/schedule/algorithm.hpp"

namespace proviso::search {

/// Ratios that enclosures of this many bits do not separate count as tied.
inline constexpr Precision tie_precision = 256;

/// An instance with the ratio that the exact simulator gave it. By default one job: ratio 1.
struct Worst {
  /// Sorted by (release, size), unless a release is tied to a start.
  schedule::Instance jobs = {schedule::Job{{0, 0}, {1, 0}}};
  schedule::Real ratio = 1;
  /// Ties go to the least rank, then to the fewest jobs, then to the first in (release, size)
  /// order. A grid leaves it 0; a continuum has no first instance, so there it is the piece.
  std::int64_t rank = 0;
  /// From a search that only encloses ratios: its upper bound for the runs that this one stands
  /// for. That is then compared in place of the ratio. Otherwise 0.
  Rational bound = 0;
};

/// Sorts and runs `jobs`. Throws OutOfTime if the deadline passes before the optimum is proved.
[[nodiscard]] Worst replay(schedule::Instance jobs, const schedule::Algorithm& algorithm,
                           const Deadline& deadline = {});

/// What some pieces of a search have shown. The order in which they are added does not matter.
struct SearchTally {
  Worst worst = {};
  /// No instance covered has a ratio above both this and worst.ratio.
  Rational ceiling = 1;
  /// The grid instances covered, pruned ones too.
  Rational instances = 0;
  /// Grid instances run to their end, or linear programs solved.
  std::int64_t visited = 0;
  /// Combinatorial types that a bound ruled out. Grids do not count them.
  std::int64_t pruned_types = 0;

  /// Keeps `candidate` if it is worse than `worst` or wins the tie, and tells whether it did.
  bool offer(const Worst& candidate);
  void add(const SearchTally& other);

  /// Contains the worst ratio over what was covered, and every ratio tied with it.
  [[nodiscard]] Interval ratio_enclosure() const;
  /// Whether worst.ratio itself was shown to be the worst ratio over what was covered.
  [[nodiscard]] bool is_sharp() const;
};

struct Finding {
  SearchTally tally;
  /// Whether everything was covered. If not, the ratio is only a lower bound.
  bool complete = false;
  std::int64_t pieces_done = 0;
  std::int64_t pieces = 0;
};

/// The first of the findings with the greatest ratio. Requires at least one.
[[nodiscard]] std::size_t worst_row(const std::vector<Finding>& findings);

}  // namespace proviso::search
