#include "cli/optimize_flags.hpp"
#include "cli/systems.hpp"

namespace proviso::cli {
namespace {

Outcome run_optimize(const Invocation& invocation) {
  const std::string& format = invocation.format();
  const bool explain = (format == "text" || format == "json") && !invocation.has("brief");
  const report::OptimumReport found = run_optimization(invocation, invocation.operand(), explain);
  const ExitStatus status = exit_status_of(found.optimization.status);
  if (format == "text") {
    return {status, report::optimum_text(found, invocation.colour())};
  }
  if (format == "json") {
    return {status, report::optimum_json(found).dump()};
  }
  const report::Table table = report::optimum_table(found.optimization);
  return {status, format == "latex"      ? report::table_latex(table)
                  : format == "markdown" ? report::table_markdown(table)
                                         : report::optimum_csv(found.optimization)};
}

}  // namespace

Command optimize_command() {
  std::vector<Flag> flags = optimize_flags();
  flags.push_back({.name = "brief",
                   .help = "Skip what dropping a condition gains, and which ones are implied."});
  return {
      .name = "optimize",
      .summary = "Find the best parameters, and prove that they are the best",
      .description =
          "Encloses the best value of the objective over the points at which every condition "
          "holds. One end is a point that check certifies; the other is a proof that nothing in "
          "the searched ranges does better.\n"
          "It names the binding conditions, what dropping each would gain, and those that the "
          "others imply. If no point is feasible, it names a minimal set that conflicts.",
      .statuses =
          "0 the optimum is enclosed; 1 no point is feasible; 2 bad input or usage; 3 the "
          "enclosure is wider than --digits asks.",
      .operand = system_operand(),
      .formats = {"text", "json", "latex", "markdown", "csv"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = flags,
      .examples = {{"proviso optimize m3 --minimize gamma --vary alpha --vary gamma --digits 12",
                    "The best ratio on three machines."},
                   {"proviso optimize general --m 4,5,10 --maximize '1/2 - gamma' --vary alpha "
                    "--vary lambda --vary gamma",
                    "A row for each m."},
                   {"proviso optimize general --for-all --alpha 'a/m^2' --gamma '1/2 - 1/(c m^2)' "
                    "--vary a --vary c --vary lambda --minimize c",
                    "One formula for all m."}},
      .run = run_optimize};
}

}  // namespace proviso::cli
