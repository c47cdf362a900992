#pragma once

#include <memory>
#include <optional>
#include <stdexcept>

#include "expr/expr.hpp"
#include "scheduling/schedule/instance.hpp"
#include "support/budget.hpp"

namespace proviso::schedule {

/// Generalized SLEEPY: a job of size p that starts at s locks all machines for α λ^(-s/p) p.
/// The defaults give LPT.
struct Parameters {
  int machines = 1;
  /// Both without variables.
  Expr alpha = 0;
  Expr lambda = 1;
  /// Another rule for the length of the lock, in the variables `start` and `size` alone.
  std::optional<Expr> lock = {};
};

class LockRule;

/// Parameters, checked and prepared once for many runs. Safe to share between threads.
class Algorithm {
 public:
  /// Throws InputError unless 1 <= machines <= max_machines, α >= 0 and λ >= 1.
  explicit Algorithm(Parameters parameters);

  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] int machines() const { return parameters_.machines; }
  [[nodiscard]] const Real& alpha() const { return alpha_; }
  [[nodiscard]] const Real& lambda() const { return lambda_; }
  /// Whether every lock is α times the job's size.
  [[nodiscard]] bool is_static() const { return !parameters_.lock && decay_ == nullptr; }

  /// Throws InputError if a rule of the user's has no value there or is negative, and Unsettled.
  [[nodiscard]] Time lock_end(const Time& start, const Time& size) const;
  /// The length of that lock in floating point, for heuristics.
  [[nodiscard]] double approximate_lock(double start, double size) const;

 private:
  struct Decay;

  Parameters parameters_;
  Real alpha_;
  Real lambda_;
  std::shared_ptr<const Decay> decay_;
  std::shared_ptr<const LockRule> rule_;
};

/// The deadline passed before there was anything to show.
class OutOfTime : public std::runtime_error {
 public:
  OutOfTime()
      : std::runtime_error("stopped by --timeout or Ctrl-C before the schedules were complete") {}
};

/// Runs the algorithm. Releases and completions at t count before the choice at t; equal sizes go
/// by earliest release, then input order; a job takes the lowest-numbered free machine.
/// Throws Unsettled, OutOfTime, and InputError if releases are tied to each other in a cycle.
[[nodiscard]] Schedule simulate(const Instance& instance, const Algorithm& algorithm,
                                const Deadline& deadline = {});

}  // namespace proviso::schedule
