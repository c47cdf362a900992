#include <algorithm>
#include <fstream>
#include <sstream>

#include "cli/documents.hpp"
#include "cli/program.hpp"
#include "cli/project/tasks.hpp"
#include "cli/systems.hpp"
#include "export/certificate.hpp"
#include "export/certificate_replay.hpp"
#include "support/guard.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// What a command makes now, and how the stored file departs from that; empty if it does not.
struct Remade {
  std::string content;
  std::string staleness;
};

/// Null if there is none. The FileGuard is not told, as this is no input.
std::shared_ptr<const Source> stored_output(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    return nullptr;
  }
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return decode_source(path, bytes.str(), Quotes::keep);
}

/// A table or an emitted condition file says so on its first line, and the paper may read it.
bool was_written_by_us(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return !std::filesystem::exists(path) || line.find("Written by proviso") != std::string::npos;
}

/// A certificate is compared by its statement, since another release may find other proofs.
std::string staleness_of_certificate(const std::string& path, const SystemCheck& check) {
  const std::shared_ptr<const Source> stored = stored_output(path);
  if (!stored) {
    return path + " is missing";
  }
  try {
    const std::vector<std::string> differences = differences_from_certificate(check.bound, stored);
    if (!differences.empty()) {
      return path + " is stale: " + joined(differences, "; ");
    }
  } catch (const InputError& error) {
    return path + " is stale: " + error.what();
  }
  return check.verdict != Verdict::holds || certifies_all(stored->text)
             ? ""
             : path + " is stale: proviso-verify does not confirm every condition";
}

Remade remade_certificate(const Task& task, const Invocation& guard) {
  const Invocation invocation = invocation_of(task, guard);
  ProveOptions options = prove_options(invocation);
  options.margins = false;
  options.keep_evidence = true;
  const SystemCheck check = check_in_view(
      load_bound(invocation, invocation.operand(), {.only = only_ids(invocation)}), options);
  Remade remade{"", staleness_of_certificate(task.file, check)};
  if (!remade.staleness.empty() && guard.has("update")) {
    const Certificate certificate = certificate_of(check, options);
    if (check.verdict == Verdict::holds && !certificate.gaps.empty()) {
      throw InputError("condition " + certificate.gaps[0].id +
                       " has no certificate: " + certificate.gaps[0].reason);
    }
    remade.content = certificate.json;
  }
  return remade;
}

/// Without the 23 of "paper.tex:23".
std::string without_line_numbers(std::string_view text) {
  std::string rest;
  for (const char next : text) {
    if (!is_ascii_digit(next) || !rest.ends_with(".tex:")) {
      rest += next;
    }
  }
  return rest;
}

Remade remade_output(const Task& task, const Invocation& guard) {
  const std::vector<std::string> makers{"audit", "check", "export", "plot", "report", "table"};
  if (std::ranges::count(makers, task.command) == 0) {
    throw InputError("'" + task.command + "' makes no output of a project", {},
                     "the commands that do are " + joined(makers, ", "));
  }
  if (task.command == "check" && !invocation_of(task, guard).has("format")) {
    return remade_certificate(task, guard);
  }
  // The name of --output chooses the format. Nothing is written there yet.
  const bool emits = task.command == "audit" && task.file.ends_with(".cond");
  const Invocation invocation =
      invocation_of(task, guard, {emits ? "--emit" : "--output", emits ? "-" : task.file});
  const Outcome outcome = command_named(all_commands(), task.command).run(invocation);
  if (outcome.output.empty() || outcome.status == ExitStatus::bad_input) {
    throw InputError("'" + task.command + "' could not make this file");
  }
  const std::shared_ptr<const Source> stored = stored_output(task.file);
  // A condition that only moved in the paper is no reason to refuse a commit.
  const bool has_only_moved =
      emits && stored && !guard.has("update") &&
      without_line_numbers(stored->text) == without_line_numbers(outcome.output);
  return {outcome.output, has_only_moved ? "" : staleness_of(task.file, stored, outcome.output)};
}

}  // namespace

Round announce_output(const Task& task) {
  const std::filesystem::path path =
      std::filesystem::weakly_canonical(std::filesystem::absolute(task.file))
          .lexically_relative(std::filesystem::current_path());
  if (path.empty() || task.file == "-" ||
      std::ranges::any_of(
          path, [](const auto& part) { return part == ".." || part == ".git" || part == "."; }) ||
      std::filesystem::is_symlink(task.file)) {
    throw InputError("an output has to be a file in the folder of " +
                         std::string(project_file_name) + ", or below it",
                     task.position);
  }
  const bool is_ours = was_written_by_us(task.file);
  if (!is_ours && task.file.ends_with(".cond")) {
    throw InputError("this output would replace a condition file that Proviso did not write",
                     task.position);
  }
  FileGuard::will_write("the output '" + task.file + "'", task.file,
                        is_ours ? FileGuard::Use::updated : FileGuard::Use::written);
  return !is_ours                  ? Round::last
         : task.command == "audit" ? Round::before_conditions
                                   : Round::before_paper;
}

report::GuardedFile guard_output(const Task& task, const Invocation& guard) {
  const Remade remade = remade_output(task, guard);
  report::GuardedFile result{report::GuardedFile::Role::output,
                             {task.file, {{"current", task.position}}},
                             "It is current"};
  report::JunitCase& only = result.suite.cases[0];
  if (guard.deadline().passed()) {
    only = {"current", task.position, "error", "unknown",
            "out of time before " + task.file + " could be compared"};
    result.summary = "It was not compared";
  } else if (!remade.staleness.empty() && guard.has("update")) {
    std::filesystem::create_directories(std::filesystem::absolute(task.file).parent_path());
    write_file(task.file, remade.content);
    result.summary = "It was written";
    result.was_written = true;
  } else if (!remade.staleness.empty()) {
    only = {"current", task.position, "failure", "stale", remade.staleness};
    result.summary = "'proviso guard --update' writes it";
  }
  return result;
}

}  // namespace proviso::cli
