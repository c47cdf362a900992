#include <filesystem>
#include <span>
#include <sstream>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"

namespace proviso {
namespace {

/// A line "$ COMMAND" of a console block, and the lines under it.
struct PageStep {
  std::string command;
  int status = 0;
  std::vector<std::string> shown{};
};

std::vector<std::string> lines_in(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(line);
  }
  return lines;
}

std::vector<PageStep> steps_of(const std::string& page) {
  const std::string status_mark = "# exits ";
  std::vector<PageStep> steps;
  bool in_console = false;
  for (const std::string& line : lines_in(testing::read_file(testing::source_path(page)))) {
    if (line.starts_with("```")) {
      in_console = line == "```console";
    } else if (in_console && line.starts_with("$ ")) {
      const std::size_t mark = line.find(status_mark);
      steps.push_back({line.substr(2), mark == std::string::npos
                                           ? 0
                                           : std::stoi(line.substr(mark + status_mark.size()))});
    } else if (in_console) {
      steps.at(steps.size() - 1).shown.push_back(line);
    }
  }
  return steps;
}

/// A shown line "..." stands for any lines.
bool is_shown_by(std::span<const std::string> output, std::span<const std::string> shown) {
  if (shown.empty()) {
    return output.empty();
  }
  if (shown[0] == "...") {
    return is_shown_by(output, shown.subspan(1)) ||
           (!output.empty() && is_shown_by(output.subspan(1), shown));
  }
  return !output.empty() && output[0] == shown[0] &&
         is_shown_by(output.subspan(1), shown.subspan(1));
}

void run_page(const std::string& page, const testing::TemporaryFolder& folder,
              std::size_t at_least) {
  std::filesystem::copy(testing::source_path("docs/walkthrough"), folder.path());
  const std::vector<PageStep> steps = steps_of(page);
  REQUIRE(steps.size() >= at_least);
  for (const PageStep& step : steps) {
    const testing::RunResult run = testing::run_process(
        {"sh", "-c", "PATH=\"$0:$PATH\"; exec 2>&1; " + step.command, testing::build_path("")},
        {.folder = folder.path()});
    CAPTURE(step.command, run.out);
    REQUIRE(run.status == step.status);
    CHECK(is_shown_by(lines_in(run.out), step.shown));
  }
}

TEST_CASE("the walk-through's commands do what its page shows") {
  const testing::TemporaryFolder folder;
  run_page("docs/walkthrough.md", folder, 12);
  CHECK(testing::read_file(folder.path("region.svg")).find("<svg") != std::string::npos);
  CHECK(testing::read_file(folder.path("report.html")).find("<math") != std::string::npos);
  const testing::RunResult typeset =
      testing::run_process({"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"},
                           {.folder = folder.path()});
  CAPTURE(typeset.out);
  CHECK(typeset.status == 0);
}

TEST_CASE("the README shows what its command does") {
  run_page("README.md", testing::TemporaryFolder(), 2);
}

TEST_CASE("the audit's page shows what its commands do") {
  run_page("docs/audit.md", testing::TemporaryFolder(), 1);
}

}  // namespace
}  // namespace proviso
