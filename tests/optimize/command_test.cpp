#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "number/rational.hpp"
#include "optimize/runs.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

const std::string three_free = " --maximize 1/2-gamma --vary alpha,lambda,gamma";
const std::string one_formula =
    "--for-all --alpha a/m^2 --gamma 1/2-1/(c*m^2) --vary a,c,lambda --minimize c --brief";

Rational end_of(const Json& row, const std::string& end) {
  return Rational::parse(row.at("optimum").at(end).text()).value();
}

/// Checks the best c of each row, where 1/2 - gamma = 1/(c m^2), against a value good to `error`.
void check_constants(const Json& report, const std::vector<Rational>& expected,
                     const Rational& error) {
  const std::vector<Json>& rows = report.at("rows").items();
  REQUIRE(rows.size() == expected.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Rational m = Rational::parse(rows[i].at("at").at("m").text()).value();
    CAPTURE(m);
    CHECK(1 / (end_of(rows[i], "upper") * m * m) <= expected[i] + error);
    CHECK(1 / (end_of(rows[i], "lower") * m * m) >= expected[i] - error);
    CHECK(end_of(rows[i], "upper") <= end_of(rows[i], "lower") * Rational(1'000'001, 1'000'000));
  }
}

TEST_CASE("the best ratio on three machines") {
  const Json report = optimized("m3", "--minimize gamma --vary alpha --vary gamma --digits 12", 0);
  check_encloses(report.at("optimum"), "(5 + sqrt(177))/38", 12);
  CHECK(words_in(report.at("binding")) == "2m3 12");
  CHECK(report.at("point").at("gamma").text().size() <= 15);
  check_encloses(optimized("m3", "--minimize ratio --vary α,γ --digits 40", 0).at("optimum"),
                 "(43 + sqrt(177))/38", 40);
}

// The expected constants come from a floating-point search that shares no code with Proviso.
TEST_CASE("the best constant for each m") {
  check_constants(optimized("general", "--m 4,5,10,100 --brief" + three_free, 0),
                  {13'667'703, 12'246'261, 7'435'229, 2'938'483}, 1);
  check_constants(optimized("sharp", "--m 4,5,10,100 --brief" + three_free, 0),
                  {{2238, 10}, {2254, 10}, {1629, 10}, {918, 10}}, {1, 20});
}

TEST_CASE("one formula for all m") {
  const Json general = optimized("general", one_formula, 0);
  CHECK(end_of(general, "lower") <= 13'667'703);
  CHECK(end_of(general, "upper") >= 13'667'702);
  CHECK(words_in(general.at("binding")) == "5 6");

  const Json sharp = optimized("sharp", one_formula + " --digits 3", 0);
  CHECK(end_of(sharp, "lower") >= 285);
  CHECK(end_of(sharp, "upper") <= 287);
}

TEST_CASE("the shipped constants are proved for all m") {
  CHECK(run_proviso({"check", "improved", "sharp"}).status == 0);
  const RunResult bolder = run_proviso(
      {"check", "sharp", "--gamma", "1/2 - 1/(280m^2)", "--only", "6'", "--format", "json"});
  CHECK(bolder.json().at("conditions").items().at(0).at("witness").at("m").text() == "8");
}

TEST_CASE("rows are independent of each other and of the threads") {
  const std::string flags = "--m 2,3 --brief" + three_free + " --threads ";
  const Json report = optimized("general", flags + "1", 1);
  CHECK(report.at("rows").items().at(0).at("verdict").text() == "infeasible");
  CHECK(report.at("rows").items().at(1).at("verdict").text() == "optimal");
  CHECK(optimized("general", flags + "2", 1).dump() == report.dump());

  const std::string skipping = small_system("integer n in 1..4; assume n != 3; x >= n");
  CHECK(optimized("-", "--minimize x --vary x", 0, skipping).at("rows").items().size() == 3);
}

TEST_CASE("the check command works for new names, and where a section is empty") {
  const Json negative =
      optimized("-", "--minimize a --x 2a^2-a*3-a --vary a", 0, small_system("x <= 1"));
  check_encloses(negative.at("optimum"), "1 - sqrt(3/2)");

  const std::string sections =
      "integer n in 1..2; param x; condition 1: x >= 1\n"
      "section \"Large n\"; assume n > 1; condition 2: x >= n + 3; end";
  const Json report = optimized("-", "--minimize x --vary x", 0, sections);
  check_encloses(report.at("rows").items().at(0).at("optimum"), "1");
  check_encloses(report.at("rows").items().at(1).at("optimum"), "5");
}

TEST_CASE("without enough time the enclosure is wide, and still true") {
  // The minimum is -8, where all eight names are sqrt(39 pi/112), among very many local ones.
  std::string objective = "0";
  for (const std::string name : {"a", "b", "c", "d", "f", "g", "h", "i"}) {
    objective += "+sin(7" + name + "*(a+b+c+d+f+g+h+i))";
  }
  const Json report = optimized(
      "-", "--timeout 1e-9 --digits 30 --vary a,b,c,d,f,g,h,i=[1,9] --minimize " + objective, 3,
      small_system("1 > 0"));
  CHECK(report.at("limit").text() == "time");
  const auto lower = Rational::parse(report.at("optimum").at("lower").text());
  CHECK(lower <= std::optional(Rational(-8)));
}

TEST_CASE("every format says what the optimum leaves out") {
  const std::string format = GENERATE("text", "latex", "markdown", "csv", "json");
  const RunResult run =
      run_proviso({"optimize", "-", "--minimize", "gamma + k", "--vary", "gamma", "--vary",
                   "k=0..1", "--set", "x=0..1", "--for-all", "--brief", "--format", format},
                  {.input = "include \"m3\" except 2m3, 12\nreal x, k in [0, 1]\n"
                            "condition c: x(1 - x) <= gamma/100\n"});
  CAPTURE(format, run.out, run.err);
  REQUIRE(run.status == 0);
  if (format == "json") {
    CHECK(words_in(run.json().at("dropped")) == "2m3 12");
    CHECK(words_in(run.json().at("integers_only")) == "x k");
    return;
  }
  for (const char* part : {": 2m3, 12.", "the real x that are not", "the real k that are not"}) {
    CHECK(run.out.find(part) != std::string::npos);
  }
}

TEST_CASE("the text and the tables show the same point") {
  const auto output = [](const std::string& format) {
    return run_proviso({"optimize", "-", "--minimize", "x", "--vary", "x", "--format", format},
                       {.input = small_system("integer n in 2..3; n x >= 1; x > -1")})
        .out;
  };
  CHECK(output("csv").find("3,0.33333333,0.33333334,1/3,1") != std::string::npos);
  CHECK(output("text").find("proviso check - --set n=3 --set x=1/3\n") != std::string::npos);
  CHECK(output("text").find("Implied by the others in every row: 2.") != std::string::npos);
  CHECK(output("latex").find("\\toprule") != std::string::npos);
  CHECK(output("markdown").starts_with("|"));
}

TEST_CASE("a request that makes no sense is refused with its cause") {
  const auto [flags, cause] = GENERATE(table<std::string, std::string>({
      {"m3 --vary gamma", "exactly one of"},
      {"m3 --minimize gamma --maximize gamma --vary gamma", "exactly one of"},
      {"m3 --minimize gamma", "nothing is varied"},
      {"m3 --minimize gamma --vary gama", "did you mean 'gamma'"},
      {"m3 --minimize gamma --vary gamma --vary γ", "varied twice"},
      {"m3 --minimize gamma --vary gamma --gamma 1", "both set and varied"},
      {"m3 --minimize gamma --vary ratio", "is a result"},
      {"m3 --minimize gamma --vary gamma=[1,0]", "is empty"},
      {"m3 --minimize gamma --vary gamma=0.4", "one value"},
      {"m3 --minimize gamma --vary gamma=0..0.5", "ranges over integers"},
      {"m3 --minimize gamma --vary gamma=0,1", "two values or the ends"},
      {"m3 --minimize gamma --vary 2x", "not a name"},
      {"m3 --minimize gamma --vary gamma --digits 0", "--digits"},
      {"m3 --minimize gamma --vary gamma=[alpha+1,2] --vary alpha=[5,6]", "leave no point"},
      {"general --minimize gamma --vary gamma", "--for-all"},
      {"general --minimize gamma --vary gamma --m 4..10^6", "limit of 10000"},
      {"general --minimize gamma --vary lambda --for-all", "depends on 'm'"},
  }));
  const RunResult run = run_proviso(split_at("optimize " + flags, ' '));
  CAPTURE(flags, run.err);
  CHECK(run.status == 2);
  CHECK(run.err.find(cause) != std::string::npos);
}

}  // namespace
}  // namespace proviso::testing
