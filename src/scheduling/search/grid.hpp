#pragma once

#include <cstdint>
#include <functional>

#include "number/rational.hpp"
#include "scheduling/schedule/instance.hpp"

namespace proviso::search {

/// Releases 0..last_release, each also as r + eps if `epsilon`, and sizes 1..largest_size.
struct Grid {
  int last_release = 0;
  int largest_size = 1;
  bool epsilon = true;

  /// The releases in increasing order are the levels 0..levels() - 1.
  [[nodiscard]] int levels() const { return (last_release + 1) * (epsilon ? 2 : 1); }
  /// A level's release, without its eps.
  [[nodiscard]] int time_of(int level) const { return epsilon ? level / 2 : level; }
  [[nodiscard]] bool has_eps(int level) const { return epsilon && level % 2 == 1; }
  [[nodiscard]] schedule::Job job(int level, int size) const;

  friend bool operator==(const Grid&, const Grid&) = default;
};

inline constexpr int max_grid_value = 1'000'000;

/// The number of multisets of `count` things of `kinds` kinds.
[[nodiscard]] Rational count_multisets(std::int64_t kinds, int count);

/// The number of multisets of 1..jobs jobs.
[[nodiscard]] Rational count_instances(const Grid& grid, int jobs);

/// Calls `visit` on each multiset of 1..jobs jobs, sorted by (release, size): those of fewer jobs
/// first, then in lexicographic order. Stops, and returns false, once `visit` returns false.
/// To share the work, `parts` callers each take every parts-th instance from number `part` on.
bool for_each_grid_instance(const Grid& grid, int jobs,
                            const std::function<bool(const schedule::Instance&)>& visit,
                            int part = 0, int parts = 1);

}  // namespace proviso::search
