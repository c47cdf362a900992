#include "export/check_has.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"

namespace proviso::testing {
namespace {

TEST_CASE("the checker replays sums of squares") {
  const TemporaryFolder folder;
  const RunResult check =
      run_proviso({"check", source_path("tests/export/squares.cond"), "--format", "json",
                   "--certificate", folder.path("squares.json")});
  REQUIRE(check.status == 0);
  check_has(check.out, "\"method\": \"squares\"");
  const RunResult run = run_process({build_path("proviso-verify"), folder.path("squares.json")});
  INFO(run.out << run.err);
  CHECK(run.status == 0);
  CHECK(run.out.find("no certificate") == std::string::npos);
}

TEST_CASE("Coq replays sums of squares") {
  const RunResult exported = run_proviso({"export", source_path("tests/export/squares.cond")});
  REQUIRE(exported.status == 0);
  const TemporaryFolder folder;
  folder.write("squares.v", exported.out);
  const RunResult run = run_process({"coqc", "-noglob", "squares.v"}, {.folder = folder.path()});
  CHECK(run.err.empty());
  CHECK(run.status == 0);
}

}  // namespace
}  // namespace proviso::testing
