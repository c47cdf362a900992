#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "prove/check.hpp"
#include "scheduling/crosscheck/fact_tests.hpp"
#include "scheduling/crosscheck/lemma_sweep.hpp"
#include "scheduling/search/finding.hpp"

namespace proviso::crosscheck {

inline constexpr int default_jobs = 7;

/// The defaults take a second or two at a small m.
struct Options {
  /// Its effort also multiplies the adversary's restarts; its deadline and threads serve all.
  ProveOptions prove = {};
  /// The most jobs in a grid instance. If given, it binds the adversary too.
  std::optional<int> jobs = {};
  search::Grid grid = {3, 4};
  /// The same for the continuous search: `jobs` up to 7 (6 under dynamic locking) unless given, and
  /// 0 for none.
  std::optional<int> continuous_jobs = {};
  /// The most grid instances on which the lemmas are checked. Unless given, all of a grid with at
  /// most 100,000, and 20,000 of a larger one.
  std::optional<std::int64_t> lemma_instances = {};
  std::uint64_t seed = 1;
  /// Replaces the algorithm where the lemmas are checked, to examine other schedules.
  Scheduler scheduler = {};
  /// Hears a guess at the seconds on one core, before any search starts.
  std::function<void(double seconds)> forecast = {};
  /// Gives the listener for each stage as it begins.
  std::function<Progress(const std::string& stage)> progress = {};
};

enum class Conclusion : std::uint8_t { consistent, contradiction, not_certified, unknown };

/// "consistent", "contradiction", "not-certified" or "unknown".
const char* name_of(Conclusion conclusion);

/// One attempt to beat the system's ratio.
struct Trial {
  enum class Kind : std::uint8_t { grid, continuous, adversary, named };
  /// Of all the instances tried, against the system's ratio. Equality is within.
  enum class Standing : std::uint8_t { within, exceeds, unsettled };

  Kind kind = Kind::grid;
  /// "grid", "continuous", "adversary", or the name of a hard instance.
  std::string name;
  /// The most jobs in an instance.
  int jobs = 0;
  search::SearchTally tally = {};
  Standing standing = Standing::unsettled;
  /// Why it stopped early; empty if it finished.
  std::string obstacle = {};
};

struct CrossValidation {
  /// The system at this one m.
  SystemCheck check;
  schedule::Parameters parameters;
  search::Grid grid;
  std::uint64_t seed = 1;
  /// The value of the result `ratio`, if it has one. It is certified only if `certified`.
  std::optional<schedule::Real> ratio = {};
  bool certified = false;

  /// Why nothing was simulated: the system is not certified, and its parameters are out of range.
  /// If this is empty there is a ratio and at least one trial.
  std::string not_simulated = {};
  /// The grid's comes first.
  std::vector<Trial> trials = {};
  /// The trial with the worst instance: of tied ones, the first with the fewest jobs.
  std::size_t worst = 0;
  /// The grid's sweep, and then the worst instance of each trial.
  LemmaSweep lemmas = {};
  FactTests facts = {};
  /// `ratio` less the worst ratio found. Any ratio lower by at most this would pass as well.
  schedule::Real gap = {};
  /// How far `ratio` is below LPT's 3/2, if that is positive and less than the gap.
  std::optional<schedule::Real> unseen_margin = {};

  /// Whether every trial, the sweep and the tests of the facts finished.
  bool complete = false;
  Conclusion conclusion = Conclusion::unknown;
};

/// Checks the system at its least m (see subject_of), then tries to beat its ratio and to break the
/// lemmas and its named facts with the same α and λ. A deadline that passes leaves a partial
/// result. Throws InputError if the system lacks a name that is needed, or a search is past a
/// limit.
[[nodiscard]] CrossValidation cross_validate(const BoundSystem& bound, const Options& options = {});

}  // namespace proviso::crosscheck
