#include <algorithm>
#include <filesystem>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"

namespace proviso {
namespace {

using testing::has_text;

/// A folder with a system, the lemma that it includes, and a paper in two files.
class Workspace {
 public:
  Workspace() {
    for (const auto& [name, content] : files_) {
      folder_.write(name, content);
    }
    std::filesystem::create_symlink("lemma.cond", folder_.path("soft"));
    std::filesystem::create_hard_link(folder_.path("lemma.cond"), folder_.path("hard"));
  }

  /// Runs a shell line in the folder, with $P for the program.
  [[nodiscard]] testing::RunResult shell(const std::string& line) const {
    return testing::run_process(
        {"bash", "-c", line},
        {.environment = {"P=" + testing::build_path("proviso")}, .folder = folder_.path()});
  }

  [[nodiscard]] std::string read(const std::string& name) const {
    return testing::read_file(folder_.path(name));
  }

  [[nodiscard]] bool is_intact() const {
    return std::ranges::all_of(files_,
                               [&](const auto& file) { return read(file.first) == file.second; });
  }

 private:
  std::vector<std::pair<std::string, std::string>> files_{
      {"o.cond", "include \"lemma\"\n"},
      {"lemma.cond", "integer m in 1..5\nparam a = 1/2\ncondition 1: m > a\n"},
      {"failing.cond", "condition 1: 1 > 2\n"},
      {"broken.cond", "condition 1: >\ninclude \"lemma\"\n"},
      {"empty.cond", "integer m in 1..5\nassume m > 9\ncondition 1: m > 0\n"},
      {"paper.tex", "\\begin{document}\\input{part.txt}\\end{document}\n"},
      {"part.txt", "\\begin{equation} 2 > 1 \\tag{Condition 1} \\end{equation}\n"},
      {"jobs.csv", "release,size\n0,1\n0,2\n"}};
  testing::TemporaryFolder folder_;
};

TEST_CASE("no output replaces a file that the run reads") {
  const std::string line = GENERATE(
      "check o.cond --output o.cond", "check o --output ./o.cond", "check o --output lemma.cond",
      "check o --output soft", "check o --output hard", "check o --certificate hard",
      "check o --format junit --output soft", "check - --output o.cond < o.cond",
      "check o >> lemma.cond", "check o --output /dev/stdout >> lemma.cond",
      "check failing o --output hard", "table o --output lemma.cond", "report o --output soft",
      "plot o --x a --output hard", "export o --format smtlib --output lemma.cond",
      "optimize o --maximize a --vary a --output soft", "eval a --system o --output lemma.cond",
      "audit paper.tex --output part.txt", "audit paper.tex --emit part.txt",
      "audit paper.tex --against o --emit lemma.cond", "simulate jobs.csv --m 2 --output jobs.csv",
      "simulate - --m 2 --save jobs.csv < jobs.csv");
  const Workspace workspace;
  const testing::RunResult run = workspace.shell("$P " + line);
  CAPTURE(line, run.err);
  CHECK(run.status == 2);
  CHECK(has_text(run.err, "which this run reads"));
  CHECK(workspace.is_intact());
}

TEST_CASE("two outputs may not be one file, but a device takes any number") {
  const Workspace workspace;
  CHECK(has_text(workspace.shell("ln -s new link; $P check o --certificate link --output new").err,
                 "same file"));
  CHECK(workspace.shell("$P check o --certificate /dev/null --output /dev/null").status == 0);
  CHECK(workspace.shell("$P eval pi --output pi && $P eval pi --output pi").status == 0);
  CHECK(workspace.shell("$P table o --output t.tex && $P table o --output t.tex --check").status ==
        0);
}

TEST_CASE("an error is a test case, and leaves no passing report behind") {
  const Workspace workspace;
  const auto query = [&](const std::string& path) {
    return workspace.shell("xmllint --xpath \"" + path + "\" o.xml").out;
  };
  for (const std::string arguments :
       {"broken", "missing", "empty", "o --nosuch 1", "o --only 7", "o --without nothing"}) {
    CAPTURE(arguments);
    REQUIRE(workspace.shell("$P check o --format junit --output o.xml").status == 0);
    CHECK(workspace.shell("$P check " + arguments + " --format junit --output o.xml").status == 2);
    CHECK(query("concat(/testsuites/@errors, count(//testcase/error))") == "11\n");
  }
  CHECK(workspace.shell("$P check broken --format github --output o.txt").status == 2);
  CHECK(workspace.read("o.txt").starts_with("::error file=broken.cond,line=1,"));

  CHECK(workspace.shell("$P check broken --format junit --output lemma.cond").status == 2);
  CHECK(workspace.is_intact());
}

TEST_CASE("a file that cannot be checked hides no other's verdict") {
  const Workspace workspace;
  const std::string line = "$P check broken o empty failing --format ";
  const testing::RunResult text = workspace.shell(line + "text");
  CHECK(text.status == 2);
  CHECK(has_text(text.out, "The condition holds."));
  CHECK(has_text(text.out, "Condition 1 fails."));
  CHECK(has_text(text.out, "Not checked: broken, empty."));
  CHECK(has_text(text.err, "broken.cond:1:"));
  CHECK(has_text(text.err, "is empty"));

  CHECK(workspace.shell(line + "junit").out.find(R"(tests="4" failures="1" errors="2")") < 99);
  const Json json = workspace.shell("$P check o missing --format json").json();
  CHECK(json.at("verdict").text() == "unknown");
  CHECK(json.at("files").items().at(0).at("verdict").text() == "holds");
  CHECK(json.at("errors").items().at(0).at("file").text() == "missing");
}

TEST_CASE("a step that will not stop still ends in a report") {
  const Workspace workspace;
  // Nothing ever writes to the pipe.
  const testing::RunResult run =
      workspace.shell("mkfifo never.cond; $P check o never.cond --timeout 1e-9 --format junit");
  CHECK(run.status == 3);
  CHECK(has_text(run.out, "--timeout passed while reading"));
  CHECK(has_text(run.out, "</testsuites>"));
}

}  // namespace
}  // namespace proviso
