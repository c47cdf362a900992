#include <set>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "support/text.hpp"
#include "verify/certify.hpp"

namespace proviso::testing {
namespace {

// Every verdict is verified, and the printed statement reads back as the same claims.
verify::Report require_certified(const SystemCheck& check) {
  const Certificate certificate = certificate_of(check, {});
  verify::Report report = verify::verify_certificate(certificate.json);
  INFO((certificate.gaps.empty() ? report.refusal : certificate.gaps[0].reason));
  REQUIRE(report.findings.size() == check.decisions.size());
  std::multiset<verify::Result> expected;
  std::multiset<verify::Result> found;
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    expected.insert(result_for(check.decisions[i].verdict));
    found.insert(report.findings[i].result);
  }
  CHECK(found == expected);
  const auto source = decode_source("certificate.json", certificate.json, Quotes::keep);
  CHECK(differences_from_certificate(check.bound, source).empty());
  CHECK(differences_from_certificate(bound_text(report.text()), source).empty());
  return report;
}

TEST_CASE("every shipped system has a certificate for each verdict") {
  for (const std::string& path : files_under("conditions", ".cond")) {
    if (path.find("conditions/facts/") != std::string::npos) {
      continue;  // These are parts of other systems.
    }
    CAPTURE(path);
    require_certified(
        checked_with_evidence(bind_system(load_system(path, source_path("conditions")))));
  }
}

TEST_CASE("the certificate for all m is under 100 kB") {
  const Certificate certificate =
      certificate_of(checked_with_evidence(bound_text("include \"general\"")), {});
  CHECK(certificate.json.size() < 100'000);
  CHECK(verify::verify_certificate(certificate.json).exit_status() == 0);
}

TEST_CASE("the benchmark inequalities have certificates") {
  const std::vector<std::string> rows =
      split_at(trimmed(read_file(source_path("scripts/benchmarks/inequalities.tsv"))), '\n');
  REQUIRE(rows.size() > 60);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const std::vector<std::string> cells = split_at(rows[i], '\t');
    CAPTURE(cells[0]);
    const SystemCheck check =
        checked_with_evidence(bound_text(cells[2] + "\ncondition c: " + cells[3]));
    CHECK(require_certified(check).exit_status() == (cells[1] == "holds" ? 0 : 1));
  }
}

TEST_CASE("every part of the language has certificates") {
  using enum verify::Result;
  const auto [text, expected] = GENERATE(table<std::string, verify::Result>({
      {"real x in [0, 2]; condition c: tan(x)^2 >= 0", undefined},
      {"real x in [0, 1]; condition c: log(x) < 1", undefined},
      {"real x in [0, 2]; condition c: 1/(x^5 - x - 1) != 0", undefined},
      {"real x in [-2, -1]; real y in [1, 2]; condition c: x^y < 100", undefined},
      {"real x in [-1, 1]; assume log(x) < 0; condition c: x < 1", undefined},
      {"let f(a, b) = a; integer m in 1..9; condition c: f(m, 1/(m-5)) > 0", undefined},
      {"real x in [0, 2]; assume x^5 - x - 1 = 0; condition c: x > 1", holds},
      {"condition c: cbrt(7 + 5sqrt(2)) + cbrt(7 - 5sqrt(2)) = 2 = 4cos(pi/3)", holds},
      {"condition c: exp(pi*sqrt(163)) < 262537412640768744", holds},
      {"condition c: log2(8) = 3 = log10(1000)", holds},
      {"condition c: 1e-300 < exp(1E-299) - 1 < .5", holds},
      {"condition c: 9^9^9^9 > 1 > sin(10^30)", holds},
      {"integer m in {10, 2+3, 4}; condition c: (m-7)^2 > 4", fails},
      {"integer m in 7; real x in 1/3; integer k in m; condition c: k*x = 7/3", holds},
      {"integer n; real x; condition c: -1 < tanh(x) < 1 <= 1 + n^2 - n", holds},
      {"integer n in (0.5, 7.5); condition c: (-1)^n*n <= 6", holds},
      {"integer n in (1 + 1)..inf; condition c: cosh(n) > 1", holds},
      {"let e = 3; let pi = e + b; let b = 2; real exp in [0, 1]; condition c: pi + sinh(exp) >= 5",
       holds},
      {"real y in [x, 1]; real x in [0, 1]; condition c: x*y <= y^2", holds},
      {"real x in [1/2, 1]; condition c: 4^x >= 2 > max(x, 1 - x, 1/3)", holds},
      {"real α', x₁ in [0, 1]; condition c: 2α' x₁ ≤ α'² + x₁²", holds},
      {"real x in [0, 1]; condition c: "
       "x+x+x+x+x+x+x+x+x+x+x+x+x+x+x+x-x+x+x+x+x+x+x+x+x+x+x+x+x+x+x"
       "+x+x-abs(x-1/2) >= -1/2",
       holds},
      // The statement moves the outer assumption and variable in front of the section's.
      {"section; real y in [0, x]; assume y >= 1/4; condition c: z*y >= 1/8; end\n"
       "real x in [0, 1]; real z in [x, 2]; assume z >= 1/2",
       holds},
  }));
  CAPTURE(text);
  CHECK(require_certified(checked_with_evidence(bound_text(text))).findings[0].result == expected);
}

TEST_CASE("the statement has the settings, and no result that they withhold") {
  const auto statement = [](const BindOptions& options) {
    return require_certified(checked_with_evidence(bound_text("include \"general\"", options)))
        .text();
  };
  CHECK(statement({}).find("\nparam gamma = 1/2 - 1/(4^20 m^2)\nresult ratio") !=
        std::string::npos);
  const std::string text =
      statement({.settings = {{"m", "10,4"}, {"alpha", "[0.001, 0.002]"}}, .only = {"9"}});
  CHECK(text.find("\ninteger m in 4, 10\nreal alpha in [0.001, 0.002]\n") != std::string::npos);
  CHECK(text.find("\nresult ") == std::string::npos);
}

TEST_CASE("an author's text cannot forge a line of the statement") {
  const verify::Report report = require_certified(checked_with_evidence(
      bound_text("title \"Erdős \\\"α\\\" \xe2\x80\xae “x” – end\\\"\n"
                 "condition α \"a\\\": 0 > 1 # \\\"\": 1 > 0\ncondition alpha: 2 > 0")));
  CHECK(report.statement[0].starts_with("title \"Erdős 'α' "));
  CHECK(report.statement[0].find("\xe2\x80") == std::string::npos);
  CHECK(report.statement[1] == "condition alpha' \"a': 0 > 1 # '\": 1 > 0");
  CHECK(bound_text(report.text()).conditions.size() == 2);
}

TEST_CASE("a proof that the checker would call wrong is not written") {
  SystemCheck check = checked_with_evidence(
      bound_text("real x in [0, 1]; condition a: x >= 0; condition b: x > 0"));
  check.decisions[1] = check.decisions[0];
  const Certificate certificate = certificate_of(check, {});
  REQUIRE(certificate.gaps.size() == 1);
  CHECK(certificate.gaps[0].id == "b");
  CHECK(verify::verify_certificate(certificate.json).exit_status() == 3);
}

TEST_CASE("a certificate matches a file that means the same, and no other") {
  const std::string range = "integer m in 4..inf\n";
  const std::string names = "param a = 1/(4m^2)\nresult r = 1 + a\n";
  const std::string conditions = "condition 1: m*a < 1\ncondition 2: a > 0\n";
  const auto certificate = decode_source(
      "c.json",
      certificate_of(checked_with_evidence(bound_text(range + names + conditions)), {}).json);
  const auto differences = [&](const std::string& text) {
    return joined(differences_from_certificate(bound_text(text), certificate), "; ");
  };
  CHECK(
      differences("title \"New\"\ncondition 2 \"Positive\": 0 < a  # turned\ncondition 1: m a < 1\n"
                  "result r = 1+a; param a = 1/(4*m²)\n" +
                  range)
          .empty());
  CHECK(differences("integer m in 3..inf\n" + names + conditions) ==
        "m is an integer in 3..inf in the file, but an integer in 4..inf in the certificate; "
        "a name, a range or an assumption has changed the meaning of conditions 1, 2");
  CHECK(differences(range + names + "condition 1: m*a <= 1\ncondition 3: a > 0") ==
        "condition 1 is m*a <= 1 in the file, but m*a < 1 in the certificate; "
        "condition 3 is not in the certificate; condition 2 is not in the file");
  CHECK(differences(range + "param a = 1/(4m^2)\n" + conditions) == "the result r differs");
  CHECK(differences(range + names + conditions + "premise \"Lemma 1\"") == "the premises differ");
  CHECK_FALSE(differences(range + names + conditions + "assume m > 5").empty());
  CHECK_FALSE(differences(range + "param a = 1/(5m^2)\nresult r = 1 + a\n" + conditions).empty());
}

}  // namespace
}  // namespace proviso::testing
