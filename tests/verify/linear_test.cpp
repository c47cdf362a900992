// Systems of facts, from the text to a certificate that the checker accepts. The verdicts were
// worked out by hand.

#include <fmt/format.h>

#include <filesystem>
#include <string>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "kernel/evidence.hpp"
#include "prove/linear/infimum.hpp"
#include "verify/certify.hpp"

namespace proviso::testing {
namespace {

BoundSystem linear_system(const std::string& facts, const std::string& claim) {
  return bound_text(facts + "\ncondition 1: " + claim);
}

/// The one condition's decision, and its certificate, which the checker has confirmed.
std::pair<Decision, std::string> confirmed(BoundSystem system) {
  const SystemCheck check = checked_with_evidence(std::move(system));
  const Decision& decision = check.decisions.at(0);
  const Certificate certificate = certificate_of(check, {});
  INFO((certificate.gaps.empty() ? "" : certificate.gaps[0].reason));
  REQUIRE(verify::verify_certificate(certificate.json).findings.at(0).result ==
          result_for(decision.verdict));
  return {decision, certificate.json};
}

std::string require_proved(const std::string& method, const std::string& facts,
                           const std::string& claim) {
  CAPTURE(facts.substr(0, 300), claim.substr(0, 300));
  const auto [decision, certificate] = confirmed(linear_system(facts, claim));
  CHECK(decision.verdict == Verdict::holds);
  CHECK(has_text(decision.method, method));
  return certificate;
}

void require_refuted(const std::string& facts, const std::string& claim) {
  CAPTURE(facts.substr(0, 300), claim.substr(0, 300));
  CHECK(confirmed(linear_system(facts, claim)).first.verdict == Verdict::fails);
}

std::optional<proof::LinearInfimum> infimum(const std::string& facts, const std::string& term) {
  proof::Search search({});
  const Claim claim = linear_system(facts, term + " >= 0").conditions.at(0).claim;
  return linear_infimum(search, proof::goals_of(claim).back());
}

TEST_CASE("linear facts add up, and ties are exact") {
  require_proved(
      "linear",
      "real a, b, c in [0, inf); assume a+2b+c <= 7; assume 3a+b+2c <= 11; assume a+b+3c <= 13",
      "5a+4b+6c <= 31");
  require_refuted("real a, b in [0, inf); assume a+2b <= 3; assume 2a+b <= 3", "a+b < 2");
  require_proved("linear", "real a, b in [0, inf); assume a+2b < 3; assume 2a+b <= 3", "a+b < 2");
  require_refuted("real a, b in [0, inf); assume a+2b <= 3; assume 2a+b <= 3", "a+b <= 2 - 10^-30");
  require_proved("linear", "real a, b in (0, inf); real c in [0, 1]; assume c >= a + b", "c > a");
  require_proved("linear", "real a, b, c in (-inf, inf); assume a + b = c; assume a - b = 1",
                 "2a = c + 1");
}

TEST_CASE("disjunctions, corners, if and != are split where they must be") {
  require_proved("linear", "real x, y, z in (-inf, inf)", "abs(x - z) <= abs(x - y) + abs(y - z)");
  require_proved("linear", "real x, y, z in (-inf, inf)",
                 "max(x, min(y, z)) = min(max(x, y), max(x, z))");
  require_refuted("real x, y in [0, 9]; assume max(x, y) >= 5", "x + y > 5");
  require_proved("linear", "real x, y in [0, 9]; assume x >= 5 or y >= 6", "x + y >= 5");
  require_proved("linear", "real x, y in [0, 9]; assume if(x > 2, y, 9 - y) >= 8",
                 "x > 2 or y <= 1");
  require_proved("linear", "real a, b, c in [0, 1]; assume a != b; assume a >= c; assume c >= b",
                 "a > b");
}

TEST_CASE("integers are split and rounded") {
  require_proved("linear", "integer i, j in -inf..inf; assume i > j", "i >= j + 1");
  require_proved("linear", "integer i, j, k in -inf..inf", "2i + 4j != 6k + 1");
  require_proved("linear", "integer i, j in 0..20; assume 3i + 5j <= 22; assume 7i - 2j <= 9",
                 "i + j <= 5");
  require_refuted("integer i, j in 0..20; assume 3i + 5j <= 22; assume 7i - 2j <= 9", "i + j <= 4");
  require_proved("linear", "real x, y in (-inf, inf)", "floor(x) + floor(y) <= floor(x + y)");
}

TEST_CASE("no convex corner is split, and no case that the proof does not use") {
  std::string facts = "real x0 in [0, 0]";
  std::string steps = "0";
  for (int i = 1; i <= 100; ++i) {
    facts += fmt::format("; real x{0} in (-inf, inf); assume x{0} >= 1 or x{0} <= 1/2", i);
    steps += fmt::format(" + abs(x{} - x{})", i, i - 1);
  }
  const std::string plain =
      require_proved("linear", facts + "; assume " + steps + " <= 7", "x100 <= 7");
  CHECK_FALSE((has_text(plain, "pieces") || has_text(plain, "alternatives")));
  require_refuted(facts + "; assume " + steps + " <= 7", "x100 < 7");
}

TEST_CASE("multipliers may be irrational, or polynomials in a parameter") {
  require_proved("multipliers",
                 "real a, b, c, d, f in [0, inf); assume pi*a + b <= c; assume c + d <= sqrt(2)*f; "
                 "assume f <= 1",
                 "pi*a + b + d <= sqrt(2)");
  require_proved("multipliers",
                 "integer m in 2..inf; real T, W, A, p in [0, inf); assume T <= m; assume W <= (m "
                 "- 1)/m^2*T; assume A + W >= m*p; assume A <= T",
                 "p <= 1 + 1/m");
  require_refuted(
      "integer m in 2..inf; real T, W, A, p in [0, inf); assume T <= m; assume W <= (m - 1)/m^2*T; "
      "assume A + W >= m*p; assume A <= T",
      "p <= 1 + 1/(m + 2)");
  // A >= k p, and k A + B <= k^2 m: so p <= m, which k = 1 attains.
  const std::string dependent =
      "integer m in 1..inf; integer k in 1..m; real A, B, C, p in [0, inf); assume A >= k*p; "
      "assume k*A + B <= C; assume C <= k^2*m";
  require_proved("multipliers", dependent, "p <= m");
  require_refuted(dependent, "p < m");
}

TEST_CASE("products and functions of many variables have envelopes") {
  // `pattern` for i = 1..20, with x_i for # and y_i for @.
  const auto all = [](const std::string& pattern, const std::string& between) {
    std::string text;
    for (int i = 1; i <= 20; ++i) {
      text += i == 1 ? "" : between;
      for (const char c : pattern) {
        text += c == '#'   ? "x" + std::to_string(i)
                : c == '@' ? "y" + std::to_string(i)
                           : std::string(1, c);
      }
    }
    return text;
  };
  const auto given = [&](const std::string& range, const std::string& total) {
    return "real " + all("#, @", ", ") + " in " + range + "; assume " + all("# + @", " + ") + total;
  };
  // Jensen's inequality: a tie at 0, and 20 log 3 = 21.97.
  require_proved("curves", given("[-5, 5]", " >= 0"), all("exp(#) + exp(@)", " + ") + " >= 40");
  require_proved("curves", given("[1, 9]", " <= 60"), all("log(# + @)", " + ") + " <= 22");
  // The secant: 40 + 2 (e^2 - 1) = 52.78.
  require_proved("curves", given("[0, 2]", " <= 4"), all("exp(#) + exp(@)", " + ") + " <= 52.8");
  // x y <= min(x, y).
  require_proved("envelopes", given("[0, 1]", " <= 6"), all("#*@", " + ") + " <= 3");
  require_refuted(given("[0, 1]", " <= 6"), all("#*@", " + ") + " < 3");
}

TEST_CASE("a chain of 1,000 variables has a certificate") {
  std::string facts = "real x0 in [0, 1]";
  for (int i = 1; i <= 1000; ++i) {
    facts += fmt::format("\nreal x{0} in [0, inf)\nassume x{0} <= x{1} + 1/4", i, i - 1);
  }
  require_proved("linear", facts, "x1000 <= 251");
  require_refuted(facts, "x1000 < 251");
}

TEST_CASE("a point may need more cases than a proof can nest") {
  std::string facts = "real x0 in [0, 0]";
  for (int i = 1; i <= 650; ++i) {
    facts += fmt::format("\nreal x{0} in [0, 1]\nassume x{0} > x0 + 1/2 or x{0} < -1", i);
  }
  require_refuted(facts, "x0 > 0");
}

TEST_CASE("the infimum of a linear term is exact") {
  const std::string corner = "real a, b in [0, inf); assume a + 2b <= 3; assume 2a + b <= 4";
  CHECK(infimum(corner, "-a - b").value().value == Rational(-7, 3));
  CHECK(infimum(corner, "-a - b").value().at.at("a") == Expr(Rational(5, 3)));
  CHECK(infimum(corner, "-a - b").value().attained);
  CHECK(infimum(corner + "; assume a < 1 or b > 5", "-a - b").value().value == -2);
  CHECK(!infimum(corner + "; assume a < 1 or b > 5", "-a - b").value().attained);
  CHECK(infimum(corner + "; assume a < 1 or a = 2", "-a - b").value().attained);
  CHECK(infimum(corner, "abs(a - 3) + max(b, 1/2)").value().value == Rational(3, 2));
  CHECK(infimum(corner, "-abs(a - 3/2) - floor(b)").value().value == Rational(-5, 2));
  CHECK(infimum("integer i, j in 0..20; assume 3i + 5j <= 22; assume 7i - 2j <= 9", "-i - j")
            .value()
            .value == -5);
  CHECK(!infimum("real a, b in [0, inf); assume a <= b", "a - b").value().value);
  CHECK(infimum("integer m in 3..3; " + corner, "-m*a").value().value == -6);
  CHECK(!infimum(corner, "a*b"));
}

TEST_CASE("the paper's cases and systems of jobs get their verdicts", "[.slow][optional]") {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(shared_path("cases"))) {
    const std::string name = entry.path().filename();
    if (entry.path().extension() == ".cond" && name != "ten-jobs.cond") {
      CAPTURE(name);
      CHECK(confirmed(bound_text(read_file(entry.path()))).first.verdict ==
            (name == "M-L1-m3.cond" ? Verdict::fails : Verdict::holds));
      ++count;
    }
  }
  CHECK(count == 28);
}

}  // namespace
}  // namespace proviso::testing
