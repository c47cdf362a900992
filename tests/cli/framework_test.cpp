#include <filesystem>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "report/escape.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"

namespace proviso {
namespace {

using testing::run_proviso;

/// Runs a line of bash in which $0 is the program.
testing::RunResult run_in_shell(const std::string& line, const testing::RunOptions& options = {}) {
  return testing::run_process({"bash", "-c", line, testing::build_path("proviso")}, options);
}

TEST_CASE("eval prints exact values, proved digits, or why there are none") {
  CHECK(run_proviso({"eval", "(4^(25/6))^0.24"}).out == "4\n");
  CHECK(run_proviso({"eval", "--x", "3", "-x^2"}).out == "-9\n");
  CHECK(run_proviso({"eval", "a + b", "--set", "a=2b", "--b=-1/3"}).out == "-1\n");
  CHECK(run_proviso({"eval", "1/3", "--digits", "3"}).out == "1/3 ≈ 0.333\n");
  CHECK(run_proviso({"eval", "pi", "--digits", "40"}).out ==
        "≈3.141592653589793238462643383279502884197\n");
  CHECK(run_proviso({"eval", "(5 + sqrt(177))/38", "--digits", "10"}).out == "≈0.4816877551\n");
  CHECK(run_proviso({"eval", "alpha", "--system", "general", "--m", "5"}).out == "0.01\n");

  const Json third = run_proviso({"eval", "1/3", "--format", "json"}).json();
  CHECK(third.at("schema").text() == "1");
  CHECK(third.at("value").at("lower").text() == "0.33333333333333333333");
  CHECK(third.at("value").at("upper").text() == "0.33333333333333333334");
  CHECK(third.at("value").at("exact").text() == "1/3");

  const auto undefined = run_proviso({"eval", "1 + (m-5)/(m-5)", "--m", "5"});
  CHECK(undefined.status == 1);
  CHECK(undefined.out == "undefined: (m - 5)/(m - 5) has no value\n");
}

TEST_CASE("bad usage exits 2 with its cause, and prints nothing else") {
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{}, "Usage:"},
      {{"evl"}, "did you mean 'eval'?"},
      {{"eval"}, "EXPR is missing"},
      {{"eval", "1", "+", "2"}, "needs quotes"},
      {{"eval", "1", "--digits"}, "--digits needs a value"},
      {{"eval", "1", "--digits", "0"}, "integer from 1"},
      {{"eval", "1", "--digits", "3", "--digits", "4"}, "more than once"},
      {{"eval", "1", "--format", "xml"}, "text, json"},
      {{"eval", "1", "--timeout", "-1"}, "positive"},
      {{"eval", "1", "--set", "x"}, "NAME=VALUE"},
      {{"eval", "1", "--hlep"}, "did you mean '--help'?"},
      {{"eval", "x", "--x", "1..3"}, "one value"},
      {{"eval", "9^9^9^9"}, "too large"},
      {{"eval", "1", "--system", "m3", "--fromat", "json"}, "did you mean '--format'?"}};
  for (const auto& entry : cases) {
    const auto run = run_proviso(entry.first);
    CAPTURE(entry.first, run.err);
    CHECK(run.status == 2);
    CHECK(run.out.empty());
    CHECK(run.err.find(entry.second) != std::string::npos);
  }
}

TEST_CASE("help and version go to standard output") {
  CHECK(run_proviso({"--help"}).out.find("\n  eval ") != std::string::npos);
  CHECK(run_proviso({"eval", "--help"}).out.find("Examples:\n  proviso eval") != std::string::npos);
  CHECK(run_proviso({"help", "eval"}).out == run_proviso({"eval", "1", "-h"}).out);
  CHECK_THAT(
      run_proviso({"--version"}).out,
      Catch::Matchers::Matches(R"(proviso \d[\d.]+\n.*GMP \d.*MPFR \d.*FLINT \d.*\nGLPK \d.*\n)"));
}

TEST_CASE("output that cannot be written is an error, and an error keeps the old file") {
  const testing::TemporaryFolder folder;
  const std::string path = folder.write("out", "old");
  CHECK(run_proviso({"eval", "1 +", "--output", path}).status == 2);
  CHECK(
      run_in_shell("ulimit -f 1; $0 eval pi --digits 5000 --output out", {.folder = folder.path()})
          .status == 2);
  CHECK(testing::read_file(path) == "old");
  CHECK(run_proviso({"eval", "1 + 1", "--output", path}).out.empty());
  CHECK(testing::read_file(path) == "2\n");

  CHECK(run_in_shell("echo a; $0 eval 1 --output /dev/stdout; echo b").out == "a\n1\nb\n");
  CHECK(run_in_shell("$0 eval 1 >/dev/full").status == 2);
  CHECK(run_in_shell("exec 3> >(true); wait $!; $0 eval 1 >&3").status == 2);
}

TEST_CASE("a timeout ends a wait for input") {
  const testing::TemporaryFolder folder;
  const auto run = run_in_shell("mkfifo pipe; $0 eval 1 --system pipe --timeout 0.01",
                                {.folder = folder.path()});
  CHECK(run.status == 3);
  CHECK(run.err == "proviso: --timeout passed while reading 'pipe'\n");
}

TEST_CASE("shipped systems are found from a moved installation") {
  namespace fs = std::filesystem;
  const testing::TemporaryFolder tree;
  tree.write("share/proviso/conditions/moved.cond", "param a = 42\ncondition 1: a > 0");
  fs::create_directory(tree.path("bin"));
  fs::copy_file(testing::build_path("proviso"), tree.path("bin/proviso"));
  fs::create_symlink("bin/proviso", tree.path("link"));
  CHECK(testing::run_process({tree.path("link"), "eval", "a", "--system", "moved"}, {.folder = "/"})
            .out == "42\n");
}

TEST_CASE("numbers for people claim no more than is known") {
  using report::number_text;
  CHECK(number_text(Rational(67, 64)) == "1.046875");
  CHECK(number_text(Rational(63, 67)) == "63/67");
  CHECK(number_text(Rational(1208588, 795245)) == "≈1.519768");
  CHECK(number_text(Interval::pi(64)) == "≈3.141593");
  CHECK(number_text(Interval(Rational(1, 3), Rational(2, 3), 64), {}, 3) == "[0.333, 0.667]");
  CHECK(number_text(Interval::whole()) == "[-inf, inf]");
  CHECK(report::equation_text("x", "≈1.5") == "x ≈ 1.5");
}

TEST_CASE("users' text stays text") {
  const std::string nasty = "a 'b' \"c\" $(d) `e` \\ <f> & \x1b[2J";
  CHECK(run_in_shell("printf %s " + report::shell_quoted(nasty)).out == nasty);
  CHECK(report::xml_escaped("<a b=\"'\">&\x01") == "&lt;a b=&quot;&#39;&quot;&gt;&amp;\uFFFD");
  report::Table table = report::Table::headed({"αβ", "x"});
  table.add_row({"\x1b[m", {"y", report::Tone::good}});
  CHECK(table_text(table, false) == "αβ   x\n\uFFFD[m  y\n");
  CHECK(table_text(table, true).ends_with("\x1b[32my\x1b[0m\n"));
  CHECK(report::wrapped("aa bb cc dd", 1, 6) == "aa bb\n cc dd\n");
}

}  // namespace
}  // namespace proviso
