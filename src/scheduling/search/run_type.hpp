#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "scheduling/schedule/instance.hpp"
#include "scheduling/search/linear_program.hpp"
#include "scheduling/search/sketch.hpp"

namespace proviso::search {

/// Jobs are numbered in order of start. Moving each release as early as the run allows only helps
/// the adversary, and puts it at a start: entry j names the job at whose start j is released.
/// That is the later of the last job that waited for its release (perhaps j itself; job 0
/// does) and the last earlier job that is smaller than j.
using ReleasePattern = std::array<std::uint8_t, max_continuous_jobs>;

/// The number of patterns of `jobs` jobs, which is Catalan's.
[[nodiscard]] std::int64_t count_patterns(int jobs);
/// Requires 0 <= number < count_patterns(jobs).
[[nodiscard]] ReleasePattern pattern_numbered(std::int64_t number, int jobs);

/// What has been settled about a run and an optimal schedule, beyond the pattern.
/// A job "holds" its machine until another job starts on it. The algorithm is taken to choose the
/// machine that has been free longest, which changes no time.
struct Choices {
  /// The starts whose cause, a lock or a machine, is fixed.
  std::bitset<max_continuous_jobs> explained;
  /// The last start before which each job is known to hold its machine; 0 if there is none.
  std::array<std::uint8_t, max_continuous_jobs> held_before{};
  /// The first start before which each job is known not to; 0 if there is none.
  std::array<std::uint8_t, max_continuous_jobs> lost_before{};
  /// Each job's machine in the optimum, from 1; 0 if it has none yet.
  std::array<std::uint8_t, max_continuous_jobs> machine{};
};

struct Case {
  Choices choices;
  std::vector<Constraint> rows;
};

/// The runs that have one release pattern, an optimum of at most 1, and a last job to start that
/// ends last, as linear programs. Job j has its size in column j; the starts follow.
///
/// Strict inequalities are relaxed, so a program's value is an upper bound. It counts as attained
/// only when the simulator confirms it on instance_at().
class RunType {
 public:
  /// With `alpha`, locking is static, and the first start is 0 and has no column. Without, each
  /// lock is a column too, which the caller must bound, by the job's size at most.
  RunType(const ReleasePattern& pattern, int jobs, int machines, std::optional<Rational> alpha);

  [[nodiscard]] int jobs() const { return jobs_; }
  [[nodiscard]] int start_column(int job) const { return jobs_ + job - (is_static_ ? 1 : 0); }
  [[nodiscard]] int lock_column(int job) const { return 2 * jobs_ + job; }

  /// Maximises the makespan under what the pattern alone implies.
  [[nodiscard]] LinearProgram relaxation() const;

  /// If `point` breaks a rule of the algorithm or has no offline schedule within 1: cases that
  /// between them keep every run with these `choices`. Doubles are given a tolerance.
  [[nodiscard]] std::optional<std::vector<Case>> split(const Choices& choices,
                                                       std::span<const double> point,
                                                       double tolerance = 1e-6) const;
  [[nodiscard]] std::optional<std::vector<Case>> split(const Choices& choices,
                                                       std::span<const Rational> point) const;

  /// Leaves out jobs of size 0, and adds eps to a release that must come after a start.
  [[nodiscard]] schedule::Instance instance_at(std::span<const Rational> point) const;
  /// Requires that locks are columns.
  [[nodiscard]] Sketch<double> sketch_at(std::span<const double> point) const;

 private:
  template <typename Number>
  std::optional<std::vector<Case>> split_at(const Choices& choices, std::span<const Number> point,
                                            const Number& alpha, const Number& tolerance) const;
  [[nodiscard]] std::vector<Case> causes_of_start(const Choices& choices, int job) const;
  [[nodiscard]] std::vector<Case> ways_to_free_a_machine(const Choices& choices, int job,
                                                         std::span<const int> running) const;
  [[nodiscard]] std::vector<Case> optimal_machines(const Choices& choices, int job) const;

  [[nodiscard]] bool waits(int job) const { return pattern_[job] == job; }
  [[nodiscard]] static Form size(int job);
  [[nodiscard]] Form start(int job) const;
  [[nodiscard]] Form end(int job) const { return start(job) + size(job); }
  [[nodiscard]] Form lock_end(int job) const;

  ReleasePattern pattern_;
  int jobs_;
  int machines_;
  bool is_static_;
  Rational alpha_;
  double approximate_alpha_;
};

}  // namespace proviso::search
