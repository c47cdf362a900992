#include <filesystem>

#include "cli/guard/folder.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// The script of the workflow's step of this name.
std::string workflow_step(const std::string& workflow, const std::string& name) {
  const std::string mark = "run: |\n";
  const std::string indent(10, ' ');
  std::string script;
  std::size_t line = workflow.find(mark, workflow.find("name: " + name)) + mark.size();
  while (workflow.compare(line, indent.size(), indent) == 0) {
    const std::size_t next = workflow.find('\n', line) + 1;
    script += workflow.substr(line + indent.size(), next - line - indent.size());
    line = next;
  }
  REQUIRE_FALSE(script.empty());
  return script;
}

TEST_CASE("from git init to a refused commit and a passing one") {
  need_program("git");
  const PaperFolder folder;
  folder.replace("paper.tex", "\\end{document}", "\\input{more}\n\\end{document}");
  folder.write("more.tex", "\\[ 2^{10} = 1024 \\]\n");
  CHECK(has_text(folder.expect(0, "git init && proviso init"),
                 "git config core.hooksPath .githooks"));
  folder.expect(0, "git config core.hooksPath .githooks && git add . && git commit -m first");

  folder.replace("paper.tex", "\\ge 2.", "\\ge 200.");
  CHECK(has_text(folder.expect(1, "git commit -am bolder"), "printed.cond is stale"));
  folder.expect(0, "git checkout paper.tex");

  // What counts is what is staged, in an included file too.
  folder.replace("more.tex", "1024", "1042");
  folder.expect(0, "git add more.tex");
  folder.replace("more.tex", "1042", "1024 > 1000");
  CHECK(has_text(folder.expect(1, "git commit -m slip"), "more.tex:1:"));
  folder.expect(0, "git commit -am mended");
  CHECK(folder.expect(0, "git rev-list --count HEAD") == "2\n");
}

TEST_CASE("init overwrites nothing, and puts the workflow at the top of the repository") {
  const PaperFolder folder;
  folder.write(".git/HEAD", "");
  folder.write(".pre-commit-config.yaml", "mine");
  folder.write("notes/it's \\ new.tex",
               "\\documentclass{article}\\begin{document}$1 < 2$\\end{document}");
  CHECK(has_text(folder.expect(0, "cd notes && proviso init && proviso guard"),
                 "kept   ../.pre-commit-config.yaml"));
  CHECK(read_file(folder.path(".pre-commit-config.yaml")) == "mine");
  CHECK(read_file(folder.path(".github/workflows/proviso.yml")) ==
        read_file(source_path("docs/ci/proviso.yml")));

  folder.write("notes/analysis.cond", "condition mine: 2 > 1");
  CHECK_FALSE(has_text(folder.expect(0, "cd notes && proviso init"), "wrote"));
  CHECK(read_file(folder.path("notes/analysis.cond")) == "condition mine: 2 > 1");

  folder.write("second.tex", sample_paper);
  CHECK(has_text(folder.expect(2, "proviso init"), "paper.tex, second.tex"));
  folder.expect(2, "proviso init gone.tex");
  CHECK_FALSE(std::filesystem::exists(folder.path("proviso.toml")));
}

TEST_CASE("the workflow's steps unpack the program and judge the paper") {
  need_debian_libraries();
  for (const char* program : {"git", "patchelf", "dpkg-query"}) {
    need_program(program);
  }
  // In place of Proviso's source, a repository that packs the build under test.
  const PaperFolder source;
  source.write(
      "scripts/package",
      "#!/bin/sh\ncd \"$(dirname \"$0\")/..\" && mkdir build && \"$TARBALL\" \"$BUILD\" build\n");
  source.expect(0, "chmod +x scripts/package && git init && git add . && git commit -m source");
  const std::string variables =
      "export PROVISO_URL='" + source.path() + "' PROVISO_COMMIT=HEAD PROVISO_HOME='" +
      source.path("home") + "' TMPDIR='" + source.path() + "' TARBALL='" +
      source_path("scripts/debian/tarball") + "' BUILD='" + build_path("") + "'\n";

  const PaperFolder folder;
  const std::string workflow = read_file(source_path("docs/ci/proviso.yml"));
  folder.expect(0, variables + workflow_step(workflow, "Build Proviso"));
  const std::string guard = variables + workflow_step(workflow, "Guard the paper");
  folder.expect(2, guard);
  folder.expect(0, "proviso init\n" + guard);
  folder.replace("paper.tex", "\\ge 4x", "\\ge 5x");
  CHECK(has_text(folder.expect(1, guard), "::error file=paper.tex,line=7,"));
}

TEST_CASE("the released hook and workflow, and today's hook, judge plain condition files") {
  need_program("git");
  const std::string hook = GENERATE("tests/released/data/ci/pre-commit", "docs/ci/pre-commit");
  const PaperFolder folder;
  folder.expect(0, "git init && mkdir -p .git/hooks && cp '" + source_path(hook) + "' .git/hooks/");
  folder.expect(0, "git add . && git commit -m first");

  std::string step =
      workflow_step(read_file(source_path("docs/ci/conditions.yml")), "Check every condition");
  const std::string place = "/opt/proviso/build/";
  step.erase(step.find(place), place.size());
  folder.write("my proofs/a.cond", "include \"m3\"\nparam gamma = 0.4816");
  folder.expect(1, "git add .\n" + step);
  folder.replace("my proofs/a.cond", "0.4816", "0.4817");
  folder.expect(0, step);
  CHECK(has_text(folder.expect(1, "git commit -m change"), "Conditions 2m3, 12 fail"));
  folder.expect(0, "git commit -am change");
}

}  // namespace
}  // namespace proviso::testing
