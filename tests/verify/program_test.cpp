#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"

namespace proviso::testing {
namespace {

RunResult run_checker(const std::string& argument, const std::string& input = {}) {
  return run_process({build_path("proviso-verify"), argument}, {.input = input});
}

TEST_CASE("a certificate is written, verified, read back and matched") {
  const TemporaryFolder folder;
  const std::string path = folder.path("general.json");
  const RunResult written = run_proviso({"check", "general", "--certificate", path});
  CHECK(written.status == 0);
  CHECK(has_text(written.out, "with proofs for 19 of 19 conditions"));

  const RunResult verified = run_checker(path);
  CHECK(verified.status == 0);
  CHECK(verified.out.ends_with("# In all, 19 of 19 conditions are verified to hold.\n"));
  CHECK(run_proviso({"check", "-"}, {.input = verified.out}).status == 0);
  CHECK(run_checker("-", "\xEF\xBB\xBF" + read_file(path)).out == verified.out);

  CHECK(run_proviso({"check", "general", "--matches", path}).status == 0);
  CHECK(run_proviso({"check", "m3", "--matches", path}).status == 1);
  const RunResult other =
      run_proviso({"check", "general", "--m", "5..inf", "--matches", path, "--format", "json"});
  CHECK(other.status == 1);
  CHECK(other.json().at("matches").text() == "false");
  CHECK(run_proviso({"check", "general", "--matches", folder.write("cut.json", "{")}).status == 2);
}

TEST_CASE("the checker says which verdict it verified, and where") {
  const auto [claim, status, line] = GENERATE(table<std::string, int, std::string>(
      {{"m^2 != 49", 1, "# Condition c, verified: fails at m = 7\n"},
       {"1/(m - 5) != 0", 1, "# Condition c, verified: undefined at m = 5\n"},
       {"sin(9^9^9^9) < 0", 3, "# Condition c, not verified: no certificate\n"}}));
  const TemporaryFolder folder;
  const std::string file = folder.write("a.cond", "integer m in 4..9\ncondition c: " + claim);
  const RunResult written =
      run_proviso({"check", file, "--certificate", folder.path("c.json"), "--format", "json"});
  CHECK(written.status == status);
  CHECK(written.json().at("certificate").at("missing").items().size() == (status == 3 ? 1 : 0));
  const RunResult verified = run_checker(folder.path("c.json"));
  CHECK(verified.status == status);
  CHECK(has_text(verified.out, line));
}

TEST_CASE("verdicts found point by point get their proofs from the provers") {
  const TemporaryFolder folder;
  const std::string path = folder.path("c.json");
  CHECK(run_proviso(
            {"check", "general", "--m", "4..9", "--method", "pointwise", "--certificate", path})
            .status == 0);
  CHECK(run_checker(path).status == 0);
}

TEST_CASE("a certificate never replaces the conditions or the report") {
  const TemporaryFolder folder;
  const std::string file = folder.write("a.cond", "condition c: 1 > 0");
  const std::string out = folder.path("out");
  CHECK(run_proviso({"check", file, "--certificate", file}).status == 2);
  CHECK(run_proviso({"check", folder.path("a"), "--certificate", file}).status == 2);
  CHECK(
      run_proviso({"check", file, "--certificate", out, "--output", folder.path("./out")}).status ==
      2);
  CHECK(run_proviso({"check", file, "--certificate", "-"}).status == 2);
  CHECK(run_proviso({"check", file, file, "--certificate", out}).status == 2);
  CHECK(read_file(file) == "condition c: 1 > 0");
  CHECK(run_checker("-", run_proviso({"check", file, "--certificate", "-", "--output", out}).out)
            .status == 0);
}

TEST_CASE("the checker explains itself, and refuses what it cannot read") {
  CHECK(has_text(run_checker("--help").out, "Exit status"));
  CHECK(run_checker("--version").out.starts_with("proviso-verify "));
  const TemporaryFolder folder;
  for (const std::string& argument :
       {folder.path("absent"), folder.path(), std::string("/dev/zero"), std::string("--fast"),
        source_path("conditions/general.cond")}) {
    const RunResult result = run_checker(argument);
    CAPTURE(argument);
    CHECK(result.status == 2);
    CHECK(result.out.empty());
    CHECK(has_text(result.err, "error: "));
  }
}

TEST_CASE("the checker loads none of the prover's libraries") {
  const std::string program = read_file(build_path("proviso-verify"));
  for (const char* name : {"__gmp", "mpfr_", "mpfi_", "fmpz", "fmpq"}) {
    CHECK_FALSE(has_text(program, name));
  }
}

}  // namespace
}  // namespace proviso::testing
