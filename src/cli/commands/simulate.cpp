#include <algorithm>

#include "cli/search_extras.hpp"
#include "scheduling/report/simulation.hpp"
#include "scheduling/schedule/named.hpp"
#include "support/output.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

schedule::Parameters simulated_parameters(const Invocation& invocation) {
  schedule::Parameters parameters;
  parameters.machines = static_cast<int>(invocation.integer("m", 1, schedule::max_machines));
  Vocabulary names;
  names.values["m"] = parameters.machines;
  parameters.alpha = invocation.expression("alpha", names);
  parameters.lambda = invocation.expression("lambda", names);
  if (invocation.has("lock")) {
    names.values.insert({{"alpha", parameters.alpha},
                         {"lambda", parameters.lambda},
                         {"start", Expr::variable("start")},
                         {"size", Expr::variable("size")}});
    parameters.lock = invocation.expression("lock", names);
  }
  return parameters;
}

std::string simulation_in_format(const report::Simulation& run, const Invocation& invocation) {
  const std::string& format = invocation.format();
  if (format == "text") {
    return report::simulation_text(run, invocation.colour());
  }
  if (format == "json") {
    return report::simulation_json(run, invocation.deadline());
  }
  return format == "svg" ? report::simulation_svg(run) : report::simulation_tikz(run);
}

Outcome run_simulate(const Invocation& invocation) {
  require_output_folders(invocation, {"save", "output"});
  const schedule::Algorithm algorithm(simulated_parameters(invocation));
  const bool drawing = invocation.format() == "svg" || invocation.format() == "tikz";
  const auto unfinished = [&](const std::exception& error) {
    if (drawing) {
      // A report in its place would replace a good picture under --output.
      throw InputError(std::string("there is nothing to draw: ") + error.what());
    }
    return Outcome{ExitStatus::unknown,
                   report::unfinished_simulation(error.what(), invocation.format() == "json")};
  };
  try {
    report::Simulation run{invocation.operand(), algorithm.parameters(),
                           load_instance(invocation.operand(), algorithm, invocation.deadline())};
    const schedule::Instance& jobs = run.input.jobs;
    const std::size_t rows = std::min<std::size_t>(jobs.size(), algorithm.machines());
    if (drawing && (jobs.size() > report::max_drawn_jobs || rows > report::max_drawn_machines)) {
      throw TooLarge("a drawing may have at most " + std::to_string(report::max_drawn_jobs) +
                     " jobs on " + std::to_string(report::max_drawn_machines) + " machines");
    }
    if (invocation.has("save")) {
      write_file(invocation.value("save"), schedule::to_csv(jobs));
    }
    const std::int64_t work = schedule::default_optimum_work * invocation.effort();
    run.outcome = schedule::play(jobs, algorithm, Budget(work, invocation.deadline()));
    const bool cut_short = !run.outcome.optimum.proved && invocation.deadline().passed();
    run.explanation = schedule::explain(jobs, run.outcome.online);
    return {cut_short ? ExitStatus::unknown : ExitStatus::success,
            simulation_in_format(run, invocation)};
  } catch (const schedule::Unsettled& error) {
    return unfinished(error);
  } catch (const schedule::OutOfTime& error) {
    return unfinished(error);
  }
}

}  // namespace

Command simulate_command() {
  Command command{"simulate"};
  command.summary = "Run Generalized SLEEPY on an instance, beside the offline optimum";
  command.description =
      "A job of size p that starts at time s locks all machines for alpha * lambda^(-s/p) * p. "
      "lambda = 1 is static locking, and alpha = 0 is LPT.\n"
      "An instance is a CSV file with the columns release, size and perhaps count, a JSON list of "
      "such jobs, or a trace in the Standard Workload Format, perhaps compressed with gzip. A "
      "release may be 0+eps, just after "
      "time 0, or start(2)+eps, just after the algorithm starts job 2.";
  command.statuses =
      "0 done; 2 bad input or usage; 3 a comparison could not be settled, or time ran out.";
  command.operand = {"INSTANCE", "A file, - for standard input, or one of " +
                                     joined(schedule::instance_names(), ", ") + "."};
  command.formats = {"text", "json", "svg", "tikz"};
  command.takes_effort = true;
  command.flags = {
      {.name = "m", .value = "M", .help = "The number of machines.", .required = true},
      {"alpha", "A", "The locking parameter, which may use m.", "0"},
      {"lambda", "L", "How fast locks decay.", "1"},
      {"lock", "EXPR", "Another rule for the length of a lock, in the job's start and size."},
      {"save", "FILE", "Write the instance as CSV too."}};
  command.examples = {
      {"proviso simulate m3-tight --m 3 --alpha 0.07066", "The worst case for three machines."},
      {"proviso simulate jobs.csv --m 4 --alpha '1/(4m^2)' --lambda '4^(25/6)'",
       "Dynamic locking."},
      {"proviso simulate case2 --m 6 --alpha 0.1 --format svg --output case2.svg", "A drawing."},
      {"proviso simulate one-one-two --m 4 --lock 'max(0, size - start)/20'",
       "A rule of one's own."}};
  command.run = run_simulate;
  return command;
}

}  // namespace proviso::cli
