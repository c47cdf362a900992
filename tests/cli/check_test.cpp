#include <algorithm>
#include <filesystem>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "language/load.hpp"
#include "number/rational.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using testing::has_text;
using testing::run_proviso;

Json checked(std::vector<std::string> arguments, int status, const std::string& input = {}) {
  arguments.insert(arguments.begin(), {"check", "--format", "json"});
  const testing::RunResult run = run_proviso(arguments, {.input = input});
  CAPTURE(arguments, run.err);
  CHECK(run.status == status);
  return run.json();
}

std::string ids_not_holding(const Json& report) {
  std::vector<std::string> ids;
  for (const Json& condition : report.at("conditions").items()) {
    if (condition.at("verdict").text() != "holds") {
      ids.push_back(condition.at("id").text());
    }
  }
  return joined(ids, " ");
}

Json condition_of(const Json& report, const std::string& id) {
  for (const Json& condition : report.at("conditions").items()) {
    if (condition.at("id").text() == id) {
      return condition;
    }
  }
  throw std::out_of_range("no condition " + id);
}

/// Whether all of an enclosure is within two parts in ten million of `expected`.
bool encloses_about(const Json& enclosure, const std::string& expected) {
  const auto number = [](const std::string& text) { return Rational::parse(text).value_or(0); };
  const auto is_close = [&](const char* end) {
    return abs(number(enclosure.at(end).text()) - number(expected)) * 5'000'000 <=
           abs(number(expected));
  };
  return is_close("lower") && is_close("upper");
}

TEST_CASE("every shipped system holds") {
  std::vector<std::string> names = shipped_systems(testing::source_path("conditions"));
  std::erase_if(names, [](const std::string& name) { return name.starts_with("facts/"); });
  REQUIRE(names.size() >= 10);
  for (const std::string& name : names) {
    CAPTURE(name);
    const Json report = checked({name}, 0);
    CHECK(ids_not_holding(report).empty());
    CHECK(!report.at("premises").items().empty());
  }
}

TEST_CASE("other parameters fail exactly the conditions that they should") {
  const std::string method = GENERATE("auto", "pointwise");
  const auto general = [&](const std::string& name, const std::string& value) {
    return checked({"--m", "4..100", "general", name, value, "--method", method}, 1);
  };
  const Json bold = general("--gamma", "1/2 - 1/(4^19*m^2)");
  CHECK(bold.at("verdict").text() == "fails");
  CHECK(ids_not_holding(bold) == "6");
  CHECK(condition_of(bold, "6").at("witness").at("m").text() == "4");
  CHECK(condition_of(bold, "6").at("smallest").text() == "true");
  CHECK(bold.at("results").items().empty());
  CHECK(ids_not_holding(general("--lambda", "1")) == "5");
  CHECK(ids_not_holding(general("--lambda", "1000")) == "6");
  CHECK(ids_not_holding(general("--m", "2")) == "13");
  CHECK(ids_not_holding(checked({"m3", "--gamma", "0.4816", "--method", method}, 1)) == "2m3 12");
}

TEST_CASE("margins at single values of m are the ones worked out by hand") {
  const std::array<const char*, 3> margins[] = {
      {"4", "6", "4.709063e-14"},     {"5", "6", "3.0138003e-14"}, {"100", "6", "7.5345008e-17"},
      {"10^6", "6", "7.5345008e-25"}, {"4", "3", "0.082666667"},   {"4", "8", "0.059223881"}};
  for (const char* system : {"general", "as-printed"}) {
    for (const auto& entry : margins) {
      CAPTURE(system, entry[0], entry[1]);
      const Json report = checked({system, "--m", entry[0]}, 0);
      CHECK(encloses_about(condition_of(report, entry[1]).at("margin"), entry[2]));
      CHECK(report.at("tightest").text() == "6");
    }
  }
}

TEST_CASE("no condition is called tightest while one is unknown") {
  const std::string easy = "condition 1: 2 > 1\ncondition 2: 3 > 1\n";
  const std::string fermat = "integer a, b, c in 1..inf\ncondition 3: a^7 + b^7 != c^7\n";
  CHECK(has_text(run_proviso({"check", "-"}, {.input = easy}).out, "Tightest: 1"));
  const testing::RunResult run = run_proviso({"check", "-"}, {.input = easy + fermat});
  CHECK(run.status == 3);
  CHECK(!has_text(run.out, "Tightest"));
}

TEST_CASE("the report for all m fits a screen, and shows how the tightest margin decays") {
  const Json report = checked({"general"}, 0);
  const Json margin = condition_of(report, "6").at("margin");
  CHECK(report.at("tightest").text() == "6");
  CHECK(encloses_about(margin.at("at_lower_end"), "4.709063e-14"));
  CHECK(encloses_about(margin.at("decay").at("coefficient"), "7.5345008e-13"));
  CHECK(margin.at("attained").text() == "false");

  const std::string text = run_proviso({"check", "general"}).out;
  CHECK(std::count(text.begin(), text.end(), '\n') <= 28);
  CHECK(has_text(text, "≈4.709063e-14 at m = 4, tending to 0 like 7.535e-13/m^2"));
  CHECK(has_text(text, "Certified: ratio = 1 + gamma"));
  CHECK(!has_text(text, "\x1b"));
  CHECK(text ==
        run_proviso({"check", "general", "--threads", "1"}, {.environment = {"LC_ALL=de_DE.UTF-8"}})
            .out);

  const std::string brief = run_proviso({"check", "general", "--m", "2..inf", "--brief"}).out;
  CHECK(has_text(brief, "\n13  fails"));
  CHECK(has_text(brief, "holds for m ≥ 3"));
  CHECK(!has_text(brief, "\n12 "));
}

TEST_CASE("the best parameters for three machines make two conditions exactly tight") {
  const Json report =
      checked({"m3", "--alpha", "(15 - sqrt(177))/24", "--gamma", "(5 + sqrt(177))/38"}, 0);
  CHECK(condition_of(report, "2m3").at("margin").at("exact").text() == "0");
  CHECK(condition_of(report, "12").at("margin").at("exact").text() == "0");
  CHECK(encloses_about(report.at("results").items().at(0).at("value"), "1.4816877551"));
}

TEST_CASE("a result is certified only for what its system vouches for") {
  const auto withheld = [](const std::vector<std::string>& arguments,
                           const std::string& input = {}) {
    const Json report = checked(arguments, 0, input);
    CHECK(report.at("results").items().empty() == (report.find("withheld") != nullptr));
    return report.find("withheld") == nullptr ? "" : report.at("withheld").text();
  };
  CHECK(checked({"m3"}, 0).at("results").items().at(0).at("value").at("exact").text() ==
        "14817/10000");
  CHECK(withheld({"general", "--m", "4,5,10"}).empty());
  CHECK(withheld({"general", "--m", "3..9"}) == "m leaves its declared range, 4..inf");
  CHECK(has_text(withheld({"general", "--m", "[4,5]"}), "m leaves"));
  CHECK(has_text(withheld({"general", "--only", "1,6"}), "--only"));

  const std::string text =
      "integer k in 1,3\nreal x in (0, 1]\nlet y = x\ncondition 1: k + y > 0\nresult r = k";
  CHECK(withheld({"-", "--k", "3", "--x", "1/2"}, text).empty());
  CHECK(has_text(withheld({"-", "--k", "1..3"}, text), "k leaves"));
  CHECK(has_text(withheld({"-", "--x", "[0,1]"}, text), "x leaves"));
  CHECK(has_text(withheld({"-", "--y", "5"}, text), "definition of y"));
  CHECK(run_proviso({"check", "-", "--r", "0"}, {.input = text}).status == 2);
  CHECK(has_text(withheld({"-"}, text + "/(k - 3)"), "r has no value"));
}

TEST_CASE("without margins the verdicts and the witness are the same") {
  const Json report = checked({"general", "--m", "2..inf", "--no-margins"}, 1);
  for (const Json& condition : report.at("conditions").items()) {
    const bool is_13 = condition.at("id").text() == "13";
    CHECK(condition.at("verdict").text() == (is_13 ? "fails" : "holds"));
    CHECK((!is_13 || condition.at("witness").at("m").text() == "2"));
    CHECK(condition.find("margin") == nullptr);
  }
}

TEST_CASE("a missing value is reported with its point and its text") {
  const std::string text = "integer m in 1..9\nlet y = (m-5)/(m-5)\ncondition a: 2y > 0";
  const Json condition = condition_of(checked({"-"}, 1, text), "a");
  CHECK(condition.at("verdict").text() == "undefined");
  CHECK(condition.at("witness").at("m").text() == "5");
  CHECK(condition.at("subexpression").text() == "(m - 5)/(m - 5)");
  CHECK(has_text(run_proviso({"check", "-"}, {.input = text}).out, "<stdin>:2:9"));
}

TEST_CASE("a witness reads back, and fails again") {
  const std::string text = "real x in [0, 2]\ninteger k in 1..3\ncondition 1: (x - k/3)^2 > 1/1000";
  const Json witness = condition_of(checked({"-"}, 1, text), "1").at("witness");
  checked({"-", "--x", witness.at("x").text(), "--k", witness.at("k").text()}, 1, text);
}

TEST_CASE("nothing holds vacuously") {
  for (const char* text : {"integer m in 1..9\nassume m > 9\ncondition 1: m < 0",
                           "param a = 1\nassume a > 2\ncondition 1: a < 0",
                           "integer m in 1..3\ninteger k in 5..m\ncondition 1: k < 0",
                           "real x in [0, 1]\nassume x > 2\ncondition 1: 1 > 0"}) {
    const testing::RunResult run = run_proviso({"check", "-"}, {.input = text});
    CAPTURE(text, run.out, run.err);
    CHECK(run.status == 2);
    CHECK(has_text(run.err, "is empty"));
  }
  CHECK(run_proviso({"check", "general", "--only", "66"}).status == 2);
  CHECK(run_proviso({"check", "general", "--only", ""}).status == 2);
  CHECK(run_proviso({"check", "general", "--method", "pointwise"}).status == 2);
}

TEST_CASE("a timeout or Ctrl-C leaves a full report of unknowns") {
  const std::vector<std::string> endless{"general", "--m", "4..10^9", "--method", "pointwise"};
  std::vector<std::string> timed = endless;
  timed.insert(timed.end(), {"--timeout", "1e-9"});
  const Json report = checked(timed, 3);
  CHECK(report.at("conditions").items().size() == 19);
  CHECK(condition_of(report, "6").at("obstacle").at("flag").text() == "--timeout");

  std::vector<std::string> words{"check"};
  words.insert(words.end(), endless.begin(), endless.end());
  const testing::RunResult interrupted =
      run_proviso(words, {.signal_when = testing::handles_interrupts});
  CHECK(interrupted.status == 3);
  CHECK(has_text(interrupted.out, "are unknown"));
}

TEST_CASE("the formats for CI point at the failing line, and keep text as text") {
  const testing::TemporaryFolder folder;
  folder.write("a,b.cond",
               "integer m in 1..9\ncondition 1 \"<b> & 5%\": m^2 != 4\ncondition 2: m > 0");
  folder.write("broken.cond", "\ncondition 1: x > 0");
  const auto run = [&](const std::string& file, const std::string& format) {
    return run_proviso({"check", "m3", file, "--format", format}, {.folder = folder.path()});
  };
  const testing::RunResult github = run("a,b.cond", "github");
  CHECK(github.status == 1);
  CHECK(has_text(github.out,
                 "\n::error file=a%2Cb.cond,line=2,col=11,title=Condition 1::Condition 1 "
                 "fails at m = 2: 4 != 4 is false%0A<b> & 5%25%0A"));
  CHECK(run("broken.cond", "github").out.starts_with("::error file=broken.cond,line=2,col=14,"));
  CHECK(run("a,b.cond", "json").json().at("files").items().size() == 2);

  const std::string junit = run("a,b.cond", "junit").out;
  const auto query = [&](const std::string& path) {
    return testing::run_process({"xmllint", "--xpath", path, "-"}, {.input = junit}).out;
  };
  CHECK(query("concat(count(//testcase), '/', /testsuites/@tests, '/', /testsuites/@failures)") ==
        "16/16/1\n");
  CHECK(query("string(//testcase[@name='1' and @line='2']/failure)").starts_with("<b> & 5%\n"));
}

}  // namespace
}  // namespace proviso
