// A report says what was checked and what was found, and nothing else.

#include <algorithm>
#include <array>
#include <cmath>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using testing::has_text;

/// Runs `command` on a system whose statements are separated by semicolons.
testing::RunResult run_on(const std::string& command, const std::string& system,
                          std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(), {command, "-"});
  return testing::run_proviso(flags, {.input = joined(split_at(system, ';'), "\n")});
}

Json report_on(const std::string& system, std::vector<std::string> flags = {}) {
  flags.insert(flags.end(), {"--format", "json"});
  return run_on("check", system, flags).json();
}

double double_of(const Json& decimal) { return std::stod(decimal.text()); }

TEST_CASE("checking the integers of a real range says so, and certifies nothing") {
  const std::string system = "real x in [0,1]; condition 1: x(1-x) <= 0; result r = 2";
  for (const char* range : {"0..1", "{0,1}"}) {
    CAPTURE(range);
    const Json report = report_on(system, {"--x", range});
    CHECK(report.at("results").items().empty());
    CHECK(has_text(report.at("withheld").text(), "only integers"));
    CHECK(report.at("integers_only").items().at(0).text() == "x");
    for (const char* format : {"text", "junit", "github"}) {
      CHECK(has_text(run_on("check", system, {"--x", range, "--format", format}).out,
                     "only integers were checked"));
    }
    CHECK(has_text(run_on("table", system, {"--x", range}).out, "only integers were checked"));
    CHECK(!has_text(run_on("table", system, {"--x", range, "--format", "macros"}).out,
                    "Value:\\detokenize{r}"));
  }
  CHECK(report_on(system, {"--x", "1"}).at("results").items().size() == 1);
  CHECK(report_on("param c = 1; condition 1: c > 0; result r = c", {"--c", "1..3"})
            .at("results")
            .items()
            .size() == 1);
}

TEST_CASE("a result is withheld unless all that is assumed has a point") {
  const auto withheld = [](const std::string& assumed) {
    const Json report = report_on(assumed + "; condition 1: 2 > 1; result r = 2");
    CHECK(report.at("verdict").text() == "holds");
    return report.at("results").items().empty() ? report.at("withheld").text() : "";
  };
  // Fermat's last theorem: there is no point, and no method here shows it.
  CHECK(has_text(withheld("integer a, b, c in 1..inf; assume a^7 + b^7 = c^7"),
                 "could not be shown to have a point"));
  CHECK(has_text(withheld("real y in [1, 2]; assume log(-y) > 0"), "has no value"));
  CHECK(has_text(withheld("integer m in 1..3; integer k in 5..m"), "the range of k"));
  CHECK(withheld("real y in [1, 2]; assume y^2 > 2").empty());

  // Each assumption of the last section is one that a condition uses elsewhere.
  CHECK(run_on("check",
               "integer m in 1..9; section \"a\"; assume m >= 4; condition 1: m > 3; end;"
               "section \"b\"; assume m <= 2; condition 2: m < 3; end;"
               "section \"c\"; assume m >= 4; assume m <= 2; end")
            .status == 2);
}

TEST_CASE("every output names what 'except' left out") {
  const std::string system = "include \"m3\" except 2m3, 12; param gamma = 0.4816";
  for (const char* format : {"text", "junit", "github"}) {
    CHECK(has_text(run_on("check", system, {"--format", format}).out, ": 2m3, 12."));
  }
  for (const char* format : {"latex", "markdown", "csv", "align", "macros"}) {
    CAPTURE(format);
    CHECK(has_text(run_on("table", system, {"--format", format}).out, ": 2m3, 12."));
  }
  CHECK(has_text(run_on("report", system, {"--simulate", "no"}).out, ": 2m3, 12."));

  const testing::TemporaryFolder folder;
  const std::string path = folder.path("c.json");
  const auto verified = [&] {
    return testing::run_process({testing::build_path("proviso-verify"), path}).out;
  };
  REQUIRE(run_on("check", system, {"--certificate", path}).status == 0);
  CHECK(has_text(verified(), "Left out by 'except': 2m3, 12."));
  CHECK(run_on("check", system, {"--matches", path}).status == 0);

  std::string silent = testing::read_file(path);
  folder.write("c.json", silent.erase(silent.find(", 12."), 4));
  CHECK(has_text(run_on("check", system, {"--matches", path}).out, "does not say"));

  REQUIRE(run_on("check", "condition a: 2 > 1; condition b: 1 > 2",
                 {"--only", "a", "--certificate", path})
              .status == 0);
  CHECK(has_text(verified(), "Left out by --only: b."));
}

TEST_CASE("a margin on a small finite range is sharp") {
  const std::string ranges = GENERATE("integer a, b in 0..3", "integer a, b in 0..inf",
                                      "integer a in 0..3; integer b in 0..(3 - a)");
  const std::string system =
      ranges + "; assume a + b = 3; condition 1: 2^(-a/3-b/2) + 2^(-a-b/2) <= 1";
  CAPTURE(ranges);
  const Json margin = report_on(system).at("conditions").items().at(0).at("margin");
  CHECK(double_of(margin.at("lower")) == Approx(1 - std::sqrt(0.5)));
  CHECK(double_of(margin.at("upper")) == Approx(1 - std::sqrt(0.5)));
  CHECK(margin.at("at").at("b").text() == "3");
}

TEST_CASE("a margin is at most its upper end at the place that it gives") {
  for (const char* chain : {"-35 < log2(2x) <= 30", "30 >= log2(2x) > -35"}) {
    const Json report = report_on(std::string("real x in (0,inf); condition 1: ") + chain);
    const Json& margin = report.at("conditions").items().at(0).at("margin");
    const Json logarithm =
        testing::run_proviso(
            {"eval", "log2(2*" + margin.at("at").at("x").text() + ")", "--format", "json"})
            .json();
    const double middle = double_of(logarithm.at("value").at("lower"));
    CHECK(std::min(middle + 35, 30 - middle) == Approx(double_of(margin.at("upper"))));
  }
}

TEST_CASE("a witness line shows the failure") {
  const std::array<const char*, 2> lines[] = {
      {"floor(log2(2^5000-1)) = 5000", " 4999 = 5000 is false\n"},
      {"1 + 10^-100 <= 1", " is false (left - right = 1e-100)\n"},
      {"pi + exp(-300) <= pi", " is false (left - right ≈ 5.1482e-131)\n"},
      {"sqrt(2) + sqrt(8) > sqrt(18)", " is false (the sides are equal)\n"},
      {"1 + 10^-12 <= 1", " 1.000000000001 <= 1 is false\n"},
      {"4 > 4", " 4 > 4 is false\n"}};
  for (const auto& line : lines) {
    const std::string text = run_on("check", std::string("condition 1: ") + line[0]).out;
    CAPTURE(text);
    CHECK(has_text(text, line[1]));
  }
}

TEST_CASE("a deeply nested result is certified without being expanded") {
  std::string nested = "x";
  for (int depth = 0; depth < 40; ++depth) {
    nested.insert(0, "f(").append(")");
  }
  const std::string head =
      "real x in [0, 1]; let f(t) = t(1 - t); condition 1: x >= 0; result r = ";
  CHECK(has_text(run_on("check", head + nested).out, "Certified: r"));
  CHECK(has_text(run_on("check", head + "sqrt(" + nested + ")").out, "Certified: r"));
  CHECK(has_text(run_on("check", head + "1/" + nested).out, "r has no value"));
}

TEST_CASE("the tightest condition is what limits the result, or there is none") {
  const auto tightest = [](const std::string& system, const std::vector<std::string>& flags = {}) {
    const Json report = report_on(system, flags);
    return report.find("tightest") == nullptr ? "" : report.at("tightest").text();
  };
  CHECK(tightest("include \"general\"") == "6");
  CHECK(tightest("include \"general\"", {"--lambda", "100"}).empty());
  CHECK(tightest("include \"general\"", {"--gamma", "0.1"}).empty());
  CHECK(tightest("param c = 2; param d = 1; let e2 = 2c; result r = c; condition far: e2 > 1;"
                 "condition near: c^2 > 3; condition aside: 2d > 1.9") == "near");
  CHECK(tightest("param c = 2; param d = 1; result r = c; condition tied: c^2 > 3d;"
                 "condition through: 2d > 1.9") == "through");
}

TEST_CASE("methods can be counted and switched off") {
  const std::string system = "integer m in 4..inf; condition 1: m^3 > 3m^2 + m";
  const std::string method = report_on(system).at("conditions").items().at(0).at("method").text();
  const std::string first = split_at(method, ',').front();
  const testing::RunResult counted = run_on("check", system, {"--statistics"});
  CHECK(counted.out == run_on("check", system).out);
  CHECK(has_text(counted.err, "\n" + first + " "));

  const testing::RunResult without = run_on("check", system, {"--statistics", "--without", first});
  CHECK(!has_text(without.out + without.err, first + " "));
  CHECK(has_text(run_on("check", system, {"--without", "boxs"}).err, "boxes"));
}

}  // namespace
}  // namespace proviso
