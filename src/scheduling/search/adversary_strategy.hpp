#pragma once

#include <cstdint>
#include <vector>

#include "scheduling/schedule/algorithm.hpp"
#include "support/random.hpp"

namespace proviso::search::adversary {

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

/// Plays strategies against the algorithm in floating point. One for each thread.
class Rehearsal {
 public:
  explicit Rehearsal(const schedule::Algorithm& algorithm) : algorithm_(algorithm) {}

  /// An estimate of the ratio, or 0 if that is plainly below `of_interest`.
  double ratio(const Strategy& strategy, double of_interest);

  /// The instance that the last call to ratio() played, with each number passed through `round`.
  /// Where scaling changes no ratio, it is scaled to an optimum of 1.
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

 private:
  struct Job {
    double release;
    double size;
    double delay;
    int after;
    bool started = false;
  };

  double lock(double start, double size) const;
  void release(const Wave& wave, double scale, int after, double since, double unlocked);
  double makespan(const Strategy& strategy);

  const schedule::Algorithm& algorithm_;
  std::vector<Job> jobs_;
  std::vector<double> free_at_;
  double unit_ = 1;
};

}  // namespace proviso::search::adversary
