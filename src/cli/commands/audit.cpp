#include "report/audit.hpp"

#include <filesystem>

#include "cli/audit_run.hpp"
#include "cli/command.hpp"
#include "cli/version.hpp"
#include "report/audit_steps.hpp"
#include "support/output.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

/// The paper has more files than the reader may reach, and no output of this command is LaTeX.
void refuse_to_overwrite_latex(const Invocation& invocation) {
  for (const char* flag : {"emit", "output"}) {
    const std::filesystem::path path = invocation.value(flag);
    if (std::error_code error; path.extension() == ".tex" && std::filesystem::exists(path, error)) {
      throw InputError("--" + std::string(flag) + " would replace '" + path.string() + "'");
    }
  }
}

/// Writes the file that --emit names. Returns what is left to print: that file, or else `report`.
template <typename Findings>
std::string after_emitting(const Invocation& invocation, const Findings& found,
                           std::string report) {
  if (invocation.value("emit") == "-" && !invocation.has("output")) {
    return audit::condition_file(found);
  }
  if (invocation.has("emit")) {
    write_file(invocation.value("emit"), audit::condition_file(found));
  }
  return report;
}

std::string report_of_steps(const Invocation& invocation, const audit::PaperCheck& check) {
  const std::string& format = invocation.format();
  if (format == "html" ||
      (!invocation.has("format") && invocation.output_path().ends_with(".html"))) {
    return report::steps_html(check, split_at(version_text(), '\n')[0]);
  }
  return format == "json"    ? report::steps_json(check).dump()
         : format == "junit" ? report::steps_junit(check)
         : format == "github"
             ? report::steps_github(check)
             : report::steps_text(check, invocation.has("list"), invocation.colour());
}

Outcome check_steps(const Invocation& invocation) {
  const audit::PaperCheck check = checked_paper(invocation);
  return {check.verdict() == Verdict::holds   ? ExitStatus::success
          : check.verdict() == Verdict::fails ? ExitStatus::failure
                                              : ExitStatus::unknown,
          after_emitting(invocation, check, report_of_steps(invocation, check))};
}

Outcome run_audit(const Invocation& invocation) {
  refuse_to_overwrite_latex(invocation);
  if (invocation.has("check")) {
    return check_steps(invocation);
  }
  if (invocation.has("notes") || (invocation.format() != "text" && invocation.format() != "json")) {
    throw InputError((invocation.has("notes") ? "--notes" : "--format " + invocation.format()) +
                     " needs --check");
  }
  const audit::Audit found = audit_of(invocation);
  const report::OtherFormulas listed = invocation.has("list")  ? report::OtherFormulas::all
                                       : invocation.has("all") ? report::OtherFormulas::unreadable
                                                               : report::OtherFormulas::none;
  const std::string output = invocation.format() == "json"
                                 ? report::audit_json(found).dump()
                                 : report::audit_text(found, listed, invocation.colour());
  if (found.conditions.empty()) {
    if (listed != report::OtherFormulas::none || !found.warnings.empty()) {
      write_file(invocation.has("output") ? invocation.value("output") : "-", output);
    }
    throw InputError("found no condition among the " + std::to_string(found.others.size()) +
                         " displayed formulas of '" + found.paper + "'",
                     {},
                     "--check decides the steps of any paper; a condition has \\tag{Condition 1} "
                     "or \\label{cond:1}; --tag changes that, "
                     "--all takes every readable inequality, and --list shows the formulas");
  }
  return {found.agreement == audit::Agreement::agree    ? ExitStatus::success
          : found.agreement == audit::Agreement::differ ? ExitStatus::failure
                                                        : ExitStatus::unknown,
          after_emitting(invocation, found, output)};
}

}  // namespace

Command audit_command() {
  return {
      .name = "audit",
      .summary = "Check the steps of a LaTeX paper, or compare the statements of its conditions",
      .description =
          "With --check, decides each link of each chain that it can read, under the ranges and "
          "definitions that the paper states. The paper needs no tags and no changes.\n"
          "Without it, finds the displayed formulas that a tag or a label names as conditions, and "
          "compares all statements of each by meaning: moving terms or scaling by a positive "
          "factor "
          "is no difference, and a special case is recognised. --emit writes the file with which "
          "'check' decides them.",
      .statuses =
          "0 no step fails and all statements agree; 1 a step fails or two statements differ; 2 "
          "bad "
          "input or usage, or without --check no condition; 3 a step is unknown or none was "
          "decided, or without --check a condition is unreadable or undecided.",
      .operand = {"PAPER.tex", "The main file of the paper, or - for standard input."},
      .formats = {"text", "json", "html", "junit", "github"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{"check", "", "Decide every step that can be read."},
                {"notes", "FILE",
                 "Ranges and definitions for --check. The default is PAPER.proviso, if it exists."},
                {"preamble", "FILE.tex",
                 "Take macros from this file too, as for a chapter of a book."},
                {"against", "FILE",
                 "Compare with this condition file too, and let names range as in it."},
                {"emit", "FILE.cond", "Write the conditions or the steps as a condition file."},
                {"tag", "PATTERN",
                 "A regular expression for the start of a condition's tag or label, in place of "
                 "'Condition'. The id is its group, or else the word after it."},
                {"all", "", "Take every readable inequality as a condition."},
                {"list", "",
                 "List the other formulas or steps too, as read or with the reason why not."},
                {"log-base", "BASE", "The base of \\log and \\lg. Without it, \\log is natural."},
                {.name = "numbers",
                 .value = "NAME,...",
                 .help = "These names are numbers, so that h(1-x) is a product and OPT one name.",
                 .repeatable = true}},
      .examples = {{"proviso audit paper.tex --check", "Is a step false?"},
                   {"proviso audit paper.tex --check --format html --output steps.html"},
                   {"proviso audit paper.tex", "Does the paper contradict itself?"},
                   {"proviso audit paper.tex --against paper.cond",
                    "Is what was checked what is printed?"},
                   {"proviso audit paper.tex --log-base 2 --emit paper.cond"},
                   {"proviso audit paper.tex --tag 'C([0-9]+)' --list"}},
      .run = run_audit};
}

}  // namespace proviso::cli
