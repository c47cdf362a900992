#include <algorithm>

#include "cli/audit_run.hpp"
#include "cli/program.hpp"
#include "cli/project/project.hpp"
#include "cli/project/templates.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* printed_file = "printed.cond";
constexpr const char* starter_file = "analysis.cond";

/// The one .tex file here that starts a document.
std::string paper_here() {
  std::vector<std::string> found;
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    if (entry.path().extension() == ".tex" && entry.is_regular_file() &&
        read_source(entry.path())->text.find("\\documentclass") != std::string::npos) {
      found.push_back(entry.path().filename());
    }
  }
  std::ranges::sort(found);
  if (found.size() > 1) {
    throw InputError("there are several papers here: " + joined(found, ", "), {},
                     "name one, as in 'proviso init " + found[0] + "'");
  }
  return found.empty() ? "" : found[0];
}

/// What the paper's tagged conditions give, if it has any.
struct Printed {
  std::string text;
  std::vector<std::string> parameters;
};

Printed printed_in(const std::string& paper) {
  const Command audit = command_named(all_commands(), "audit");
  const audit::Audit found = audit_of(Invocation(audit, {"--", paper}));
  Printed printed{found.conditions.empty() ? "" : audit::condition_file(found), {}};
  for (const std::string& line : split_at(printed.text, '\n')) {
    if (line.starts_with("param ")) {
      printed.parameters.push_back(line.substr(line.find(' ') + 1));
    }
  }
  return printed;
}

std::string starter_text(const Printed& printed) {
  if (printed.text.empty()) {
    return "# The steps that the proof leaves to the reader. Replace this example with your own.\n"
           "integer k in 1..inf\n\n"
           "condition example \"k tries all fail with probability below 1/e\": (1 - 1/k)^k < 1/e\n";
  }
  std::string text =
      "# The paper's conditions, and the values for which it claims them.\ninclude \"" +
      std::string(printed_file) + "\"\n";
  if (!printed.parameters.empty()) {
    text +=
        "\n# Give each name a value or a range, as in 'param c = 4' or 'integer n in 8..inf'.\n";
  }
  for (const std::string& name : printed.parameters) {
    text += "param " + name + "\n";
  }
  return text;
}

std::string project_text(const std::string& paper, const Printed& printed) {
  const std::string starter = Json(starter_file).line();
  std::string text = "# What 'proviso guard' checks.\n";
  text += paper.empty() ? "# paper = \"paper.tex\"\n" : "paper = " + Json(paper).line() + "\n";
  text += printed.parameters.empty()
              ? "conditions = [" + starter + "]\n"
              : "conditions = []  # add " + starter + " once its names have values\n";
  text += "\n# Files that are made from those. 'proviso guard --update' writes them.\n[outputs]\n";
  if (!printed.text.empty()) {
    const char quote = paper.find('\'') == std::string::npos ? '\'' : '"';
    text +=
        Json(printed_file).line() + " = " +
        Json(std::string("audit ") + quote + (paper.starts_with('-') ? "./" : "") + paper + quote)
            .line() +
        "\n";
  }
  return text + "# \"conditions.tex\" = \"table " + starter_file +
         "\"\n# \"certificate.json\" = \"check " + starter_file + "\"\n";
}

/// A line that says whether the file was written, or was there already.
std::string create_file(const fs::path& path, std::string_view content, bool is_program = false) {
  if (fs::exists(fs::symlink_status(path))) {
    return printable("kept   " + path.string() + ", which was there") + "\n";
  }
  fs::create_directories(fs::absolute(path).parent_path());
  write_file(path, content);
  if (is_program) {
    fs::permissions(path, fs::perms::owner_exec | fs::perms::group_exec | fs::perms::others_exec,
                    fs::perm_options::add);
  }
  return printable("wrote  " + path.string()) + "\n";
}

std::string next_steps(const Printed& printed, bool is_in_repository) {
  std::vector<std::string> steps{"Run 'proviso guard'."};
  if (printed.text.empty()) {
    steps.push_back("Put the conditions of your proof into " + std::string(starter_file) + ".");
  } else if (!printed.parameters.empty()) {
    steps.push_back(
        "Give values to " + joined(printed.parameters, ", ") + " in " + starter_file +
        ", and list that file in " + project_file_name +
        ".\n     Until then the paper's conditions are compared and watched, but not proved.");
  }
  steps.push_back(std::string("To guard each commit, run ") +
                  (is_in_repository ? "" : "'git init', and then ") +
                  "'git config core.hooksPath .githooks',\n     or 'pre-commit install' if you use "
                  "pre-commit.");
  steps.emplace_back(
      "On GitHub, set the repository variables PROVISO_URL and PROVISO_COMMIT to the\n     source "
      "of Proviso and the commit that you trust.");
  std::string text = "\nNext:\n";
  for (std::size_t i = 0; i < steps.size(); ++i) {
    text += "  " + std::to_string(i + 1) + ". " + steps[i] + "\n";
  }
  return text;
}

Outcome run_init(const Invocation& invocation) {
  const std::string paper =
      invocation.operands().empty() ? paper_here() : fs::proximate(invocation.operand()).string();
  if (paper == "-") {
    throw InputError("the paper has to be a file");
  }
  const Printed printed = paper.empty() ? Printed{} : printed_in(paper);
  const fs::path here = fs::current_path();
  const fs::path repository = folder_with(".git", here);
  const auto at_top = [&](const char* name) {
    return ((repository.empty() ? here : repository) / name).lexically_relative(here);
  };
  std::string text;
  // A project that is there has its own files, and would not list these.
  if (!fs::exists(fs::symlink_status(project_file_name))) {
    text += printed.text.empty() ? "" : create_file(printed_file, printed.text);
    text += create_file(starter_file, starter_text(printed));
  }
  text += create_file(project_file_name, project_text(paper, printed));
  text += create_file(at_top(".github/workflows/proviso.yml"), workflow_template());
  text += create_file(at_top(".githooks/pre-commit"), hook_template(), true);
  text += create_file(at_top(".pre-commit-config.yaml"), pre_commit_template());
  return {ExitStatus::success, text + next_steps(printed, !repository.empty())};
}

}  // namespace

Command init_command() {
  return {.name = "init",
          .summary = "Set a paper's repository up for 'guard'",
          .description =
              "Writes proviso.toml, a first condition file, a GitHub workflow and a pre-commit "
              "hook, and says what to do next. It overwrites nothing.",
          .statuses = "0 the files are there; 2 bad input or usage.",
          .operand = {.name = "PAPER.tex",
                      .help = "The main file of the paper; by default the one in this folder.",
                      .optional = true},
          .examples = {{"proviso init paper.tex"}},
          .run = run_init};
}

}  // namespace proviso::cli
