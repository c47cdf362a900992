#include <algorithm>

#include "report/audit_steps.hpp"
#include "report/ci.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string step_details(const audit::Step& step) {
  return step.text() + "\n" + phrase_list(findings_of(step), "\n").plain();
}

void add_differences(const audit::ConditionAudit& condition, JunitSuite& suite) {
  for (const audit::Difference& difference : condition.differences) {
    suite.cases.push_back({"Condition " + condition.id,
                           condition.statements[difference.fails].formula.position, "failure",
                           "differ", difference_text(condition, difference)});
  }
}

void add_warnings(const audit::Audit& audit, JunitSuite& suite) {
  for (const latex::Note& warning : audit.warnings) {
    suite.remarks.push_back(line_text(warning.position) + ": " + warning.text);
  }
}

}  // namespace

JunitSuite junit_suite(const audit::Audit& audit) {
  JunitSuite suite{audit.paper, {}};
  for (const audit::ConditionAudit& condition : audit.conditions) {
    const std::string name = "Condition " + condition.id;
    const Position& position = condition.statements.front().formula.position;
    add_differences(condition, suite);
    if (condition.agreement == audit::Agreement::agree) {
      suite.cases.push_back({name, position});
    } else if (condition.agreement != audit::Agreement::differ) {
      suite.cases.push_back({name, position, "error", name_of(condition.agreement),
                             name + (condition.agreement == audit::Agreement::unknown
                                         ? " has statements that were not shown to agree"
                                         : " has a statement that was not read")});
    }
  }
  for (const auto& [ids, side] : {std::pair(&audit.only_in_paper, "the paper"),
                                  {&audit.only_in_against, "the condition file"}}) {
    for (const std::string& id : *ids) {
      const auto own = std::ranges::find(audit.conditions, id, &audit::ConditionAudit::id);
      suite.cases.push_back(
          {"Condition " + id + " on both sides",
           own == audit.conditions.end() ? Position{} : own->statements.front().formula.position,
           "skipped", "", "Condition " + id + " is only in " + side});
    }
  }
  add_warnings(audit, suite);
  return suite;
}

JunitSuite junit_suite(const audit::PaperCheck& check) {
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
    add_differences(condition, suite);
  }
  if (check.count(audit::Status::holds) + check.count(audit::Status::fails) == 0) {
    suite.cases.push_back({"paper", {}, "error", "unknown", "No step was decided."});
  }
  add_warnings(check.audit, suite);
  return suite;
}

std::string steps_junit(const audit::PaperCheck& check) {
  const JunitSuite suite = junit_suite(check);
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
