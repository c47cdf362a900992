#include "cli/search_run.hpp"

#include <algorithm>
#include <chrono>
#include <limits>

#include "cli/search_extras.hpp"
#include "cli/search_flags.hpp"
#include "scheduling/report/search.hpp"
#include "scheduling/search/adversary.hpp"
#include "scheduling/search/exhaustive.hpp"
#include "scheduling/search/record_file.hpp"

namespace proviso::cli {
namespace {

double seconds_since(std::chrono::steady_clock::time_point began) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

Outcome run_exhaustive_search(const Invocation& invocation, const Crew& crew) {
  const auto began = std::chrono::steady_clock::now();
  const std::string& checkpoint = invocation.value("checkpoint");
  search::Ledger ledger(invocation.has("merge") ? search::merge_shards(invocation.operands())
                        : checkpoint.empty()
                            ? fresh_record(invocation)
                            : search::resume(checkpoint, fresh_record(invocation)));
  if (!ledger.finished()) {
    const int each = crew.ranks > 0 && invocation.threads() == 0 ? 1 : cores_for(invocation);
    warn_if_long(ledger.seconds_left(), each * std::max(1, crew.ranks),
                 std::string(checkpoint.empty() ? "--checkpoint FILE" : "The checkpoint") +
                     " lets it stop and resume; --shard I/K spreads it over a cluster.");
  }
  if (!ledger.finished() || !checkpoint.empty()) {
    supervise(
        ledger, [&] { crew.work(ledger, invocation.threads(), invocation.deadline()); }, checkpoint,
        Invocation::progress("searching"));
  }

  report::SearchRun run = {ledger.record(), ledger.findings(), 0, seconds_since(began)};
  run.worst_row = search::worst_row(run.findings);
  const search::Entry& worst = run.record.entries[run.worst_row];
  return with_saved_instance(
      {ledger.finished() ? ExitStatus::success : ExitStatus::unknown,
       invocation.format() == "json"  ? search_json(run).dump()
       : invocation.format() == "csv" ? search_csv(run)
                                      : search_text(run, invocation.colour())},
      invocation, worst.tally.worst.jobs, worst.problem.parameters);
}

Outcome run_adversary_search(const Invocation& invocation, const Crew& crew) {
  const auto began = std::chrono::steady_clock::now();
  const std::vector<schedule::Parameters> parameters = searched_parameters(invocation);
  if (parameters.size() > 1 || invocation.format() == "csv") {
    throw InputError("--adversary takes one value of --alpha, and gives text or JSON");
  }
  if (crew.ranks > 0) {
    throw InputError("--adversary is not spread over ranks", {},
                     "run proviso search --adversary once for each --seed");
  }
  search::AdversaryOptions options;
  const schedule::Algorithm algorithm(parameters[0]);
  if (invocation.has("start")) {
    schedule::InstanceFile given =
        load_instance(invocation.value("start"), algorithm, invocation.deadline());
    for (const std::string& note : given.notes) {
      tell_at_once("note: " + note);
    }
    options.start = std::move(given.jobs);
  }
  options.jobs =
      static_cast<int>(invocation.has("jobs") ? invocation.integer("jobs", 1, schedule::max_jobs)
                                              : std::ssize(options.start));
  const std::int64_t seed = invocation.integer("seed", 0, std::numeric_limits<std::int64_t>::max());
  options.seed = seed;
  options.effort = invocation.effort();
  options.threads = invocation.threads();
  options.deadline = invocation.deadline();
  warn_if_long(estimate_seconds(options), cores_for(invocation),
               "Ctrl-C stops it, and gives the worst instance so far.");
  options.progress = Invocation::progress("searching");
  const auto found = search_adversary(algorithm, options);
  options.progress = {};

  const report::AdversaryRun run = {parameters[0],
                                    options.jobs,
                                    seed,
                                    {found.worst, found.outcome.ratio()},
                                    found.outcome.optimum.proved,
                                    found.tried,
                                    found.finished,
                                    seconds_since(began)};
  return with_saved_instance(
      {found.finished ? ExitStatus::success : ExitStatus::unknown,
       invocation.format() == "json" ? adversary_json(run).dump()
                                     : adversary_text(run, invocation.colour())},
      invocation, found.worst, parameters[0]);
}

Outcome run_search(const Invocation& invocation, const Crew& crew) {
  check_search_flags(invocation);
  require_output_folders(invocation, {"checkpoint", "save", "output"});
  try {
    return invocation.has("adversary") ? run_adversary_search(invocation, crew)
                                       : run_exhaustive_search(invocation, crew);
  } catch (const schedule::Unsettled& error) {
    tell_at_once(std::string("unknown: ") + error.what());
    return {ExitStatus::unknown};
  } catch (const schedule::OutOfTime& error) {
    tell_at_once(std::string("unknown: ") + error.what());
    return {ExitStatus::unknown};
  }
}

}  // namespace

Command search_command_for(const Crew& crew) {
  return {
      .name = "search",
      .summary = "Find the instance on which the algorithm does worst",
      .description =
          "Compares Generalized SLEEPY with the offline optimum on instances of at most N jobs. "
          "--grid and --continuous are exhaustive; --adversary is not. Each gives a lower bound on "
          "the competitive ratio, as instances of more jobs may be worse.",
      .statuses =
          "0 the search is finished; 2 bad input or usage; 3 --timeout or Ctrl-C stopped it.",
      .operand = {"FILE", "With --merge, a shard's checkpoint or JSON report.", true, true},
      .formats = {"text", "json", "csv"},
      .takes_effort = true,
      .flags = search_flags(),
      .examples = {{"proviso search --m 3 --jobs 7 --alpha 0.07066 --grid 4,6",
                    "Every instance of a grid"},
                   {"proviso search --m 3 --jobs 5 --alpha '[0,0.1]' --continuous",
                    "The exact worst ratio against alpha"},
                   {"proviso search --m 4 --jobs 6 --alpha 0.06 --lambda 2.1 --continuous",
                    "An enclosure of the worst ratio under dynamic locking"},
                   {"proviso search --m 5 --jobs 8 --alpha 0.1 --adversary --save hard.csv",
                    "Find a hard instance and keep it"},
                   {"proviso search --m 4 --jobs 8 --alpha 0.15 --continuous --shard 1/2 "
                    "--checkpoint 1.json",
                    "Half of a long search"},
                   {"proviso search --merge 1.json 2.json", "Join the halves"}},
      .run = [crew](const Invocation& invocation) { return run_search(invocation, crew); }};
}

}  // namespace proviso::cli
