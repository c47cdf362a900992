#include "scheduling/crosscheck/trials.hpp"

#include "scheduling/schedule/named.hpp"
#include "scheduling/search/exhaustive.hpp"
#include "scheduling/search/record_file.hpp"

namespace proviso::crosscheck {
namespace {

/// Calls `attempt`, which tells whether it finished in time.
template <typename Attempt>
std::string obstacle_to(const Attempt& attempt) {
  try {
    if (attempt()) {
      return "";
    }
  } catch (const schedule::Unsettled& error) {
    return error.what();
  } catch (const schedule::OutOfTime&) {
    // The same as running out of time without an exception.
  }
  return "stopped by --timeout or Ctrl-C";
}

}  // namespace

Trial try_named(const std::string& name, const schedule::Algorithm& algorithm,
                const Deadline& deadline) {
  const schedule::Instance jobs = schedule::named_instance(name, algorithm).jobs;
  Trial trial{Trial::Kind::named, name, static_cast<int>(jobs.size())};
  trial.obstacle = obstacle_to([&] {
    const schedule::Contest outcome =
        play(jobs, algorithm, Budget(schedule::default_optimum_work, deadline));
    trial.tally.worst = {jobs, outcome.ratio()};
    trial.tally.instances = 1;
    if (!outcome.optimum.proved) {
      trial.tally.ceiling = outcome.ratio_upper_bound().enclosure().upper().value();
    }
    return outcome.optimum.proved || !deadline.passed();
  });
  return trial;
}

Trial try_adversary(const schedule::Algorithm& algorithm,
                    const search::AdversaryOptions& settings) {
  Trial trial{Trial::Kind::adversary, "adversary", settings.jobs};
  trial.obstacle = obstacle_to([&] {
    const search::AdversaryFinding found = search_adversary(algorithm, settings);
    trial.tally.worst = {found.worst, found.outcome.ratio()};
    trial.tally.instances = found.tried;
    return found.finished;
  });
  return trial;
}

Trial try_exhaustively(search::Ledger& ledger, int threads, const Deadline& deadline,
                       const Progress& progress) {
  const search::Problem& problem = ledger.plan(0).problem();
  Trial trial{
      problem.method == search::Method::continuous ? Trial::Kind::continuous : Trial::Kind::grid,
      name_of(problem.method), problem.jobs};
  trial.obstacle = obstacle_to([&] {
    supervise(
        ledger, [&] { work(ledger, threads, deadline); }, "", progress);
    return ledger.finished();
  });
  trial.tally = ledger.findings().front().tally;
  return trial;
}

}  // namespace proviso::crosscheck
