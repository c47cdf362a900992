#pragma once

#include "cli/command.hpp"
#include "cli/project/project.hpp"
#include "report/guard.hpp"

/// What `guard` does for each entry of a project, in that project's folder. Each throws InputError.
namespace proviso::cli {

/// The command line of `task`, with the --threads, --effort and --timeout of `guard`, and `more`.
Invocation invocation_of(const Task& task, const Invocation& guard,
                         std::vector<std::string> more = {});

report::GuardedFile guard_paper(const Task& task, const Invocation& guard);
report::GuardedFile guard_conditions(const Task& task, const Invocation& guard);

/// When an output is made. Condition files may include what is read out of the paper, and the paper
/// may read tables. A file that an author may have written waits until all inputs are known.
enum class Round { before_conditions, before_paper, last };

/// Refuses an output that is outside the folder, and has the FileGuard keep it off the inputs.
Round announce_output(const Task& task);
/// Whether the output is current. With --update, writes it if it is not.
report::GuardedFile guard_output(const Task& task, const Invocation& guard);

}  // namespace proviso::cli
