#include <filesystem>
#include <map>

#include "audit/check.hpp"
#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

testing::RunResult steps_run(const std::string& paper, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"audit", "-", "--check"});
  return testing::run_proviso(flags, {.input = paper});
}

bool prints(const testing::RunResult& run, const std::string& text) {
  return run.out.find(text) != std::string::npos;
}

/// The statuses on each line, with a space after each.
std::map<int, std::string> statuses_by_line(const std::string& paper) {
  std::map<int, std::string> lines;
  for (const audit::Step& step : audit::check_paper(decode_source("paper.tex", paper), {}).steps) {
    lines[step.position.line] += step.status == audit::Status::needs_hypothesis
                                     ? "needs "
                                     : name_of(step.status) + std::string(" ");
  }
  return lines;
}

TEST_CASE("each step of the small papers gets its status") {
  const std::string all = read_source(testing::source_path("tests/audit/steps.tex"))->text;
  for (std::size_t start = all.find("\n%%%"); start != std::string::npos;) {
    const std::size_t end = all.find("\n%%%", start + 1);
    const std::string paper = all.substr(start + 1, end - start);
    std::map<int, std::string> found = statuses_by_line(paper);
    const std::vector<std::string> lines = split_at(paper, '\n');
    for (std::size_t i = 0; i < lines.size(); ++i) {
      INFO(lines[0] << "\n" << lines[i]);
      const std::string& statuses = found[static_cast<int>(i) + 1];
      if (const std::size_t mark = lines[i].find("%! "); mark != std::string::npos) {
        CHECK(statuses == lines[i].substr(mark + 3) + " ");
      } else {
        CHECK(statuses.find("fails") == std::string::npos);
      }
    }
    start = end;
  }
}

TEST_CASE("the exit status of --check never flatters") {
  CHECK(steps_run("$1 < 2$ and $x \\le y$").status == 0);
  CHECK(steps_run("$1 < 2$ and $3 < 2$").status == 1);
  CHECK(steps_run("$x \\le y$").status == 3);
  CHECK(steps_run("No formula at all.").status == 3);
  CHECK(steps_run("").status == 3);
  CHECK(
      steps_run("$1 < 2$ \\[ a \\le b \\tag{Condition 1} \\] \\[ a \\le 2b \\tag{Condition 1} \\]")
          .status == 1);
  CHECK(steps_run("\\[ 1 < 2").status == 2);
  const testing::RunResult missing = steps_run("\\input{made-by-make} \\[ 1 + x \\le e^x \\]");
  CHECK(missing.status == 0);
  CHECK(prints(missing, "made-by-make"));
}

const char* const lemma_with_slip =
    "\\begin{lemma} Let $k \\ge 2$ be an integer.\n"
    "Then $2^k \\ge k^2$.\n"
    "\\end{lemma}\n"
    "\\[ x/2 \\le x \\]\n"
    "\\[ (x+1)^2 = x^2 + 2x + 1 = x^2 + x + 1 = O(x^2) \\]\n";

TEST_CASE("a step shows its witness, its ranges and where they come from") {
  const Json report = Json::parse(steps_run(lemma_with_slip, {"--format", "json"}).out);
  const std::vector<Json>& steps = report.at("steps").items();
  REQUIRE(steps.size() == 6);
  CHECK(steps[1].at("status").text() == "fails");
  CHECK(steps[1].at("line").text() == "2");
  CHECK(steps[1].at("witness").at("k").text() == "3");
  CHECK(steps[1].at("given").items().at(0).at("origin").text() == "the lemma");
  CHECK(steps[1].at("holds_if").items().at(0).at("formula").text() == "k >= 4");
  CHECK(steps[2].at("status").text() == "needs-hypothesis");
  CHECK(steps[2].at("holds_if").items().at(0).at("formula").text() == "x > 0");
  CHECK(report.at("counts").line() ==
        Json::parse(R"({"holds": 1, "fails": 2, "needs-hypothesis": 2, "unknown": 0, "unread": 1})")
            .line());

  const std::string text = steps_run(lemma_with_slip).out;
  CHECK(text.find(":5: fails: ") < text.find(":2: fails: "));
  CHECK(text.find("at k = 3: 8 >= 9 is false") != std::string::npos);
}

TEST_CASE("the reports for CI and the page mark each step") {
  const testing::RunResult junit = steps_run(lemma_with_slip, {"--format", "junit"});
  CHECK(prints(junit, "tests=\"6\" failures=\"2\" errors=\"0\" skipped=\"3\""));
  CHECK(prints(junit, "2^k &gt;= k^2"));
  CHECK(prints(steps_run(lemma_with_slip, {"--format", "github"}), "line=2,"));
  const testing::RunResult page =
      steps_run(lemma_with_slip + std::string("$a <script> O(b)$"), {"--format", "html"});
  CHECK(prints(page, "<math"));
  CHECK(prints(page, "✗ fails"));
  CHECK_FALSE(prints(page, "<script"));
  CHECK(testing::run_proviso({"audit", "-", "--format", "junit"}, {.input = "$1<2$"}).status == 2);
}

TEST_CASE("check agrees with the emitted steps, and names what was not read") {
  const auto checked = [](const std::string& paper) {
    return testing::run_proviso({"check", "-"}, {.input = steps_run(paper, {"--emit", "-"}).out});
  };
  CHECK(checked("\\[ \\Pr[A] \\le 3/4 \\le 1/2 \\] \\[ 1 < 2 \\]").status == 1);
  const testing::RunResult sound = checked(
      "\\[ \\Pr[A]^2 \\le \\Pr[A] = O(n) \\] \\[ x^2/x = x \\] For $k = 1, 2$, $k^2 \\le 2k$.");
  CHECK(sound.status == 0);
  CHECK(prints(sound, "All 3 conditions hold"));
  CHECK(prints(sound, "not read"));
  const testing::RunResult all = testing::run_proviso(
      {"audit", "-", "--all", "--emit", "-"}, {.input = "\\[ \\Pr[A] \\le 3/4 \\] \\[ 1 < 2 \\]"});
  CHECK(prints(all, "premise"));
}

TEST_CASE("notes come from comments, from a file beside the paper and from --set") {
  const testing::TemporaryFolder folder;
  const std::string paper = folder.path("paper.tex");
  write_file(paper, "\\[ y^2 \\le y \\label{small} \\]\n\\[ y^2 \\ge y \\]\n\\[ 2n \\le n^2 \\]\n");
  const auto counts = [&](std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"audit", paper, "--check", "--format", "json"});
    const Json report = Json::parse(testing::run_proviso(flags).out);
    return report.at("counts").at("holds").text() + report.at("counts").at("fails").text();
  };
  CHECK(counts({}) == "00");
  write_file(folder.path("paper.proviso"),
             "integer n in 2..inf\nsection \"small\"\n  real y in [0, 1]\nend\n");
  CHECK(counts({}) == "20");
  CHECK(counts({"--set", "n=1..inf"}) == "11");

  write_file(folder.path("paper.proviso"), "section \"smal\"\nend\n");
  CHECK(testing::run_proviso({"audit", paper, "--check"}).err.find("paper.proviso:1") !=
        std::string::npos);
  const testing::RunResult bad = steps_run("$k < 2$\n% proviso: integr k in 1..2\n");
  CHECK(bad.status == 2);
  CHECK(bad.err.find(":2:12") != std::string::npos);
}

TEST_CASE("the report does not depend on the threads") {
  CHECK(steps_run(lemma_with_slip, {"--threads", "1"}).out ==
        steps_run(lemma_with_slip, {"--threads", "2"}).out);
}

}  // namespace
}  // namespace proviso
