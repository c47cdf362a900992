#include "scheduling/report/crosscheck.hpp"

#include <limits>

#include "cli/search_extras.hpp"
#include "cli/search_flags.hpp"
#include "cli/systems.hpp"

namespace proviso::cli {
namespace {

crosscheck::Options crosscheck_options(const Invocation& invocation) {
  constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();
  crosscheck::Options options{prove_options(invocation)};
  if (invocation.has("jobs")) {
    options.jobs = static_cast<int>(invocation.integer("jobs", 1, search::max_grid_jobs));
  }
  options.grid = grid_asked_for(invocation);
  if (invocation.has("continuous-jobs")) {
    options.continuous_jobs =
        static_cast<int>(invocation.integer("continuous-jobs", 0, search::max_continuous_jobs));
  }
  if (invocation.has("lemmas")) {
    options.lemma_instances =
        invocation.value("lemmas") == "all" ? no_limit : invocation.integer("lemmas", 0, no_limit);
  }
  options.seed = invocation.integer("seed", 0, no_limit);
  options.forecast = [&invocation](double seconds) {
    warn_if_long(
        seconds, cores_for(invocation),
        "Lower --jobs, --grid, --lemmas or --effort; `proviso search` can stop and resume.");
  };
  options.progress = Invocation::progress;
  return options;
}

const schedule::Instance& instance_to_save(const crosscheck::CrossValidation& result) {
  for (const crosscheck::FactRecord& record : result.facts.records) {
    if (record.outcome == crosscheck::FactRecord::Outcome::violated) {
      return record.instance;
    }
  }
  return result.trials[result.worst].tally.worst.jobs;
}

Outcome run_crosscheck(const Invocation& invocation) {
  using crosscheck::Conclusion;
  require_output_folders(invocation, {"save", "output"});
  const crosscheck::Options options = crosscheck_options(invocation);
  const crosscheck::CrossValidation result =
      cross_validate(load_bound(invocation, invocation.operand()), options);
  Outcome outcome{
      result.conclusion == Conclusion::consistent ? ExitStatus::success
      : result.conclusion == Conclusion::unknown  ? ExitStatus::unknown
                                                  : ExitStatus::failure,
      invocation.format() == "json"
          ? report::crosscheck_json(result).dump()
          : report::crosscheck_text(result, invocation.colour(), invocation.has("brief"))};
  if (result.trials.empty()) {
    return outcome;
  }
  return with_saved_instance(std::move(outcome), invocation, instance_to_save(result),
                             result.parameters);
}

}  // namespace

Command crosscheck_command() {
  return {
      .name = "crosscheck",
      .summary = "Check a system at a small m, then try to beat its ratio by simulation",
      .description =
          "Reads the names m, alpha, lambda (1 if absent) and the result ratio, at the smallest m "
          "in range. With those parameters it searches a grid, all real instances of a few jobs, "
          "the known hard instances and an adversary's. It also checks the lemmas, and tries to "
          "violate each named fact of the file.",
      .statuses =
          "0 consistent; 1 contradiction, or not-certified; 2 bad input or usage; 3 unknown.",
      .operand = system_operand(),
      .formats = {"text", "json"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{"jobs", "N", "The most jobs in an instance that is searched for.",
                 std::to_string(crosscheck::default_jobs)},
                {"grid", "R,P", "Try releases 0..R, each also as r+eps, and sizes 1..P.", "3,4"},
                {"continuous-jobs", "N",
                 "The most jobs in the continuous search, if not --jobs up to 7 (6 if lambda > 1); "
                 "0 skips it."},
                {"lemmas", "N|all",
                 "The most grid instances on which to check the lemmas. By default all of a grid "
                 "with up to 100,000, else 20,000."},
                {"seed", "S", "The seed of the adversary, and of the lemmas' sample.", "1"},
                {"save", "FILE", "Write the worst instance as CSV, or one that violates a fact."},
                {"brief", "", "In text, leave out the tables."}},
      .examples = {{"proviso crosscheck m3", "The theorem for three machines."},
                   {"proviso crosscheck cases-m3", "Each fact of its proof as well."},
                   {"proviso crosscheck general --m 5 --jobs 8 --grid 3,5", "A wider search."},
                   {"proviso crosscheck m3 --jobs 5 --grid 2,3 --lemmas all",
                    "The lemmas on every instance of a grid."}},
      .run = run_crosscheck};
}

}  // namespace proviso::cli
