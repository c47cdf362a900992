#include "report/check.hpp"

#include <cstdio>
#include <filesystem>

#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "export/certificate.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

std::vector<BoundSystem> systems_to_check(const Invocation& invocation) {
  std::vector<BoundSystem> systems;
  for (const std::string& file : invocation.operands()) {
    systems.push_back(load_bound(invocation, file, {.only = only_ids(invocation)}));
  }
  return systems;
}

std::vector<SystemCheck> check_files(const Invocation& invocation) {
  // A slip in the last file should not wait for the proofs of the first.
  std::vector<BoundSystem> systems = systems_to_check(invocation);
  ProveOptions options = prove_options(invocation);
  options.pointwise = invocation.value("method") == "pointwise";
  options.margins = !invocation.has("no-margins");
  options.keep_evidence = invocation.has("certificate");
  std::vector<SystemCheck> checks;
  for (BoundSystem& bound : systems) {
    options.deadline = invocation.deadline().share(systems.size() - checks.size());
    checks.push_back(check_system(std::move(bound), options));
  }
  return checks;
}

std::string checks_report(const Invocation& invocation, const std::vector<SystemCheck>& checks) {
  if (invocation.format() == "json") {
    return (checks.size() == 1 ? report::check_json(checks[0]) : report::checks_json(checks))
        .dump();
  }
  if (invocation.format() == "junit") {
    return report::checks_junit(checks);
  }
  if (invocation.format() == "github") {
    return report::checks_github(checks);
  }
  std::string text;
  for (const SystemCheck& check : checks) {
    text += (text.empty() ? "" : "\n") +
            report::check_text(check, invocation.colour(), invocation.has("brief"));
  }
  return text;
}

bool is_one_file(const std::string& a, const std::string& b) {
  std::error_code unused;
  const auto place = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, unused), unused);
  };
  return a == b || (!place(a).empty() && place(a) == place(b));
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
  const std::string output = invocation.has("output") ? invocation.value("output") : "-";
  if (path.empty()) {
    throw InputError("the certificate needs a file name");
  }
  if (is_one_file(path, output) && (path != "-" || invocation.has("certificate"))) {
    throw InputError("the certificate and the report would be the same file", {},
                     "send the report elsewhere with --output");
  }
  const bool is_input =
      is_one_file(path, invocation.operand()) || is_one_file(path, invocation.operand() + ".cond");
  if (is_input && (path != "-" || invocation.has("matches"))) {
    throw InputError("the certificate and the conditions would be the same file");
  }
}

Outcome check_and_certify(const Invocation& invocation) {
  const std::vector<SystemCheck> checks = check_files(invocation);
  const Certificate certificate = certificate_of(checks[0], prove_options(invocation));
  const std::string& path = invocation.value("certificate");
  write_file(path, certificate.json);

  const std::size_t count = checks[0].decisions.size();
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
  const ExitStatus status = exit_status_of(checks[0].verdict);
  if (invocation.format() == "json") {
    const Json summary = Json::object({{"file", path}, {"missing", missing}});
    return {status, report::check_json(checks[0]).set("certificate", summary).dump()};
  }
  if (invocation.format() != "text") {
    std::fputs(std::exchange(text, "").c_str(), stderr);
  }
  return {status, checks_report(invocation, checks) + text};
}

Outcome match_certificate(const Invocation& invocation) {
  if (invocation.format() != "text" && invocation.format() != "json") {
    throw InputError("--matches reports as text or json, not " + invocation.format());
  }
  const BoundSystem bound = std::move(systems_to_check(invocation)[0]);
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
    if (invocation.has("certificate") || invocation.has("matches")) {
      refuse_bad_certificate_flags(invocation);
      return invocation.has("matches") ? match_certificate(invocation)
                                       : check_and_certify(invocation);
    }
    const std::vector<SystemCheck> checks = check_files(invocation);
    return {exit_status_of(verdict_of(checks)), checks_report(invocation, checks)};
  } catch (const InputError& error) {
    if (invocation.format() == "github") {
      write_file("-", report::error_github(error));
    }
    throw;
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
      .formats = {"text", "json", "junit", "github"},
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
           {"proviso check *.cond --format junit --output conditions.xml"}},
      .run = run_check};
}

}  // namespace proviso::cli
