#include "report/audit.hpp"

#include <filesystem>

#include "cli/systems.hpp"
#include "expr/constant.hpp"
#include "language/constants.hpp"
#include "language/load.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

syntax::Node log_base_of(const Invocation& invocation) {
  const Expr base = invocation.expression("log-base");
  if (sign_of(base - 1) != Signs::positive) {
    throw InputError("--log-base needs a number above 1, not '" + invocation.value("log-base") +
                     "'");
  }
  return bind_settings({}).parse(invocation.value("log-base"), "--log-base");
}

/// The paper has more files than the reader may reach, and no output of this command is LaTeX.
void refuse_to_overwrite_latex(const Invocation& invocation) {
  for (const char* flag : {"emit", "output"}) {
    const std::filesystem::path path = invocation.value(flag);
    if (std::error_code error; path.extension() == ".tex" && std::filesystem::exists(path, error)) {
      throw InputError("--" + std::string(flag) + " would replace '" + path.string() + "'");
    }
  }
}

audit::Audit audit_of(const Invocation& invocation) {
  audit::AuditOptions options{.pattern = invocation.has("tag")
                                             ? audit::TagPattern(invocation.value("tag"))
                                             : audit::TagPattern(),
                              .all = invocation.has("all"),
                              .settings = invocation.settings(),
                              .prove = prove_options(invocation)};
  if (invocation.has("against")) {
    options.against = load_system(invocation.value("against"), shipped_folder());
  }
  latex::Options reading = audit::reading_options(options);
  if (invocation.has("log-base")) {
    reading.log_base = log_base_of(invocation);
  }
  for (const std::string& list : invocation.values("numbers")) {
    for (const std::string& name : split_at(list, ',')) {
      reading.numbers.insert(canonical_name(name));
    }
  }
  const std::shared_ptr<const Source> source = read_source(invocation.operand());
  return audit::audit_paper(source->name, latex::read_document(source, reading), options);
}

Outcome run_audit(const Invocation& invocation) {
  refuse_to_overwrite_latex(invocation);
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
                     "a condition has \\tag{Condition 1} or \\label{cond:1}; --tag changes that, "
                     "--all takes every readable inequality, and --list shows the formulas");
  }
  const bool emits_to_output = invocation.value("emit") == "-" && !invocation.has("output");
  if (invocation.has("emit") && !emits_to_output) {
    write_file(invocation.value("emit"), audit::condition_file(found));
  }
  return {found.agreement == audit::Agreement::agree    ? ExitStatus::success
          : found.agreement == audit::Agreement::differ ? ExitStatus::failure
                                                        : ExitStatus::unknown,
          emits_to_output ? audit::condition_file(found) : output};
}

}  // namespace

Command audit_command() {
  return {
      .name = "audit",
      .summary = "Read the conditions out of a LaTeX paper, and compare their statements",
      .description =
          "Finds the displayed formulas that a tag or a label names as conditions, and compares "
          "all statements of each by meaning: moving terms or scaling by a positive factor is no "
          "difference, and a special case is recognised. It does not decide whether they are true; "
          "--emit writes the file with which 'check' does.",
      .statuses =
          "0 all statements agree; 1 two differ; 2 no condition found, or bad input or usage; 3 a "
          "condition is unreadable or undecided.",
      .operand = {"PAPER.tex", "The main file of the paper, or - for standard input."},
      .formats = {"text", "json"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{"against", "FILE",
                 "Compare with this condition file too, and let names range as in it."},
                {"emit", "FILE.cond", "Write the conditions as a condition file."},
                {"tag", "PATTERN",
                 "A regular expression for the start of a condition's tag or label, in place of "
                 "'Condition'. The id is its group, or else the word after it."},
                {"all", "", "Take every readable inequality as a condition."},
                {"list", "", "List the other formulas too, as read or with the reason why not."},
                {"log-base", "BASE", "The base of \\log and \\lg. Without it, \\log is natural."},
                {.name = "numbers",
                 .value = "NAME,...",
                 .help = "These names are numbers, so that h(1-x) is a product and OPT one name.",
                 .repeatable = true}},
      .examples = {{"proviso audit paper.tex", "Does the paper contradict itself?"},
                   {"proviso audit paper.tex --against paper.cond",
                    "Is what was checked what is printed?"},
                   {"proviso audit paper.tex --log-base 2 --emit paper.cond"},
                   {"proviso audit paper.tex --tag 'C([0-9]+)' --list"}},
      .run = run_audit};
}

}  // namespace proviso::cli
