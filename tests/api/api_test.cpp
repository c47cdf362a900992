#include "api/proviso.hpp"
#include "helpers/catch.hpp"
#include "helpers/process.hpp"

namespace proviso::api {
namespace {

TEST_CASE("the library gives each condition's verdict, witness and margin") {
  const Report report = check_text(
      "integer n in 1..inf\nparam c = 1\n"
      "condition a \"Squares grow\": n^2 + 1/3 >= n\ncondition b: n < c\ncondition c: 1/(n-3) < 2",
      {.settings = {{"c", "10^20"}}});
  CHECK(report.verdict == Verdict::fails);
  REQUIRE(report.conditions.size() == 3);
  CHECK(report.conditions[0].verdict == Verdict::holds);
  CHECK(report.conditions[0].description == "Squares grow");
  CHECK(report.conditions[0].margin.value().exact == "1/3");
  CHECK(report.conditions[1].verdict == Verdict::fails);
  CHECK(report.conditions[1].witness.at("n") == "100000000000000000000");
  CHECK(report.conditions[2].verdict == Verdict::undefined);
  CHECK(report.conditions[2].witness.at("n") == "3");
}

TEST_CASE("the library's reports are the command's") {
  const Report report = check_file("m3", {.settings = {{"γ", "0.4816"}}, .only = {"2m3", "9"}});
  const std::vector<std::string> words{"check", "m3", "--gamma", "0.4816", "--only", "2m3,9"};
  CHECK(report.text == testing::run_proviso(words).out);
  CHECK(Json::parse(report.json).at("verdict").text() == "fails");
}

TEST_CASE("the library evaluates with outward rounding") {
  const Enclosure pi = evaluate("pi", 6).value();
  CHECK(pi.lower == "3.14159");
  CHECK(pi.upper == "3.1416");
  CHECK_FALSE(pi.exact);
  CHECK(evaluate("(4^(25/6))^0.24").value().exact == "4");
  CHECK_FALSE(evaluate("1/(2 - 2)"));
}

TEST_CASE("the library throws its own error, with the place") {
  CHECK_THROWS_AS(check_file("no such system"), Error);
  CHECK_THROWS_AS(check_file("m3", {.effort = 0}), Error);
  CHECK_THROWS_AS(evaluate("1", 0), Error);
  CHECK_THROWS_WITH(check_text("\ncondition 1: x > 0"), Catch::Matchers::StartsWith("<text>:2:14"));
}

}  // namespace
}  // namespace proviso::api
