#include <filesystem>

#include "cli/guard/folder.hpp"

namespace proviso::testing {
namespace {

constexpr const char* full_project = R"(paper = "paper.tex"
conditions = ["values.cond"]
[outputs]
"made/table.tex" = "table values.cond"
"proof.json" = "check values.cond"
"region.svg" = "plot values.cond --x 'c=[0, 5]' --y 'd=[0,1]'"
"printed.cond" = "proviso audit paper.tex"
)";

void write_project(const PaperFolder& folder) {
  folder.write("proviso.toml", full_project);
  folder.write("values.cond",
               "include \"printed.cond\"\nparam c = 3\nparam d = 1\ncondition own: d <= c\n");
}

TEST_CASE("guard finds each kind of change, and --update mends only outputs") {
  const PaperFolder folder;
  write_project(folder);
  CHECK(has_text(folder.expect(2, "proviso guard"), "printed.cond is missing"));
  folder.expect(0, "proviso guard --update && proviso-verify proof.json");
  CHECK(has_text(folder.expect(0, "cd made && proviso guard"), "6 files: 6 pass"));

  SECTION("a condition in the paper") {
    folder.replace("paper.tex", "\\ge 2.", "\\ge 200.");
    CHECK(has_text(folder.expect(1, "proviso guard"), "proviso.toml:7:1: printed.cond is stale"));
    CHECK(has_text(folder.expect(1, "proviso guard --update"), "Condition 1 fails"));
  }
  SECTION("a step in the paper") {
    folder.replace("paper.tex", "+ 2x + 1", "+ 3x + 1");
    CHECK(has_text(folder.expect(1, "proviso guard"), "paper.tex:7:"));
    folder.replace("proviso.toml", "\"paper.tex\"", "{ file = \"paper.tex\", steps = false }");
    folder.expect(0, "proviso guard");
  }
  SECTION("a value") {
    folder.replace("values.cond", "c = 3", "c = 4");
    const std::string report = folder.expect(1, "proviso guard");
    CHECK(has_text(report, "made/table.tex is stale"));
    CHECK(has_text(report, "proof.json is stale"));
    folder.expect(0, "proviso guard --update && proviso guard");
  }
  SECTION("a proof in the certificate") {
    folder.replace("proof.json", "\"bound\"", "\"pin\"");
    CHECK(has_text(folder.expect(1, "proviso guard"), "proviso-verify does not confirm"));
  }
  SECTION("but not a line that moves the conditions") {
    folder.replace("paper.tex", "\\begin{document}", "\\begin{document}\nA new first line.");
    folder.expect(0, "proviso guard");
    CHECK(has_text(folder.expect(0, "proviso guard --update"), "printed.cond. It was written"));
  }
  SECTION("but not line ends") {
    folder.expect(0, "sed -i.old 's/$/\\r/' made/table.tex proviso.toml && proviso guard");
  }
}

TEST_CASE("guard says so if it has no condition file to check") {
  const PaperFolder folder;
  folder.write("proviso.toml", "paper = \"paper.tex\"");
  CHECK(has_text(folder.expect(0, "proviso guard"), "No condition file was checked"));
}

TEST_CASE("guard may rewrite a table that the paper reads") {
  const PaperFolder folder;
  write_project(folder);
  folder.replace("paper.tex", "\\end{document}", "\\input{made/table}\n\\end{document}");
  folder.replace("proviso.toml", "\"printed.cond\" = \"proviso audit paper.tex\"", "");
  folder.write("printed.cond", "condition 1: c >= 2");
  folder.expect(0, "proviso guard --update");
  folder.replace("values.cond", "c = 3", "c = 4");
  folder.expect(0, "proviso guard --update && proviso guard");
}

TEST_CASE("guard reports to servers, with paths from where it was run") {
  const PaperFolder folder;
  folder.write("a <b>/proviso.toml",
               "conditions = [\"x.cond\", { file = \"m3\", options = \"--only 9\" }]");
  folder.write("a <b>/x.cond", "\ncondition 1: 1 > 2");
  const Json report = folder.shell("proviso guard 'a <b>' --format json").json();
  CHECK(report.at("status").text() == "fails");
  const Json& problem = report.at("files").items().at(0).at("problems").items().at(0);
  CHECK(problem.at("file").text() == "a <b>/x.cond");
  CHECK(problem.at("line").text() == "2");
  CHECK(report.at("files").items().at(1).at("status").text() == "passes");
  CHECK(has_text(folder.expect(1, "proviso guard 'a <b>' --format github"),
                 "::error file=a <b>/x.cond,line=2,"));

  const auto count = [&](const std::string& element) {
    return run_process({"xmllint", "--xpath", "count(//" + element + ")", folder.path("out.xml")})
        .out;
  };
  folder.expect(1, "proviso guard 'a <b>' --format junit --output out.xml");
  CHECK(count("failure").starts_with("1"));
  folder.expect(2, "proviso guard --format junit --output out.xml");
  CHECK(count("error").starts_with("1"));
}

TEST_CASE("a wrong project is refused at its line, and no input is replaced") {
  const std::string start = "paper = \"paper.tex\"\nconditions = \"x.cond\"\n[outputs]\n";
  const std::pair<std::string, std::string> cases[] = {
      {"", "nothing to guard"},
      {"paper = paper.tex", "proviso.toml:1:9: error"},
      {"\npapre = \"paper.tex\"", "did you mean 'paper'"},
      {"conditions = [1]", "proviso.toml:1:15: error: expected a file's name"},
      {"conditions = \"gone.cond\"", "gone.cond"},
      {start + "table.tex = \"table x.cond\"",
       "proviso.toml:4:1: error: expected a file's name in quotes"},
      {start + "\"t.tex\" = \"table 'x.cond\"", "never closed"},
      {start + "\"t.tex\" = \"search --m 3\"", "makes no output"},
      {start + "\"t.tex\" = \"table x.cond --output paper.tex\"", "--output has no place"},
      {start + "\"../t.tex\" = \"table x.cond\"", "in the folder of proviso.toml"},
      {start + "\"paper.tex\" = \"table x.cond\"", "would replace"},
      {start + "\"part.tex\" = \"table x.cond\"", "would replace"},
      {start + "\"x.cond\" = \"audit paper.tex\"", "would replace"},
      {start + "\"proviso.toml\" = \"table x.cond\"", "would replace"}};
  for (const auto& entry : cases) {
    const PaperFolder folder;
    folder.replace("paper.tex", "\\end{document}", "\\input{part}\n\\end{document}");
    folder.write("part.tex", "The end.");
    folder.write("x.cond", "condition 1: 2 > 1");
    folder.write("proviso.toml", entry.first);
    const std::string before = folder.expect(0, "cat *");
    CAPTURE(entry.first);
    CHECK(has_text(folder.expect(2, "proviso guard --update"), entry.second));
    CHECK(folder.expect(0, "cat *") == before);
  }
}

}  // namespace
}  // namespace proviso::testing
