#include <algorithm>
#include <array>
#include <map>

#include "cli/program.hpp"
#include "cli/project/tasks.hpp"
#include "report/check.hpp"
#include "support/guard.hpp"
#include "support/source.hpp"

namespace proviso::cli {
namespace {

using report::GuardedFile;

/// Makes a folder the working one for as long as it lives.
class Visit {
 public:
  explicit Visit(const std::filesystem::path& folder) : home_(std::filesystem::current_path()) {
    std::filesystem::current_path(home_ / folder);
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() {
    std::error_code ignored;
    std::filesystem::current_path(home_, ignored);
  }

 private:
  std::filesystem::path home_;
};

std::filesystem::path project_path(const Invocation& invocation) {
  if (!invocation.operands().empty()) {
    const std::filesystem::path given = invocation.operand();
    return std::filesystem::is_directory(given) ? given / project_file_name : given;
  }
  const std::filesystem::path here = std::filesystem::current_path();
  const std::filesystem::path folder = folder_with(project_file_name, here);
  if (folder.empty()) {
    throw InputError("there is no " + std::string(project_file_name) + " here or in a folder above",
                     {}, "'proviso init PAPER.tex' writes one");
  }
  return (folder / project_file_name).lexically_relative(here);
}

/// The exception in hand, at `position` unless it has a place in a file.
GuardedFile unread_file(GuardedFile::Role role, const std::string& file, const Position& position) {
  const InputError error = error_in_hand();
  const InputError placed =
      error.position().source ? error : InputError(error.what(), position, error.hint());
  return {role, report::junit_suite(report::UncheckedFile{file, placed}),
          "It could not be checked"};
}

std::vector<GuardedFile> guarded_project(const Project& project, const Invocation& invocation) {
  for (const std::vector<Task>* inputs : {&project.papers, &project.conditions}) {
    std::ranges::for_each(*inputs, FileGuard::will_read, &Task::file);
  }
  std::map<Round, std::vector<Task>> outputs;
  for (const Task& task : project.outputs) {
    outputs[announce_output(task)].push_back(task);
  }
  std::vector<GuardedFile> files;
  const auto run = [&](const std::vector<Task>& tasks, GuardedFile::Role role, auto* work) {
    for (const Task& task : tasks) {
      try {
        files.push_back(work(task, invocation));
      } catch (const std::exception&) {
        files.push_back(unread_file(role, task.file, task.position));
      }
    }
  };
  run(outputs[Round::before_conditions], GuardedFile::Role::output, guard_output);
  run(project.conditions, GuardedFile::Role::conditions, guard_conditions);
  run(outputs[Round::before_paper], GuardedFile::Role::output, guard_output);
  run(project.papers, GuardedFile::Role::paper, guard_paper);
  if (project.conditions.empty() && !project.papers.empty()) {
    files.back().suite.remarks.push_back(
        "No condition file was checked: " + std::string(project_file_name) + " lists none.");
  }
  run(outputs[Round::last], GuardedFile::Role::output, guard_output);
  std::ranges::stable_sort(files, {}, &GuardedFile::role);
  return files;
}

/// Names the files as they are reached from where the command was given.
void name_from_outside(std::vector<GuardedFile>& files, const std::filesystem::path& folder) {
  const auto outside = [&](const std::string& name) {
    return (folder / name).lexically_normal().string();
  };
  for (GuardedFile& file : files) {
    file.suite.file = outside(file.suite.file);
    for (report::JunitCase& one : file.suite.cases) {
      if (auto& source = one.position.source) {
        source = std::make_shared<const Source>(Source{outside(source->name), ""});
      }
    }
  }
}

std::vector<GuardedFile> guarded_files(const Invocation& invocation) {
  try {
    const std::filesystem::path path = project_path(invocation);
    const std::string text = read_source(path)->text;
    const Visit visit(path.parent_path());
    std::vector<GuardedFile> files = guarded_project(
        read_project(std::make_shared<const Source>(Source{path.filename(), text})), invocation);
    name_from_outside(files, path.parent_path());
    return files;
  } catch (const std::exception&) {
    if (invocation.format() == "text") {
      throw;
    }
    // A server would otherwise find an earlier report, which may have passed.
    print_error(error_in_hand());
    return {unread_file(GuardedFile::Role::project, project_file_name, {})};
  }
}

Outcome run_guard(const Invocation& invocation) {
  const std::vector<GuardedFile> files = guarded_files(invocation);
  constexpr std::array statuses{ExitStatus::success, ExitStatus::unknown, ExitStatus::failure,
                                ExitStatus::bad_input};
  const std::string& format = invocation.format();
  return {statuses.at(static_cast<std::size_t>(report::standing_of(files))),
          format == "json"     ? report::guard_json(files).dump()
          : format == "junit"  ? report::guard_junit(files)
          : format == "github" ? report::guard_github(files)
                               : report::guard_text(files, invocation.colour())};
}

}  // namespace

Command guard_command() {
  return {.name = "guard",
          .summary = "Audit, check and find stale outputs, as proviso.toml lists them",
          .description =
              "Decides the steps of the paper and compares its conditions, checks each condition "
              "file, and makes each table, figure and certificate again to see whether the stored "
              "one is current. 'proviso init' writes a first proviso.toml.",
          .statuses =
              "0 all passes; 1 something fails or is stale; 2 bad input or usage; 3 nothing fails "
              "but something is unknown.",
          .operand = {.name = "PROJECT",
                      .help = "A proviso.toml or its folder; by default the nearest one above.",
                      .optional = true},
          .formats = {"text", "json", "junit", "github"},
          .takes_effort = true,
          .flags = {{"update", "", "Write the outputs that are stale or missing."}},
          .examples = {{"proviso guard"},
                       {"proviso guard --update", "After a change that was meant."},
                       {"proviso guard --format junit --output proviso.xml"}},
          .run = run_guard};
}

}  // namespace proviso::cli
