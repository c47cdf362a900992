#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "scheduling/search/finding.hpp"
#include "scheduling/search/problem.hpp"
#include "support/budget.hpp"

namespace proviso::search {

/// A problem cut into numbered pieces, those of fewer jobs first. The cut depends on the problem
/// alone, so pieces are what threads, ranks and shards share and what a checkpoint lists.
/// Changing it changes the meaning of stored files: raise record_format then.
class Plan {
 public:
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;
  virtual ~Plan() = default;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const schedule::Algorithm& algorithm() const { return algorithm_; }
  [[nodiscard]] std::int64_t pieces() const { return stages_.back().end; }

  /// A guess at how much of the work, from 0 to 1, lies before `piece`.
  [[nodiscard]] double share_before(std::int64_t piece) const;

  /// Adds a piece to `tally`, skipping what cannot displace tally.worst. Returns false if the
  /// deadline cut it short. Safe to call from several threads.
  bool run(std::int64_t piece, SearchTally& tally, const Deadline& deadline) const;

  /// A guess, often off by a factor of ten, at the time on one core. Takes under half a second.
  [[nodiscard]] virtual double estimate_seconds() const = 0;

 protected:
  explicit Plan(const Problem& problem) : problem_(problem), algorithm_(problem.parameters) {}

  struct Piece {
    std::int64_t number;
    int jobs;
    /// Among the pieces of that many jobs.
    std::int64_t index;
  };

  /// Appends the pieces that have one job more than the last. Requires 1 <= pieces < 2^31.
  void add_stage(std::int64_t pieces, double work);

  /// Throws schedule::OutOfTime when the deadline has passed.
  virtual void cover(const Piece& piece, SearchTally& tally, const Deadline& deadline) const = 0;

 private:
  struct Stage {
    std::int64_t begin;
    std::int64_t end;
    double work;
  };

  Problem problem_;
  schedule::Algorithm algorithm_;
  std::vector<Stage> stages_;
};

/// All three throw InputError for a problem that is past a limit or that the method cannot take.
[[nodiscard]] std::unique_ptr<Plan> make_plan(const Problem& problem);
[[nodiscard]] std::unique_ptr<Plan> make_grid_plan(const Problem& problem);
[[nodiscard]] std::unique_ptr<Plan> make_continuous_plan(const Problem& problem);

}  // namespace proviso::search
