#include <algorithm>

#include "cli/audit_run.hpp"
#include "cli/program.hpp"
#include "cli/project/tasks.hpp"
#include "cli/systems.hpp"
#include "report/audit.hpp"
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

}  // namespace

Invocation invocation_of(const Task& task, const Invocation& guard, std::vector<std::string> more) {
  const Command command = command_named(all_commands(), task.command);
  refuse_own_outputs(task, command);
  more.insert(more.end(), task.words.begin(), task.words.end());
  return Invocation(command, more).limited_by(guard);
}

report::GuardedFile guard_paper(const Task& task, const Invocation& guard) {
  using Role = report::GuardedFile::Role;
  if (!task.decides_steps) {
    const audit::Audit found = audit_of(invocation_of(task, guard));
    return {Role::paper, report::junit_suite(found), report::comparison_summary(found)};
  }
  const audit::PaperCheck found = checked_paper(invocation_of(task, guard));
  return {Role::paper, report::junit_suite(found), report::steps_summary(found)};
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
