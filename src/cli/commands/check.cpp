#include "report/check.hpp"

#include <cstdio>
#include <filesystem>

#include "cli/check_run.hpp"
#include "cli/console.hpp"
#include "cli/documents.hpp"
#include "cli/program.hpp"
#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "export/certificate.hpp"
#include "report/explanation.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// Long enough for a certificate of what was proved, and short of the framework's own limit.
constexpr std::chrono::milliseconds overrun_grace(650);

bool is_for_ci(const Invocation& invocation) {
  return invocation.format() == "junit" || invocation.format() == "github";
}

std::string checks_report(const Invocation& invocation, const report::Checks& run) {
  if (is_for_ci(invocation)) {
    return invocation.format() == "junit" ? report::checks_junit(run) : report::checks_github(run);
  }
  if (invocation.format() == "json" && !run.checks.empty()) {
    const bool is_single = invocation.operands().size() == 1;
    return (is_single ? report::check_json(run.checks[0]) : report::checks_json(run)).dump();
  }
  std::string text;
  if (invocation.format() == "latex") {
    // A paper should not get an appendix that silently lacks a file.
    for (std::size_t i = 0; i < run.checks.size() && run.unchecked.empty(); ++i) {
      text += report::explanations_latex(run.checks[i]);
    }
    return invocation.has("standalone") && !text.empty()
               ? "\\documentclass{article}\n\\begin{document}\n" + text + "\\end{document}\n"
               : text;
  }
  for (const SystemCheck& check : run.checks) {
    text += (text.empty() ? "" : "\n") +
            report::check_text(check, invocation.colour(), invocation.has("brief"));
  }
  return text.empty() ? "" : text + report::unchecked_text(run.unchecked, invocation.colour());
}

/// Tells of the files that could not be checked, whose status is `unchecked`.
Outcome outcome_of(const Invocation& invocation, const report::Checks& run, ExitStatus unchecked) {
  if (run.unchecked.empty()) {
    return {exit_status_of(verdict_of(run.checks)), checks_report(invocation, run)};
  }
  for (const report::UncheckedFile& file : run.unchecked) {
    print_error(file.error);
  }
  // The error may have come before an include of the very file that --output names.
  const bool may_be_input = std::filesystem::path(invocation.output_path()).extension() == ".cond";
  return {unchecked, may_be_input ? "" : checks_report(invocation, run)};
}

void refuse_bad_certificate_flags(const Invocation& invocation) {
  if (invocation.has("certificate") && invocation.has("matches")) {
    throw InputError(
        "--certificate writes a certificate and --matches reads one; give one of them");
  }
  if (invocation.operands().size() > 1) {
    throw InputError("a certificate is about one file, and " +
                     std::to_string(invocation.operands().size()) + " are given");
  }
  const std::string& path = invocation.value(invocation.has("matches") ? "matches" : "certificate");
  if (path.empty()) {
    throw InputError("the certificate needs a file name");
  }
  if (invocation.has("matches") && path == invocation.operand()) {
    throw InputError("the certificate and the conditions would be the same file");
  }
}

Outcome with_certificate(const Invocation& invocation, const report::Checks& run,
                         const Certificate& certificate) {
  const SystemCheck& check = run.checks[0];
  const std::string& path = invocation.value("certificate");
  write_file(path, certificate.json);

  const std::size_t count = check.decisions.size();
  std::string text = printable("Certificate: " + path + ", with proofs for " +
                               std::to_string(count - certificate.gaps.size()) + " of " +
                               std::to_string(count) + " conditions.") +
                     "\n";
  Json missing = Json::array();
  for (const auto& [id, reason] : certificate.gaps) {
    text.append("No certificate for condition ")
        .append(id)
        .append(": ")
        .append(reason)
        .append(".\n");
    missing.push(Json::object({{"id", id}, {"reason", reason}}));
  }
  const ExitStatus status = exit_status_of(check.verdict);
  if (invocation.format() == "json") {
    const Json summary = Json::object({{"file", path}, {"missing", missing}});
    return {status, report::check_json(check).set("certificate", summary).dump()};
  }
  if (invocation.format() != "text") {
    std::fputs(std::exchange(text, "").c_str(), stderr);
  }
  return {status, checks_report(invocation, run) + text};
}

/// For a step that would not stop: the report of what was known by then.
ExitStatus report_overrun(const Invocation& invocation, const CheckRun& run) {
  Outcome outcome = outcome_of(invocation, run.known(), ExitStatus::unknown);
  if (invocation.has("certificate")) {
    print_error(InputError(overrun_text("the certificate was still to be written")));
    outcome.status = outcome.status == ExitStatus::success ? ExitStatus::unknown : outcome.status;
  }
  return deliver(invocation, outcome);
}

void refuse_idle_flags(const Invocation& invocation) {
  if (invocation.has("standalone") && invocation.format() != "latex") {
    throw InputError("--standalone is for --format latex");
  }
  if (explains(invocation) && (is_for_ci(invocation) || invocation.has("matches") ||
                               invocation.value("method") == "pointwise")) {
    throw InputError("--explain needs proofs, and the format text, json or latex");
  }
}

Outcome check_files(const Invocation& invocation) {
  CheckRun run(invocation);
  std::optional<Certificate> certificate;
  report::Checks found;
  {
    const Watchdog watchdog(invocation.deadline(), overrun_grace,
                            [&] { return report_overrun(invocation, run); });
    run.load();
    const StatusLine status([&] { return run.status(); });
    run.check();
    found = run.known();
    if (invocation.has("certificate") && found.unchecked.empty()) {
      certificate = certificate_of(found.checks[0], prove_options(invocation));
    }
  }
  if (invocation.has("statistics")) {
    const bool colour = wants_decoration(Stream::error);
    std::fputs(report::statistics_text(run.statistics(), colour).c_str(), stderr);
  }
  return certificate ? with_certificate(invocation, found, *certificate)
                     : outcome_of(invocation, found, ExitStatus::bad_input);
}

Outcome match_certificate(const Invocation& invocation) {
  if (invocation.format() != "text" && invocation.format() != "json") {
    throw InputError("--matches reports as text or json, not " + invocation.format());
  }
  const BoundSystem bound =
      load_bound(invocation, invocation.operand(), {.only = only_ids(invocation)});
  const std::string& path = invocation.value("matches");
  const Watchdog watchdog(invocation.deadline(), "reading '" + path + "'");
  const std::vector<std::string> differences =
      differences_from_certificate(bound, read_source(path, Quotes::keep));
  const ExitStatus status = differences.empty() ? ExitStatus::success : ExitStatus::failure;
  if (invocation.format() == "json") {
    return {status, Json::object({{"schema", 1},
                                  {"matches", differences.empty()},
                                  {"differences", Json::strings(differences)}})
                        .dump()};
  }
  std::string text =
      printable("The statement in " + path +
                (differences.empty() ? " matches " : " differs from ") + invocation.operand());
  text +=
      differences.empty() ? ".\nIts proofs were not replayed: proviso-verify does that.\n" : ":\n";
  for (const std::string& difference : differences) {
    text += "  " + printable(difference) + "\n";
  }
  return {status, text};
}

Outcome run_check(const Invocation& invocation) {
  try {
    refuse_idle_flags(invocation);
    if (invocation.has("certificate") || invocation.has("matches")) {
      refuse_bad_certificate_flags(invocation);
    }
    return invocation.has("matches") ? match_certificate(invocation) : check_files(invocation);
  } catch (const std::exception&) {
    const report::UncheckedFile all{joined(invocation.operands(), " "), error_in_hand()};
    return outcome_of(invocation, {{}, {all}}, ExitStatus::bad_input);
  }
}

}  // namespace

Command check_command() {
  Operand files = system_operand();
  files.repeatable = true;
  return {
      .name = "check",
      .summary = "Prove or refute every condition of a file, over all of its range",
      .description =
          "Decides each condition for all values of its variables. A condition holds, fails at a "
          "witness, is undefined at a witness, or stays unknown. If all hold, the file's results "
          "are certified, given its premises.",
      .operand = files,
      .formats = {"text", "json", "junit", "github", "latex"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{.name = "only",
                 .value = "ID,...",
                 .help = "Check these conditions alone. Results are then withheld.",
                 .repeatable = true},
                {.name = "method",
                 .value = "METHOD",
                 .help = "With pointwise, evaluate at every point of a finite range of integers, "
                         "as an independent check of the provers.",
                 .fallback = "auto",
                 .choices = {"auto", "pointwise"}},
                {.name = "no-margins",
                 .help = "Give verdicts and witnesses alone, which is faster."},
                {.name = "brief", .help = "In text, leave out the rows of conditions that hold."},
                {.name = "explain",
                 .help = "Add each proof as an author would write it. --format latex gives these "
                         "alone, for an appendix."},
                standalone_flag(),
                {.name = "statistics",
                 .help = "List the work and the successes of each method on standard error."},
                {.name = "without",
                 .value = "METHOD,...",
                 .help = "Switch these methods off; --statistics lists them all.",
                 .repeatable = true},
                {.name = "certificate",
                 .value = "OUT",
                 .help = "Write the statement and the proofs of its verdicts to this file, for "
                         "proviso-verify to replay."},
                {.name = "matches",
                 .value = "CERTIFICATE",
                 .help = "Prove nothing, and tell whether the certificate's statement is still the "
                         "one in FILE: exit status 0 if so, otherwise 1."}},
      .examples =
          {{"proviso check general", "The paper's conditions, for every m >= 4."},
           {"proviso check general --m 4..100 --gamma '1/2 - 1/(4^19 m^2)'",
            "A bolder gamma, which fails Condition 6."},
           {"proviso check m3 --alpha '[0.07, 0.071]' --only 2m3,12",
            "Two conditions, over a range of a parameter."},
           {"proviso check general --certificate general.json",
            "The same proofs as a certificate, for a reader who need not trust this program."},
           {"proviso check m3 --explain", "How each condition was proved."},
           {"proviso check *.cond --format junit --output conditions.xml"}},
      .run = run_check};
}

}  // namespace proviso::cli
