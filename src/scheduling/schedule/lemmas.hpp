#pragma once

#include <array>
#include <cstdint>

#include "scheduling/schedule/algorithm.hpp"
#include "scheduling/schedule/optimum.hpp"

namespace proviso::schedule {

/// What the analysis takes to be true of every schedule σ of the algorithm, with π an optimal one.
/// P is the work done, and W the time that machines are not busy while a job is pending.
enum class Lemma : std::uint8_t {
  /// W(s, t) <= (m-1) α P̂(s, t), where P̂ is the work left at s of the jobs started before t.
  waste,
  /// P_π(0, t) - P_σ(0, t) <= m t/4 + W(0, t).
  left_over,
  /// While a job is pending, every machine is busy or locked.
  no_idling,
  /// A job that starts is a longest pending one.
  longest_first,
  /// No job starts before its release, during a lock or on a busy machine.
  feasible,
};
inline constexpr std::array all_lemmas{Lemma::waste, Lemma::left_over, Lemma::no_idling,
                                       Lemma::longest_first, Lemma::feasible};

/// "waste", "left-over", "no-idling", "longest-first" or "feasible".
const char* name_of(Lemma lemma);

/// How one lemma fared on one schedule.
struct LemmaCheck {
  bool violated = false;
  /// Some comparison could not be settled.
  bool unsettled = false;
  /// For the two inequalities: the sides where left/right is largest, with right positive. Floating
  /// point picks that place, so it is only nearly the closest; `violated` does not depend on it.
  Real left = 0;
  Real right = 1;
  /// That place, or where the lemma is violated.
  Real from = 0;
  Real to = 0;
  /// About left/right.
  double closeness = 0;
};

/// Checks each of all_lemmas at every event time, and the waste lemma between every two. Reads only
/// the starts and machines of the schedules, and works out the locks anew. The time taken is
/// quadratic in the number of jobs. The lemmas assume α <= 1 and the built-in locking rule.
/// Throws OutOfTime.
[[nodiscard]] std::array<LemmaCheck, all_lemmas.size()> check_lemmas(const Instance& instance,
                                                                     const Algorithm& algorithm,
                                                                     const Contest& outcome,
                                                                     const Deadline& deadline = {});

}  // namespace proviso::schedule
