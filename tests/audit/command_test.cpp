#include <filesystem>
#include <map>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using testing::run_proviso;

testing::RunResult audit_run(const std::string& paper, std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {"audit", "-"});
  return run_proviso(flags, {.input = paper});
}

bool mentions(const testing::RunResult& run, const std::string& text) {
  return run.out.find(text) != std::string::npos;
}

std::string disputed_ids(const Json& report) {
  std::vector<std::string> ids;
  for (const Json& condition : report.at("conditions").items()) {
    if (condition.at("agree").text() != "true") {
      ids.push_back(condition.at("id").text());
    }
  }
  return joined(ids, " ");
}

const char* const sound_paper =
    "\\[ 2\\alpha \\le \\gamma \\tag{Condition 1} \\]\n"
    "\\[ \\sum_i x_i \\le 1 \\tag{since $x \\le 1$} \\]\n"
    "\\[ \\gamma/2 \\ge \\alpha \\tag{Condition 1} \\]\n";

TEST_CASE("the exit status of an audit follows its conditions alone") {
  const std::string paper = sound_paper;
  const std::string unreadable = "\\[ \\Pr[X] < 1 \\tag{Condition 2} \\]\n";
  const std::string slip = "\\[ \\gamma > 2\\alpha \\tag{Condition 1} \\]\n";
  CHECK(audit_run(paper).status == 0);
  CHECK(audit_run(paper + unreadable).status == 3);
  CHECK(audit_run(paper + unreadable + slip).status == 1);
  CHECK(audit_run("\\[ a < 1 \\]").status == 2);
  CHECK(audit_run("\\[ a < 1 \\] \\[ \\sum a < 1 \\]", {"--all"}).status == 0);
  CHECK(audit_run("\\[ a < 1 \\tag{C1} \\] \\[ a < 2 \\tag{C1} \\]", {"--tag", "C(\\d+)"}).status ==
        1);
  CHECK(audit_run(paper, {"--nonsense", "1"}).status == 2);
  CHECK(audit_run(paper, {"--log-base", "1"}).status == 2);

  const std::string logarithms =
      "\\[ \\log n \\le k \\tag{Condition 1} \\] \\[ \\log_2 n \\le k \\tag{Condition 1} \\]";
  CHECK(audit_run(logarithms).status == 1);
  CHECK(audit_run(logarithms, {"--log-base", "2"}).status == 0);
  const std::string quotients =
      "\\[ \\frac{x}{m-1} \\le 1 \\tag{Condition 1} \\] \\[ x \\le m-1 \\tag{Condition 1} \\]";
  CHECK(audit_run(quotients).status == 1);
  CHECK(audit_run(quotients, {"--m", "2..inf"}).status == 0);
}

TEST_CASE("an audit reports both places of a difference, and lists the rest on request") {
  const std::string paper =
      sound_paper + std::string("\\[ \\gamma > 2\\alpha \\tag{Condition 1} \\]");
  const Json report = audit_run(paper, {"--format", "json"}).json();
  const Json& condition = report.at("conditions").items().at(0);
  CHECK(condition.at("agree").text() == "false");
  CHECK(condition.at("statements").items().size() == 3);
  const Json& difference = condition.at("differences").items().at(0);
  CHECK(difference.at("holds").at("line").text() == "1");
  CHECK(difference.at("fails").at("line").text() == "4");
  const Json& witness = difference.at("witness");
  CHECK(run_proviso({"check", "-", "--alpha", witness.at("alpha").text(), "--gamma",
                     witness.at("gamma").text()},
                    {.input = "param alpha; param gamma; condition 1: gamma = 2alpha"})
            .status == 0);
  CHECK(report.at("other_formulas").items().at(0).at("line").text() == "2");

  CHECK(!mentions(audit_run(paper), "a sum"));
  CHECK(mentions(audit_run(paper, {"--list"}), "<stdin>:2  not read: it has a sum"));
}

TEST_CASE("a paper reads the same however it was saved") {
  const std::string plain = "% first\n\\[\n\\gamma' \\le 1 \\tag{Condition 1}\n\\]\n";
  const std::string windows =
      "\xEF\xBB\xBF% first\r\n\\[\r\n\\gamma’\u00A0\\le\t1 \\tag{Condition\u00A01}\r\n\\]";
  std::string wide = "\xFF\xFE";
  for (const char c : plain) {
    wide += {c, '\0'};
  }
  const testing::RunResult expected = audit_run(plain);
  CHECK(mentions(expected, "<stdin>:3  gamma' <= 1"));
  CHECK(audit_run(windows).out == expected.out);
  CHECK(audit_run(wide).out == expected.out);
}

TEST_CASE("two commands lead from a paper to a verdict, and no input is replaced") {
  const testing::TemporaryFolder folder;
  const std::string paper = folder.write("paper.tex", sound_paper);
  const std::string emitted = folder.path("paper.cond");
  REQUIRE(run_proviso({"audit", paper, "--emit", emitted}).status == 0);
  CHECK(run_proviso({"check", emitted}).status == 2);
  CHECK(run_proviso({"check", emitted, "--alpha", "1/4", "--gamma", "1/2"}).status == 0);
  CHECK(run_proviso({"check", emitted, "--alpha", "1/3", "--gamma", "1/2"}).status == 1);
  CHECK(run_proviso({"audit", paper, "--against", emitted}).status == 0);
  CHECK(run_proviso({"audit", paper, "--against", emitted, "--emit", emitted}).status == 2);
  CHECK(run_proviso({"audit", paper, "--emit", paper}).status == 2);
  CHECK(testing::read_file(paper) == sound_paper);
}

TEST_CASE("the align block that table writes agrees with its system") {
  for (const char* system : {"general", "m3", "sharp", "examples/median-of-medians"}) {
    const testing::RunResult block = run_proviso({"table", system, "--format", "align"});
    const testing::RunResult run = audit_run(block.out, {"--against", system, "--format", "json"});
    CAPTURE(system, block.out, run.out, run.err);
    REQUIRE(run.status == 0);
    CHECK(run.json().at("only_in_paper").items().empty());
    CHECK(run.json().at("only_in_against").items().empty());
  }
}

TEST_CASE("the paper of Wang, Ying and Zhang has two slips", "[optional]") {
  const std::string path = testing::shared_path("paper/main_full_version.tex");
  const auto audit_of = [](const std::string& paper, std::vector<std::string> flags) {
    flags.insert(flags.begin(), {"audit", paper, "--format", "json"});
    return run_proviso(flags);
  };
  const testing::TemporaryFolder folder;
  const std::filesystem::path main = path;
  for (const auto& entry : std::filesystem::directory_iterator(main.parent_path() / ".")) {
    std::string text = entry.is_regular_file() ? testing::read_file(entry.path()) : "";
    for (const auto& [slip, mended] : std::map<std::string, std::string>{
             {R"(m(m-1)\alpha+1\geq0)", R"(m(m-1)\alpha\geq0)"},
             {R"(m+(m-1)\alpha+1\le0)", R"(m+m(m-1)\alpha+1\le0)"}}) {
      if (const std::size_t at = text.find(slip); at != std::string::npos) {
        text.replace(at, slip.size(), mended);
      }
    }
    folder.write(entry.path().filename(), text);
  }
  for (const std::vector<std::string>& flags :
       {std::vector<std::string>{}, {"--against", "general"}, {"--against", "m3"}}) {
    const testing::RunResult printed = audit_of(path, flags);
    CHECK(printed.status == 1);
    CHECK(printed.json().at("conditions").items().size() == 18);
    CHECK(disputed_ids(printed.json()) == "10 13");
    CHECK(audit_of(folder.path(main.filename()), flags).status == 0);
  }
}

}  // namespace
}  // namespace proviso
