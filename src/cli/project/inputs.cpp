#include <algorithm>

#include "cli/audit_run.hpp"
#include "cli/program.hpp"
#include "cli/project/tasks.hpp"
#include "cli/systems.hpp"
#include "report/audit_steps.hpp"
#include "report/check.hpp"
#include "report/findings.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// `guard` decides where results go.
void refuse_own_outputs(const Task& task, const Command& command) {
  const Invocation written(command, task.words);
  for (const std::string flag : {"output", "emit", "certificate", "matches", "check"}) {
    if (written.is_given(flag) && (flag != "check" || task.command != "audit")) {
      throw InputError("--" + flag + " has no place in " + project_file_name, task.position,
                       "a file that is made from others is a key of [outputs]");
    }
  }
}

report::GuardedFile compared_paper(const audit::Audit& found) {
  report::JunitSuite suite = report::junit_suite(found);
  for (const report::JunitCase& one : suite.cases) {
    if (one.element == "skipped") {
      suite.remarks.push_back(one.message + ".");
    }
  }
  return {report::GuardedFile::Role::paper, suite,
          "Tagged conditions: " + std::to_string(found.conditions.size())};
}

}  // namespace

Invocation invocation_of(const Task& task, const Invocation& guard, std::vector<std::string> more) {
  const Command command = command_named(all_commands(), task.command);
  refuse_own_outputs(task, command);
  more.insert(more.end(), task.words.begin(), task.words.end());
  return Invocation(command, more).limited_by(guard);
}

report::GuardedFile guard_paper(const Task& task, const Invocation& guard) {
  if (!task.decides_steps) {
    return compared_paper(audit_of(invocation_of(task, guard)));
  }
  const audit::PaperCheck found = checked_paper(invocation_of(task, guard));
  report::GuardedFile result = compared_paper(found.audit);
  // The steps come first in that suite. That none was decided is no reason to refuse a commit.
  const report::JunitSuite steps = report::junit_suite(found);
  result.suite.cases.insert(result.suite.cases.end(), steps.cases.begin(),
                            steps.cases.begin() + std::ssize(found.steps));
  result.suite.remarks.push_back(report::tally_text(found));
  return result;
}

report::GuardedFile guard_conditions(const Task& task, const Invocation& guard) {
  const Invocation invocation = invocation_of(task, guard);
  ProveOptions options = prove_options(invocation);
  options.margins = false;
  const SystemCheck check =
      check_in_view(load_bound(invocation, task.file, {.only = only_ids(invocation)}), options);
  report::JunitSuite suite = report::junit_suite(check);
  suite.file = task.file;
  if (const std::vector<std::string>& premises = check.bound.system->premises; !premises.empty()) {
    suite.remarks.push_back("Premises, not checked: " + joined(premises, "; "));
  }
  return {report::GuardedFile::Role::conditions, suite, report::summary_text(check)};
}

}  // namespace proviso::cli
