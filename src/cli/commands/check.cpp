#include "report/check.hpp"

#include "cli/systems.hpp"
#include "support/output.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

std::vector<SystemCheck> check_files(const Invocation& invocation) {
  BindOptions binding;
  for (const std::string& list : invocation.values("only")) {
    const std::vector<std::string> ids = split_at(list, ',');
    binding.only.insert(binding.only.end(), ids.begin(), ids.end());
  }
  // A slip in the last file should not wait for the proofs of the first.
  std::vector<BoundSystem> systems;
  for (const std::string& file : invocation.operands()) {
    systems.push_back(load_bound(invocation, file, binding));
  }
  ProveOptions options = prove_options(invocation);
  options.pointwise = invocation.value("method") == "pointwise";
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

Outcome run_check(const Invocation& invocation) {
  try {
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
                {.name = "brief", .help = "In text, leave out the rows of conditions that hold."}},
      .examples = {{"proviso check general", "The paper's conditions, for every m >= 4."},
                   {"proviso check general --m 4..100 --gamma '1/2 - 1/(4^19 m^2)'",
                    "A bolder gamma, which fails Condition 6."},
                   {"proviso check m3 --alpha '[0.07, 0.071]' --only 2m3,12",
                    "Two conditions, over a range of a parameter."},
                   {"proviso check *.cond --format junit --output conditions.xml"}},
      .run = run_check};
}

}  // namespace proviso::cli
