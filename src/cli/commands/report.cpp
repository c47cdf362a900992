#include "cli/documents.hpp"
#include "cli/systems.hpp"
#include "cli/version.hpp"
#include "cli/watchdog.hpp"
#include "report/escape.hpp"
#include "report/page/gather.hpp"
#include "scheduling/crosscheck/subject.hpp"
#include "scheduling/report/page.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// The line that runs the command `name` on this invocation's file and settings, and `more`.
std::string sibling_command(const Invocation& invocation, const std::string& name,
                            const std::vector<Setting>& more) {
  const std::string& file = invocation.operand();
  std::string line = "proviso " + name + " " +
                     report::shell_quoted(file == "-"              ? "system.cond"
                                          : file.starts_with("--") ? "./" + file
                                                                   : file);
  for (const std::vector<Setting>* settings : {&invocation.settings(), &more}) {
    for (const Setting& setting : *settings) {
      line += " --set " + report::shell_quoted(setting.name + "=" + setting.value);
    }
  }
  return invocation.has("effort") ? line + " --effort " + std::to_string(invocation.effort())
                                  : line;
}

Outcome write_report(const Invocation& invocation) {
  const BoundSystem bound = load_bound(invocation, invocation.operand());
  const Watchdog watchdog(invocation.deadline(), "writing the report");
  report::DossierRequest request{prove_options(invocation),
                                 std::bind_front(sibling_command, std::cref(invocation))};
  const std::string& wish = invocation.value("simulate");
  if (wish == "yes" || (wish == "auto" && crosscheck::is_about_sleepy(bound))) {
    request.experiment = report::simulation_experiment();
  }
  report::Dossier dossier = gather_dossier(bound, request);
  dossier.version = split_at(version_text(), '\n')[0];
  dossier.steps.push_back(
      {"This page:", request.command("report", {}) +
                         (invocation.has("simulate") ? " --simulate " + wish : "") +
                         " --output report.html"});
  return {dossier.is_contradicted() ? ExitStatus::failure
                                    : exit_status_of(dossier.conditions.check.verdict),
          report::dossier_html(dossier)};
}

}  // namespace

Command report_command() {
  return {
      .name = "report",
      .summary = "Write one HTML page for a referee",
      .description =
          "Checks a file, and writes a page with its conditions typeset, their verdicts, "
          "methods and margins, plots, cross-validation, and the commands that reproduce each "
          "part. The page needs no other file and no network.",
      .operand = system_operand(),
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{.name = "simulate",
                 .value = "WHEN",
                 .help = "Whether to run 'crosscheck', which simulates Generalized SLEEPY. With "
                         "auto, only if the file says that it is about that algorithm.",
                 .fallback = "auto",
                 .choices = {"auto", "yes", "no"}},
                staleness_flag()},
      .examples = {{"proviso report general --output general.html"},
                   {"proviso report median-of-medians --c 10 --output failing.html",
                    "A page that shows a failure, and its witness."}},
      .run = [](const Invocation& invocation) {
        return written_or_checked(invocation, write_report);
      }};
}

}  // namespace proviso::cli
