#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/search/sketch.hpp"
#include "support/random.hpp"

namespace proviso::search::adversary {

/// No job is shorter than this, in units of Strategy::scale.
inline constexpr double least_size = 1e-4;

/// Jobs that are released together, in answer to a start of the algorithm. A wave of one job can
/// be any job; larger waves and the two switches let one move keep several ties intact.
struct Wave {
  int count = 1;
  /// The wave follows the start after which this many jobs of earlier waves have yet to start, or
  /// time 0 if there are not so many.
  int waiting = 0;
  /// From that start; 0 means just after it.
  double delay = 0;
  double size = 1;
  /// Ignores `size`: the first job would end at time 1 if it started on release.
  bool fills = false;
  /// Each job is shorter than the one before by that one's lock, so that all may end together.
  bool levels = false;
};

struct Strategy {
  std::vector<Wave> waves;
  /// Multiplies every time. Only a locking rule of the user's can tell.
  double scale = 1;

  [[nodiscard]] int jobs() const;
};

/// Uniform in [0, 1).
double uniform(Random& random);

/// Both keep to 1..`most_jobs` jobs.
Strategy random_strategy(Random& random, int machines, int most_jobs);
Strategy neighbour_of(Strategy strategy, Random& random, bool may_scale, int most_jobs);

/// Adds a few jobs, each like one that is there and released with it.
Strategy with_more_jobs(Strategy strategy, Random& random, int most_jobs);

/// The strategy with one job less or without one delay, in every way.
std::vector<Strategy> simplifications_of(const Strategy& strategy);

/// The instance on which `online` is the run. Its releases move as early as the run allows.
Strategy strategy_playing(const schedule::Instance& jobs, const schedule::Schedule& online);
/// A wave for each job, which plays the run again.
Strategy strategy_of(const Sketch<double>& sketch, double scale);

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
