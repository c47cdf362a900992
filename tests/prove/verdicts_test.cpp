#include <chrono>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "judged.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// The verdict, and the witness if it has an exact form: "fails m=4".
std::string outcome_of(const std::string& declarations, const std::string& text) {
  const Decision decision = judged(declarations, text);
  std::string outcome = name_of(decision.verdict);
  for (const Coordinate& coordinate : decision.witness ? decision.witness->point : Point()) {
    outcome += coordinate.exact ? " " + coordinate.name + "=" + coordinate.text() : "";
  }
  return outcome;
}

std::string runs_of(const Decision& decision) {
  std::vector<std::string> runs;
  for (const IntegerRun& run : decision.holds_on.value()) {
    runs.push_back((run.first ? run.first->to_string() : "-inf") + ".." +
                   (run.last ? run.last->to_string() : "inf"));
  }
  return joined(runs, " ");
}

// Rows are name, verdict, declarations, claim and perhaps a note. Returns how many had this note.
int check_table(const std::string& path, const std::string& note) {
  int count = 0;
  bool has_notes = false;
  for (const std::string& line : split_at(read_file(source_path(path)), '\n')) {
    std::vector<std::string> row = split_at(line, '\t');
    row.resize(5);
    has_notes = row[0] == "name" ? row[4] == "note" : has_notes;
    if (row[0].empty() || row[0] == "name" || (has_notes && row[4] != note)) {
      continue;
    }
    CAPTURE(line);
    const std::string verdict = name_of(verdict_on(row[2], row[3]));
    CHECK((verdict == row[1] || (note == "open" && verdict == "unknown")));
    ++count;
  }
  return count;
}

TEST_CASE("faults that other provers have shipped") {
  CHECK(judged("real x in (-3, 3); real y in (-1, 1)", "x^4 + y^5 >= 0").verdict == Verdict::fails);
  CHECK(judged("real x in [1, 2]", "sqrt(1/2 - x) >= 0").verdict == Verdict::undefined);
  CHECK(outcome_of("integer a in 0..3; integer b in 0..3; assume a < b", "b - a >= 1") == "holds");
  CHECK(outcome_of("integer m in 1..9", "6/(m-3) != 5") == "undefined m=3");
  CHECK(outcome_of("", "exp(2^-200) > 1 + 2^-200") == "holds");
  CHECK(judged("real x in [1.999, 2.001]", "floor(x) <= 1").verdict == Verdict::fails);
  CHECK(judged("real x in [3/4, 7/4]", "cos(2*pi*x) < 1/2").verdict == Verdict::fails);
  CHECK(outcome_of("real x in [0, 3]", "x + 1/(x^2-2) <= 3 + 1/(x^2-2)") == "undefined x=sqrt(2)");
}

TEST_CASE("simplifying hides no point without a value") {
  CHECK(outcome_of("integer m in 1..inf", "(m-5)/(m-5) > 0") == "undefined m=5");
  CHECK(outcome_of("real x in [-1, 1]", "0*log(x^2) = 0") == "undefined x=0");
  CHECK(outcome_of("real x in [-1, 1]", "sin(x)/x <= 1") == "undefined x=0");
  CHECK(outcome_of("real x in (0, 1]", "sin(x)/x <= 1") == "holds");
  CHECK(outcome_of("real x in [0, 2]", "tan(x)^2 >= 0") == "undefined x=pi/2");
  CHECK(outcome_of("real x in [0, 1]", "x^(x-1) > 0") == "undefined x=0");
  CHECK(outcome_of("real x in [0, 1]", "x^x > 0") == "holds");
  CHECK(judged("real x in [-2, -1]", "x^x != 0").verdict == Verdict::undefined);
  CHECK(outcome_of("integer k in -2..-1", "k^k != 0") == "holds");
  CHECK(outcome_of("real x in [0, 1]; assume 1/(x - 1/3) != 0", "x >= 0") == "undefined x=1/3");

  const Decision quintic = judged("real x in [1, 2]", "(x^5-x-1)/(x^5-x-1) > 0");
  CHECK(quintic.verdict == Verdict::undefined);
  CHECK(Interval(Rational::parse("1.167303978261"), Rational::parse("1.167303978262"), 64)
            .contains(quintic.witness.value().point.at(0).enclosure));
}

TEST_CASE("the smallest failing integer is found, and where the claim holds") {
  const Decision far = judged("integer m in 1..inf", "m^2 < 10^80 + 1");
  CHECK(far.witness.value().point.at(0).exact == Expr(pow(Rational(10), 40) + 1));
  CHECK(far.witness->smallest == true);
  // The root is 2^35.5 = 48592007999.04.
  CHECK(outcome_of("integer m in 4..inf", "4^-17.75*m < 1") == "fails m=48592008000");
  // 1000 ln 6 = 1791.76.
  CHECK(outcome_of("integer m in 1..inf", "log(6)/m > 1/1000") == "fails m=1792");
  CHECK(runs_of(judged("integer m in 2..inf", "m/2 - 1 - (m-1)/(4*m) >= 0")) == "3..inf");
  CHECK(runs_of(judged("integer m in 1..inf", "2^m > m^3")) == "1..1 10..inf");
  CHECK(runs_of(judged("integer m in -inf..inf", "(m-3)*(m-7)*(m+10^20) > 0")) ==
        "-99999999999999999999..2 8..inf");
  CHECK(outcome_of("integer m in 1..9", "1/(m-3) < 1") == "undefined m=3");
  CHECK(outcome_of("integer m in 1..9", "1/(m-3) > -1") == "fails m=2");
  CHECK(outcome_of("integer m in 2,5,11", "m < 4") == "fails m=5");
  CHECK(judged("integer m in -inf..0", "m > -5").witness.value().smallest == false);
}

TEST_CASE("an exact tie satisfies >= and fails >") {
  const std::string optimum = "let a = (15 - sqrt(177))/24; let g = (5 + sqrt(177))/38";
  for (const auto& [left, right] :
       {std::pair("g*(2 - a)/(1 - a)", "1"), std::pair("3*(1 - 2*g) + (12*a + 1)*g", "1"),
        std::pair("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
        std::pair("cbrt(sqrt(5) + 2) - cbrt(sqrt(5) - 2)", "1"),
        std::pair("cos(pi/5)", "(1 + sqrt(5))/4"), std::pair("log(6)", "log(2) + log(3)")}) {
    CHECK(outcome_of(optimum, std::string(left) + " >= " + right) == "holds");
    CHECK(outcome_of(optimum, std::string(left) + " > " + right) == "fails");
  }
}

TEST_CASE("a constant that cannot be told from 0 stays unknown") {
  const Decision decision = judged("", "erf(atan(1/2) + atan(1/3)) >= erf(pi/4)");
  CHECK(decision.verdict == Verdict::unknown);
  CHECK(decision.obstacle.value().limit == Obstacle::Limit::precision);
}

TEST_CASE("zeros that touch are proved, and refute a strict claim") {
  const std::array<const char*, 3> touching[] = {
      {"real a in [0, 1/10]", "(1 + 2*(1+2*a)*(1-a)^5)/(1 + (1-a)^5)", "3/2"},
      {"real x in [0, 1]", "exp(x)", "1 + x + x^2/2"},
      {"real x in [0, 1]", "x^2 - 2*x/3", "-1/9"},
      {"real x in (-inf, inf)", "exp(x)", "1 + x"},
      {"real x in [0, 1]; real y in [0, 2]", "exp(x*y)", "1 + x*y"},
      {"real x in [0, 2]", "x^4 + 4", "4*x^2"},
      {"real a in [0, inf); real b in [0, inf)", "a^3 + b^3", "a^2*b + a*b^2"}};
  for (const auto& entry : touching) {
    CHECK(outcome_of(entry[0], std::string(entry[1]) + " >= " + entry[2]) == "holds");
    CHECK(outcome_of(entry[0], std::string(entry[1]) + " > " + entry[2]).starts_with("fails"));
  }
}

TEST_CASE("tails with logarithms and powers") {
  CHECK(outcome_of("integer m in 1..inf", "(1 + 1/m)^m < e") == "holds");
  CHECK(outcome_of("integer m in 1..inf", "log(m)^2 < m") == "holds");
  CHECK(outcome_of("integer m in 2..inf", "(1 - 1/m)^m >= 1/4") == "holds");
  CHECK(outcome_of("integer m in 2..inf", "(1 - 1/m)^m > 1/4") == "fails m=2");
  CHECK(outcome_of("integer m in 10..inf", "2^m > m^3") == "holds");
  CHECK(outcome_of("integer m in 9..inf", "2^m > m^3") == "fails m=9");
  CHECK(outcome_of("integer m in 1..inf", "(m+1)^3000 >= m^3000 + 3000*m^2999").find("fails") ==
        std::string::npos);
}

TEST_CASE("ranges that depend on an unbounded variable") {
  const std::string small = "integer m in 4..inf; real a in (0, 1/(4*m^2)]";
  CHECK(outcome_of(small, "3*m/4 - 1 - m*(m-1)*a > 0") == "holds");
  CHECK(outcome_of(small, "4*m^2*a < 1").starts_with("fails"));
  CHECK(outcome_of("integer m in 1..inf; integer k in 1..m", "k*(m-k+1) >= m") == "holds");
  CHECK(outcome_of("integer m in 0..5; integer k in 3..m", "m + k >= 6") == "holds");
}

TEST_CASE("a claim about no point is an error, however it is empty") {
  for (const char* declarations :
       {"integer m in 1..inf; real x in [m+1, m]", "real x in [0, 1]; assume x^2 + 1 <= x",
        "integer x in 1..inf; assume 2*x = 7", "real x in (0, inf); assume log(x) >= x",
        "real x in [0, 1]; real y in [0, 1]; assume x < y; assume y < x",
        "real x in (sqrt(2), 2/sqrt(2)]"}) {
    CAPTURE(declarations);
    CHECK_THROWS(decide(claim_from(declarations, "x < x")));
  }
  CHECK(outcome_of("real x in [0, 2]; assume x^2 = 2", "x > 1.41") == "holds");
}

TEST_CASE("eight variables, and more than a search takes") {
  const auto chain = [](int count, const std::string& bound) {
    std::string declarations;
    std::string total = "0";
    for (int i = 0; i < count; ++i) {
      const std::string x = "x" + std::to_string(i);
      declarations += "real " + x + " in [0, 1];";
      total.append(" + exp(").append(x).append(") - 2*").append(x);
    }
    return judged(declarations, total + " > " + bound);
  };
  // Each term is least at log 2, where it is 0.6137.
  CHECK(chain(8, "4").verdict == Verdict::holds);
  CHECK(chain(8, "4.91").verdict == Verdict::fails);
  CHECK(chain(100, "-101").verdict == Verdict::holds);
  CHECK(chain(100, "60").obstacle.value().limit == Obstacle::Limit::size);
}

TEST_CASE("a deadline that has passed leaves the region") {
  const Decision decision = decide(claim_from("real x in (0, 1]", "exp(x) > 1 + x"),
                                   {.deadline = Deadline::after(std::chrono::seconds(0))});
  CHECK(decision.verdict == Verdict::unknown);
  CHECK(decision.obstacle.value().limit == Obstacle::Limit::time);
  CHECK(decision.obstacle->region == "x in (0, 1]");
}

TEST_CASE("the inequalities of the benchmark") {
  CHECK(check_table("scripts/benchmarks/inequalities.tsv", "") > 60);
}

TEST_CASE("classical inequalities, and variants that are barely false") {
  CHECK(check_table("tests/prove/claims.tsv", "") > 200);
}

TEST_CASE("the claims that take longer, and those that stay unknown", "[.slow]") {
  CHECK(check_table("tests/prove/claims.tsv", "slow") > 0);
  CHECK(check_table("tests/prove/claims.tsv", "open") > 0);
}

// Its columns are name, family, verdict, declarations, claim, source, and the release's verdict.
TEST_CASE("no verdict of the release on the public suites is lost", "[.slow][optional]") {
  int count = 0;
  for (const std::string& line : split_at(read_file(shared_path("suite.tsv")), '\n')) {
    const std::vector<std::string> row = split_at(line, '\t');
    if (row.size() > 6 && row[6] == row[2]) {
      CAPTURE(row[0]);
      CHECK(name_of(verdict_on(row[3], row[4])) == row[2]);
      ++count;
    }
  }
  CHECK(count > 0);
}

}  // namespace
}  // namespace proviso::testing
