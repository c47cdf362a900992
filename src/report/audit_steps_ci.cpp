#include "report/audit_steps.hpp"
#include "report/ci.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string step_details(const audit::Step& step) {
  return step.text() + "\n" + phrase_list(findings_of(step), "\n").plain();
}

}  // namespace

std::string steps_junit(const audit::PaperCheck& check) {
  JunitSuite suite{check.audit.paper, {}, {tally_text(check)}};
  for (const audit::Step& step : check.steps) {
    const char* element = step.status == audit::Status::holds     ? ""
                          : step.status == audit::Status::fails   ? "failure"
                          : step.status == audit::Status::unknown ? "error"
                                                                  : "skipped";
    suite.cases.push_back({"step " + std::to_string(suite.cases.size() + 1), step.position, element,
                           *element == 's' ? "" : name_of(step.status),
                           name_of(step.status) + (": " + step.text()), step_details(step)});
  }
  for (const audit::ConditionAudit& condition : check.audit.conditions) {
    for (const audit::Difference& difference : condition.differences) {
      suite.cases.push_back({"Condition " + condition.id,
                             condition.statements[difference.fails].formula.position, "failure",
                             "differ", difference_text(condition, difference)});
    }
  }
  if (check.count(audit::Status::holds) + check.count(audit::Status::fails) == 0) {
    suite.cases.push_back({"paper", {}, "error", "unknown", "No step was decided."});
  }
  for (const latex::Note& warning : check.audit.warnings) {
    suite.remarks.push_back(line_text(warning.position) + ": " + warning.text);
  }
  return junit_document({&suite, 1});
}

std::string steps_github(const audit::PaperCheck& check) {
  std::string text;
  for (const audit::Step* step : steps_with(check, audit::Status::fails)) {
    text += github_annotation("error", step->position, "This step fails", step_details(*step));
  }
  for (const audit::ConditionAudit& condition : check.audit.conditions) {
    for (const audit::Difference& difference : condition.differences) {
      text +=
          github_annotation("error", condition.statements[difference.fails].formula.position,
                            "Condition " + condition.id, difference_text(condition, difference));
    }
  }
  for (const audit::Step* step : steps_with(check, audit::Status::unknown)) {
    text +=
        github_annotation("warning", step->position, "This step is unknown", step_details(*step));
  }
  for (const latex::Note& warning : check.audit.warnings) {
    text += github_annotation("warning", warning.position, "Proviso", warning.text);
  }
  for (const audit::Step* step : steps_with(check, audit::Status::needs_hypothesis)) {
    if (is_notable(*step)) {
      text += github_annotation("notice", step->position, "This step needs a hypothesis",
                                step_details(*step));
    }
  }
  // The line starts with words of ours, so that no file's name can be read as a command.
  return text + printable(tally_text(check) + " " + conclusion_text(check)) + "\n";
}

}  // namespace proviso::report
