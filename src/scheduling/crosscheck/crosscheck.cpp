#include "scheduling/crosscheck/crosscheck.hpp"

#include <algorithm>
#include <array>

#include "scheduling/crosscheck/subject.hpp"
#include "scheduling/crosscheck/trials.hpp"
#include "scheduling/schedule/named.hpp"

namespace proviso::crosscheck {
namespace {

using schedule::Real;

/// Under dynamic locking the continuous search takes about twice as long.
constexpr int default_enclosed_jobs = 6;

Trial::Standing standing_of(const search::SearchTally& tally, const Real& ratio) {
  const Signs excess = compare(tally.worst.ratio, ratio);
  if (excess == Signs::positive) {
    return Trial::Standing::exceeds;
  }
  const bool all_within =
      within(excess, Signs::nonpositive) &&
      (tally.is_sharp() || within(compare(tally.ceiling, ratio), Signs::nonpositive));
  return all_within ? Trial::Standing::within : Trial::Standing::unsettled;
}

bool is_worse(const Trial& a, const Trial& b) {
  // A ratio may exceed the system's by less than the precision of a tie.
  if (const bool exceeds = a.standing == Trial::Standing::exceeds;
      exceeds != (b.standing == Trial::Standing::exceeds)) {
    return exceeds;
  }
  const Signs signs = compare(a.tally.worst.ratio, b.tally.worst.ratio, search::tie_precision);
  return signs == Signs::positive ||
         (signs != Signs::negative && a.tally.worst.jobs.size() < b.tally.worst.jobs.size());
}

/// Some walks start from the worst instances of the trials so far.
FactTests try_facts(const CrossValidation& result, const schedule::Algorithm& algorithm,
                    const Options& options) {
  // A longest chain, the m jobs before it, and a few more.
  const int jobs =
      options.jobs.value_or(std::min(2 * algorithm.machines() + 3, search::max_adversary_jobs));
  FactOptions settings{.jobs = jobs,
                       .seed = options.seed,
                       .effort = options.prove.effort,
                       .threads = options.prove.threads,
                       .deadline = options.prove.deadline.share(2),
                       .progress = options.progress ? options.progress("facts") : Progress{}};
  for (const Trial& trial : result.trials) {
    settings.starts.push_back(trial.tally.worst.jobs);
  }
  return test_facts(result.check.bound, algorithm, settings);
}

/// Stages whose work is small by default go first, each with half of the time that is left.
void run_trials(CrossValidation& result, const schedule::Algorithm& algorithm,
                const Options& options) {
  const int jobs = options.jobs.value_or(default_jobs);
  const int continuous_jobs = options.continuous_jobs.value_or(
      std::min(jobs, algorithm.is_static() ? default_jobs : default_enclosed_jobs));
  const auto record_of = [&](search::Method method, int most_jobs) {
    return search::Record{{{{result.parameters, most_jobs, method, options.grid}}}};
  };
  search::Ledger grid(record_of(search::Method::grid, jobs));
  std::optional<search::Ledger> continuous;
  if (continuous_jobs > 0 && search::continuous_applies(algorithm)) {
    continuous.emplace(record_of(search::Method::continuous, continuous_jobs));
  } else if (options.continuous_jobs > 0) {
    throw InputError(
        "a continuous search needs an alpha of at most 1, which is rational if lambda = 1", {},
        "leave out --continuous-jobs");
  }
  const Rational instances = count_instances(options.grid, jobs);
  const std::int64_t lemma_limit =
      options.lemma_instances.value_or(instances <= 100'000 ? 100'000 : 20'000);
  search::AdversaryOptions adversary{
      .jobs = options.jobs.value_or(std::clamp(2 * algorithm.machines(), default_jobs, 24)),
      .seed = options.seed,
      .effort = options.prove.effort,
      .threads = options.prove.threads,
      .restarts = 32,
      .hops = 8};
  if (options.forecast) {
    constexpr double seconds_per_lemma_check = 5e-5;
    options.forecast(estimate_seconds(adversary) + grid.seconds_left() +
                     (continuous ? continuous->seconds_left() : 0) +
                     seconds_per_lemma_check *
                         std::min(instances, Rational(lemma_limit)).approximate());
  }

  const Deadline& deadline = options.prove.deadline;
  const int threads = options.prove.threads;
  const auto stage = [&](const char* name) {
    return options.progress ? options.progress(name) : Progress{};
  };
  std::vector<Trial>& trials = result.trials;
  for (const std::string& name : schedule::instance_names()) {
    if (schedule::allows(name, algorithm)) {
      trials.push_back(try_named(name, algorithm, deadline.share(2)));
    }
  }
  adversary.deadline = deadline.share(2);
  adversary.progress = stage("adversary");
  trials.insert(trials.begin(), try_adversary(algorithm, adversary));
  adversary.progress = {};
  result.facts = try_facts(result, algorithm, options);
  result.lemmas =
      sweep_lemmas(algorithm, {options.grid, jobs, lemma_limit, options.seed, options.scheduler,
                               threads, deadline.share(2), stage("lemmas")});
  if (continuous) {
    trials.insert(trials.begin(),
                  try_exhaustively(*continuous, threads, deadline.share(2), stage("continuous")));
  }
  trials.insert(trials.begin(), try_exhaustively(grid, threads, deadline, stage("grid")));
}

void weigh_trials(CrossValidation& result, const schedule::Algorithm& algorithm,
                  const Options& options) {
  const Real& ratio = result.ratio.value();
  result.complete = true;
  for (std::size_t i = 0; i < result.trials.size(); ++i) {
    Trial& trial = result.trials[i];
    trial.standing = standing_of(trial.tally, ratio);
    result.worst = is_worse(trial, result.trials[result.worst]) ? i : result.worst;
    result.complete = result.complete && trial.obstacle.empty();
    try {
      result.lemmas.tally.check(trial.tally.worst.jobs, algorithm, options.scheduler,
                                options.prove.deadline);
    } catch (const schedule::OutOfTime&) {
      result.lemmas.finished = false;
    }
  }
  result.complete = result.complete && result.lemmas.finished && result.facts.finished;
  result.gap = ratio - result.trials[result.worst].tally.worst.ratio;
  const Real margin = Real(Rational(3, 2)) - ratio;
  if (compare(margin, 0) == Signs::positive && compare(margin, result.gap) == Signs::negative) {
    result.unseen_margin = margin;
  }
}

Conclusion conclusion_of(const CrossValidation& result) {
  const auto any = [&](Trial::Standing standing) {
    return std::any_of(result.trials.begin(), result.trials.end(),
                       [&](const Trial& trial) { return trial.standing == standing; });
  };
  if (result.lemmas.tally.any_violated() || result.facts.count(FactRecord::Outcome::violated) > 0 ||
      (result.certified && any(Trial::Standing::exceeds))) {
    return Conclusion::contradiction;
  }
  if (!result.certified) {
    return result.check.verdict == Verdict::unknown ? Conclusion::unknown
                                                    : Conclusion::not_certified;
  }
  return result.complete && !any(Trial::Standing::unsettled) &&
                 !result.lemmas.tally.any_unsettled() &&
                 result.facts.count(FactRecord::Outcome::unknown) == 0
             ? Conclusion::consistent
             : Conclusion::unknown;
}

}  // namespace

const char* name_of(Conclusion conclusion) {
  constexpr std::array names{"consistent", "contradiction", "not-certified", "unknown"};
  return names.at(static_cast<std::size_t>(conclusion));
}

CrossValidation cross_validate(const BoundSystem& bound, const Options& options) {
  Subject subject = subject_of(bound, options.prove);
  ProveOptions proving = options.prove;
  proving.deadline = proving.deadline.share(2);
  CrossValidation result{check_system(std::move(subject.bound), proving), subject.parameters,
                         options.grid, options.seed};
  result.certified = !result.check.results.empty();

  std::optional<schedule::Algorithm> algorithm;
  try {
    result.ratio = Real::of(subject.ratio);
    algorithm.emplace(result.parameters);
  } catch (const InputError& error) {
    // A system that itself rules these parameters out has given the answer.
    if (result.certified) {
      throw;
    }
    result.not_simulated = error.what();
  }
  if (algorithm) {
    run_trials(result, *algorithm, options);
    weigh_trials(result, *algorithm, options);
  }
  result.conclusion = conclusion_of(result);
  return result;
}

}  // namespace proviso::crosscheck
