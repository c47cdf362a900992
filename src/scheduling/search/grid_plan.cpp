// A piece of a grid search is a run of multisets of sizes, with every choice of releases.

#include <algorithm>
#include <string>

#include "number/decimal.hpp"
#include "scheduling/search/grid_walk.hpp"
#include "scheduling/search/plan.hpp"
#include "support/error.hpp"

namespace proviso::search {
namespace {

constexpr std::int64_t max_size_multisets = std::int64_t{1} << 62;

/// The multiset of sizes with the given number in colexicographic order, smallest size first.
std::vector<int> sizes_numbered(Rational number, int jobs, int largest) {
  std::vector<int> sizes(jobs);
  for (int count = jobs; count >= 1; --count) {
    // The multisets of `count` sizes below s come before any that has s.
    int low = 1;
    while (low < largest) {
      const int middle = (low + largest + 1) / 2;
      if (count_multisets(middle - 1, count) <= number) {
        low = middle;
      } else {
        largest = middle - 1;
      }
    }
    sizes[count - 1] = low;
    number -= count_multisets(low - 1, count);
  }
  return sizes;
}

void advance_sizes(std::vector<int>& sizes) {
  const auto raised = std::upper_bound(sizes.begin(), sizes.end(), sizes[0]) - 1;
  ++*raised;
  std::fill(sizes.begin(), raised, 1);
}

/// The next choice of a level for each job, never falling among equal sizes. False after the last.
bool advance_levels(std::vector<int>& levels, const std::vector<int>& sizes, int level_count) {
  for (std::size_t job = 0; job < levels.size(); ++job) {
    const bool has_twin = job + 1 < levels.size() && sizes[job + 1] == sizes[job];
    if (levels[job] < (has_twin ? levels[job + 1] : level_count - 1)) {
      ++levels[job];
      return true;
    }
    levels[job] = 0;
  }
  return false;
}

void check_grid_limits(const Problem& problem) {
  const Grid& grid = problem.grid;
  if (grid.last_release < 0 || grid.largest_size < 1 ||
      std::max(grid.last_release, grid.largest_size) > max_grid_value) {
    throw InputError("a grid R,P needs 0 <= R <= " + std::to_string(max_grid_value) +
                     " and 1 <= P <= " + std::to_string(max_grid_value));
  }
  if (problem.jobs < 1 || problem.jobs > max_grid_jobs) {
    throw InputError("a grid search takes 1 to " + std::to_string(max_grid_jobs) + " jobs");
  }
  if (count_multisets(grid.largest_size, problem.jobs) > max_size_multisets) {
    throw InputError("this grid has about " +
                         to_decimal(count_instances(grid, problem.jobs), 2, Rounding::nearest) +
                         " instances, and searching it would take thousands of years",
                     {}, "take fewer jobs or a smaller grid, or use --adversary");
  }
}

class GridPlan final : public Plan {
 public:
  explicit GridPlan(const Problem& problem) : Plan(problem), grid_(problem.grid) {
    if (problem.method == Method::grid) {
      clock_ = GridClock::make(algorithm(), grid_, problem.jobs);
    }
    const Rational all = count_instances(grid_, problem.jobs);
    const std::int64_t kinds = std::int64_t{grid_.levels()} * grid_.largest_size;
    Rational multisets = 1;
    Rational share = 1 / all;
    for (int jobs = 1; jobs <= problem.jobs; ++jobs) {
      release_choices_.push_back(release_choices_.back() *
                                 Rational(grid_.levels() + jobs - 1, jobs));
      multisets *= Rational(grid_.largest_size + jobs - 1, jobs);
      share *= Rational(kinds + jobs - 1, jobs);
      // Runs grow like the square root, so that neither they nor their number gets out of hand.
      const std::int64_t count = multisets.to_int64().value();
      std::int64_t length = 1;
      while (count / length > std::min(4096 * length, std::int64_t{1} << 30)) {
        length *= 2;
      }
      cuts_.push_back({count, length});
      add_stage((count + length - 1) / length, share.approximate());
    }
  }

  [[nodiscard]] double estimate_seconds() const override {
    constexpr double seconds_per_run = 1e-5;
    constexpr double seconds_per_node = 3e-8;
    constexpr double seconds_per_multiset = 1e-6;
    const double instances =
        std::min(count_instances(grid_, problem().jobs), pow(Rational(10), 200)).approximate();
    if (!clock_) {
      return instances * seconds_per_run;
    }
    if (instances < 1e10) {
      return instances * seconds_per_node / 100;
    }
    // How much is pruned depends on the worst ratio, and small instances come close to it.
    SearchTally tally;
    const Deadline warm_up = Deadline::after(std::chrono::milliseconds(30));
    for (std::int64_t piece = 0; piece < pieces() && run(piece, tally, warm_up); ++piece) {
    }
    const Deadline sampling = Deadline::after(std::chrono::milliseconds(30));
    GridWalk walk(grid_, *clock_, algorithm(), tally, sampling);
    Random random(0);
    double seconds = 0;
    int rounds = 0;
    for (; rounds == 0 || !sampling.passed(); ++rounds) {
      const int jobs = problem().jobs - rounds % std::min(problem().jobs, 4);
      const std::int64_t count = cuts_[jobs].multisets;
      const auto sizes = sizes_numbered(random.integer(0, count - 1), jobs, grid_.largest_size);
      seconds += static_cast<double>(count) * std::min(problem().jobs, 4) *
                 (seconds_per_multiset + seconds_per_node * walk.estimate_nodes(sizes, random));
    }
    return seconds / rounds;
  }

 private:
  struct Cut {
    std::int64_t multisets;
    std::int64_t run_length;
  };

  void cover(const Piece& piece, SearchTally& tally, const Deadline& deadline) const override {
    const Cut& cut = cuts_[piece.jobs];
    const std::int64_t first = piece.index * cut.run_length;
    std::vector<int> sizes = sizes_numbered(first, piece.jobs, grid_.largest_size);
    std::optional<GridWalk> walk;
    if (clock_) {
      walk.emplace(grid_, *clock_, algorithm(), tally, deadline);
    }
    for (std::int64_t left = std::min(cut.run_length, cut.multisets - first); left > 0; --left) {
      if (deadline.passed()) {
        throw schedule::OutOfTime();
      }
      if (walk) {
        walk->cover(sizes);
        tally.instances += instances_with(sizes);
      } else {
        run_each(sizes, tally, deadline);
      }
      advance_sizes(sizes);
    }
  }

  [[nodiscard]] Rational instances_with(const std::vector<int>& sizes) const {
    Rational count = 1;
    for (auto first = sizes.begin(); first != sizes.end();) {
      const auto last = std::upper_bound(first, sizes.end(), *first);
      count *= release_choices_[last - first];
      first = last;
    }
    return count;
  }

  void run_each(const std::vector<int>& sizes, SearchTally& tally, const Deadline& deadline) const {
    std::vector<int> levels(sizes.size(), 0);
    do {
      if (deadline.passed()) {
        throw schedule::OutOfTime();
      }
      schedule::Instance instance;
      for (std::size_t job = 0; job < sizes.size(); ++job) {
        instance.push_back(grid_.job(levels[job], sizes[job]));
      }
      tally.offer(replay(std::move(instance), algorithm(), deadline));
      tally.instances += 1;
      ++tally.visited;
    } while (advance_levels(levels, sizes, grid_.levels()));
  }

  Grid grid_;
  /// Without one, every instance goes through the exact simulator.
  std::optional<GridClock> clock_;
  /// Both by the number of jobs.
  std::vector<Cut> cuts_ = {{1, 1}};
  std::vector<Rational> release_choices_ = {1};
};

}  // namespace

std::unique_ptr<Plan> make_grid_plan(const Problem& problem) {
  check_grid_limits(problem);
  return std::make_unique<GridPlan>(problem);
}

}  // namespace proviso::search
