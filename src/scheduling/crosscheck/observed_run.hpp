#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "scheduling/schedule/real.hpp"
#include "scheduling/search/rehearsal.hpp"

// `Number` is double while the adversary searches, and schedule::Real when a run is replayed.

namespace proviso::crosscheck {

/// The sign of a - b. Doubles that differ only by rounding count as equal. Throws Unsettled.
int ordering(double a, double b);
inline int ordering(const schedule::Real& a, const schedule::Real& b) { return order(a, b); }

template <typename Number>
const Number& lesser(const Number& a, const Number& b) {
  return ordering(b, a) < 0 ? b : a;
}
template <typename Number>
const Number& greater(const Number& a, const Number& b) {
  return ordering(b, a) > 0 ? b : a;
}

/// A run that ends with the job n that ends last, scaled so that the optimum is 1.
template <typename Number>
struct ObservedRun {
  struct Job : search::adversary::PlayedJob<Number> {
    Number offline_start{};
  };

  /// Nothing unless n is released before its chain starts, and the chain has at most m jobs.
  /// `played` is in order of start. Its offline machines are taken to be optimal.
  static std::optional<ObservedRun> of(
      const std::vector<search::adversary::PlayedJob<Number>>& played, int machines);

  /// The algorithm's work, the machine time without a job during the lock of `job`, and the
  /// optimum's work, from one time to a later one.
  [[nodiscard]] Number work(const Number& from, const Number& to) const;
  [[nodiscard]] Number waste(const Job& job, const Number& from, const Number& to) const;
  [[nodiscard]] Number offline_work(const Number& from, const Number& to) const;

  [[nodiscard]] int chain_length() const { return static_cast<int>(critical.size()) - machines; }
  [[nodiscard]] const Job& critical_job(int index) const { return jobs[critical[index]]; }
  [[nodiscard]] const Number& chain_start() const { return critical_job(machines).start; }

  int machines = 0;
  std::vector<Job> jobs{};
  /// The m jobs that run just before the chain starts, and then the chain.
  std::vector<std::size_t> critical{};
  /// The end of the last idle period before the chain, or 0.
  Number theta{};
  /// The makespan of the offline schedule before scaling.
  Number optimum{};
};

}  // namespace proviso::crosscheck
