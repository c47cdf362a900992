#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/search/adversary_strategy.hpp"

namespace proviso::search::adversary {

/// A run, cut off after the job that ends last, beside a good offline schedule.
struct PlayedRun {
  Sketch<double> jobs;
  /// Each job's machine in that schedule, and its makespan.
  std::vector<int> offline;
  double optimum = 1;
};

/// A job of a run, with its machine in an offline schedule.
template <typename Number>
struct PlayedJob {
  Number release{};
  Number start{};
  Number size{};
  Number lock{};
  int offline_machine = 0;
};

/// Plays strategies against the algorithm in floating point. One for each thread.
class Rehearsal {
 public:
  explicit Rehearsal(const schedule::Algorithm& algorithm) : algorithm_(algorithm) {}

  /// An estimate of the ratio, or 0 if that is plainly below `of_interest`.
  double ratio(const Strategy& strategy, double of_interest);

  [[nodiscard]] const schedule::Algorithm& algorithm() const { return algorithm_; }

  /// The run of the last call to ratio(), which must not have given 0. Scaled as instance() is.
  [[nodiscard]] PlayedRun run() const;

  /// The run up to the job that ends last, in order of start, beside an optimal schedule of those
  /// jobs alone. Empty if that schedule is too hard to find.
  [[nodiscard]] std::vector<PlayedJob<double>> cut_run(const Strategy& strategy);

  /// The instance that the last call to ratio() or cut_run() played, with each number passed
  /// through `round`. Where scaling changes no ratio, it is scaled to an optimum of 1.
  template <typename Round>
  [[nodiscard]] schedule::Instance instance(const Round& round) const {
    schedule::Instance exact;
    for (const Job& job : jobs_) {
      schedule::Job& made = exact.emplace_back();
      made.size.at = round(job.size / unit_);
      made.release.at = job.delay > 0 ? round(job.delay / unit_) : Rational();
      if (job.after >= 0) {
        made.after = static_cast<std::uint32_t>(job.after);
        made.release.eps = 1;
      }
    }
    return exact;
  }

  /// That instance from coarse to fine: rounding may fall on either side of a tie, and small
  /// fractions are often the very point that a search was nearing.
  [[nodiscard]] std::vector<schedule::Instance> roundings() const;

 private:
  struct Job {
    double release;
    double size;
    double delay;
    int after;
    bool started = false;
    double start = 0;
    bool starts_on_release = false;
    int offline_machine = 0;
  };

  double lock(double start, double size) const;
  void release(const Wave& wave, double scale, int after, double since, double unlocked);
  double makespan(const Strategy& strategy);
  [[nodiscard]] std::span<const int> sequence_to_last_end() const;
  /// Sets the optimum of these jobs, unless it is plainly above `of_interest`.
  enum class Packed : std::uint8_t { no, well, optimally };
  Packed pack(std::span<const int> jobs, double of_interest);

  const schedule::Algorithm& algorithm_;
  std::vector<Job> jobs_;
  std::vector<double> free_at_;
  /// The jobs in order of start.
  std::vector<int> sequence_;
  double unit_ = 1;
  double offline_ = 1;
};

}  // namespace proviso::search::adversary
