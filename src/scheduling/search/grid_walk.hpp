#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "scheduling/search/finding.hpp"
#include "scheduling/search/fit_test.hpp"
#include "scheduling/search/grid_clock.hpp"
#include "scheduling/search/problem.hpp"
#include "support/random.hpp"

namespace proviso::search {

/// Finds the worst grid instance with given sizes, by walking the tree of the algorithm's runs:
/// each edge starts one job, so runs that begin alike share their beginning.
///
/// It leaves out only instances that lose to another one, in ratio or else in the tie:
///  - those with a release that could be earlier without changing the run;
///  - those whose last job to start is not the only one to end last, as that job can be dropped;
///  - multiples of a smaller instance and, under static locking, copies shifted in time;
///  - those under a node whose bound on the ratio is too low.
/// Where a span cannot tell whether a release has come, it walks both ways. It only proposes:
/// every instance that may displace the worst goes through the exact simulator.
class GridWalk {
 public:
  /// All arguments must outlive the walk.
  GridWalk(const Grid& grid, const GridClock& clock, const schedule::Algorithm& algorithm,
           SearchTally& tally, const Deadline& deadline);

  /// Requires `sizes` in increasing order. Throws schedule::OutOfTime.
  void cover(std::span<const int> sizes);

  /// The number of nodes that cover() would visit, by one random descent (Knuth, 1975).
  [[nodiscard]] double estimate_nodes(std::span<const int> sizes, Random& random);

 private:
  template <typename T>
  using PerJob = std::array<T, max_grid_jobs>;

  /// The jobs of one size.
  struct Kind {
    int size = 0;
    int unstarted = 0;
    StampRange full_lock;
    /// The most machine time that such a job keeps from a job that waits.
    Stamp cost = 0;
  };

  /// The state after some starts.
  struct Node {
    StampRange lock_end;
    /// Bounds on when the machines are free, each in increasing order.
    PerJob<Stamp> free_low{};
    PerJob<Stamp> free_high{};
    /// For each kind, the earliest level at which an unstarted job may be released.
    PerJob<int> first_level{};
    Stamp unstarted_cost = 0;
    /// A lower bound on the optimum, which is an integer.
    int optimum = 0;
  };

  /// The next start.
  struct Move {
    int kind = 0;
    StampRange start;
    /// If the algorithm waits for a release, its level; otherwise 0.
    int waited_level = 0;
    /// The number of levels up to the start.
    int levels_seen = 0;
  };

  void prepare(std::span<const int> sizes);
  void adopt_worst();
  /// With a machine for each job, only locks make a job wait.
  [[nodiscard]] bool machines_suffice() const { return machines_ == jobs_; }
  [[nodiscard]] bool loses(Stamp makespan, std::int64_t optimum) const;
  [[nodiscard]] bool all_lose(const Node& node) const;
  template <typename Visit>
  void for_each_move(int depth, const Visit& visit);
  bool play(int depth, const Move& move);
  void descend(int depth);
  void finish(const Move& move);
  [[nodiscard]] bool is_scaled_copy() const;

  const Grid& grid_;
  const GridClock& clock_;
  const schedule::Algorithm& algorithm_;
  SearchTally& tally_;
  const Deadline& deadline_;

  int jobs_ = 0;
  int machines_ = 0;
  int kind_count_ = 0;
  PerJob<Kind> kinds_{};
  Stamp whole_cost_ = 0;
  std::vector<Node> nodes_;
  PerJob<int> started_level_{};
  PerJob<int> started_size_{};
  FitTest<int, max_grid_jobs> fit_test_;
  std::uint64_t steps_ = 0;

  /// A fraction that is at most tally_.worst.ratio.
  std::int64_t bar_numerator_ = 1;
  std::int64_t bar_denominator_ = 1;
};

}  // namespace proviso::search
