#include <algorithm>

#include "prove/caveats.hpp"
#include "report/check.hpp"
#include "report/ci.hpp"
#include "report/findings.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// "Condition 6 fails at m = 4: 0.98 > 1 is false"
std::string headline_of(const SystemCheck& check, std::size_t index) {
  const Verdict verdict = check.decisions[index].verdict;
  const std::string finding = finding_text(check, index);
  return "Condition " + check.bound.conditions[index].written->id +
         (verdict == Verdict::fails ? " " : " is ") + name_of(verdict) +
         (verdict != Verdict::unknown && finding.starts_with("at ") ? " " : ": ") + finding;
}

std::string details_of(const SystemCheck& check, std::size_t index) {
  const Condition& condition = *check.bound.conditions[index].written;
  std::vector<std::string> lines{condition.description, to_text(condition.formula),
                                 holds_on_text(check, index), tight_text(check, index)};
  std::erase(lines, "");
  return joined(lines, "\n");
}

}  // namespace

JunitSuite junit_suite(const SystemCheck& check) {
  JunitSuite suite{check.bound.system->file, {}, reservations_of(check)};
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const Condition& condition = *check.bound.conditions[i].written;
    const Verdict verdict = check.decisions[i].verdict;
    suite.cases.push_back(verdict == Verdict::holds
                              ? JunitCase{condition.id, condition.position}
                              : JunitCase{condition.id, condition.position,
                                          verdict == Verdict::unknown ? "error" : "failure",
                                          name_of(verdict), headline_of(check, i),
                                          details_of(check, i)});
  }
  for (const std::string& id : check.bound.system->dropped) {
    suite.cases.push_back({id, {}, "skipped", "", "Condition " + id + " is left out by 'except'"});
  }
  return suite;
}

JunitSuite junit_suite(const UncheckedFile& file) {
  const InputError& error = file.error;
  return {file.name,
          {{"input", error.position(), "error", "input", error.what(), render_error(error)}}};
}

std::string checks_junit(const Checks& run) {
  std::vector<JunitSuite> suites;
  const auto suite_of = [](const auto& file) { return junit_suite(file); };
  std::ranges::transform(run.checks, std::back_inserter(suites), suite_of);
  std::ranges::transform(run.unchecked, std::back_inserter(suites), suite_of);
  return junit_document(suites);
}

std::string checks_github(const Checks& run) {
  std::string text;
  for (const auto& [name, error] : run.unchecked) {
    text += github_annotation("error", error.position(), "Proviso",
                              error.what() + (error.hint().empty() ? "" : "\n" + error.hint()));
  }
  for (const SystemCheck& check : run.checks) {
    for (std::size_t i = 0; i < check.decisions.size(); ++i) {
      const Condition& condition = *check.bound.conditions[i].written;
      if (check.decisions[i].verdict != Verdict::holds) {
        text += github_annotation("error", condition.position, "Condition " + condition.id,
                                  headline_of(check, i) + "\n" + details_of(check, i));
      }
    }
    const std::string& file = check.bound.system->file;
    // A failure is reason enough for a result to be withheld.
    for (const std::string& sentence :
         check.verdict == Verdict::holds ? reservations_of(check) : caveats_of(check.bound)) {
      text += github_annotation("warning", {std::make_shared<const Source>(Source{file, ""})},
                                "Proviso", sentence);
    }
    // The line starts with words of ours, so that no file's name can be read as a command.
    text += printable(summary_text(check) + " in " + file) + "\n";
  }
  return text;
}

}  // namespace proviso::report
