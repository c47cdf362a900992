// Quantifiers, shapes and recurrences, from text to report and certificate.

#include <fmt/format.h>

#include <sstream>

#include "certify.hpp"
#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "report/check.hpp"
#include "support/random.hpp"

namespace proviso::testing {
namespace {

SystemCheck certified_claim(std::string declarations, const std::string& claim) {
  std::ranges::replace(declarations, ';', '\n');
  SystemCheck check = checked_with_evidence(bound_text(declarations + "\ncondition c: " + claim));
  const verify::Report report = verify::verify_certificate(certificate_of(check, {}).json);
  REQUIRE(report.findings.size() == 1);
  CHECK(report.findings[0].result == result_for(check.verdict));
  return check;
}

// The verdicts are model-labelled. The last column is a part of the report.
void check_labelled_claims(const std::string& file) {
  std::istringstream table(read_file(source_path("tests/verify/" + file)));
  std::string line;
  std::getline(table, line);
  int rows = 0;
  for (; std::getline(table, line); ++rows) {
    std::array<std::string, 5> cells;
    std::istringstream row(line);
    for (std::string& cell : cells) {
      std::getline(row, cell, '\t');
    }
    CAPTURE(line);
    const SystemCheck check = certified_claim(cells[2], cells[3]);
    CHECK(name_of(check.verdict) == cells[1]);
    CHECK(report::check_text(check, false, false).find(cells[4]) != std::string::npos);
  }
  CHECK(rows >= 40);
}

TEST_CASE("quantified claims of the kinds that papers have are decided and certified") {
  check_labelled_claims("quantifiers.tsv");
}

TEST_CASE("recurrences of the kinds that papers have are decided and certified") {
  check_labelled_claims("recurrences.tsv");
}

TEST_CASE("recurrences fail first where a plain loop says, and hold only if it finds no failure") {
  constexpr std::int64_t last = 20'000;
  Random random(14);
  int decided = 0;
  for (int turn = 0; turn < 16; ++turn) {
    const std::int64_t base = random.integer(0, 4);
    const std::int64_t first = random.integer(2, 4);
    const std::int64_t second = random.integer(2, 5);
    const std::int64_t cost = random.integer(1, 3);
    const std::int64_t slope = random.integer(3, 14);
    std::vector<std::int64_t> values{base, base};
    std::optional<std::int64_t> wrong = base > slope ? std::optional(1) : std::nullopt;
    for (std::int64_t n = 2; n <= last && !wrong; ++n) {
      values.push_back(values[static_cast<std::size_t>(n / first)] +
                       values[static_cast<std::size_t>((n + second - 1) / second)] + cost * n);
      wrong = values.back() > slope * n ? std::optional(n) : std::nullopt;
    }
    const std::string declarations = fmt::format(
        "integer n in 1..inf; let T(n) = if(n <= 1, {}, T(floor(n/{})) + T(ceil(n/{})) + {}n)",
        base, first, second, cost);
    CAPTURE(declarations, slope);
    const Decision decision =
        certified_claim(declarations, fmt::format("T(n) <= {}n", slope)).decisions[0];
    decided += decision.verdict != Verdict::unknown ? 1 : 0;
    if (wrong) {
      REQUIRE(decision.verdict == Verdict::fails);
      CHECK(decision.witness.value().point[0].exact == Expr(*wrong));
    } else if (decision.verdict == Verdict::fails) {
      CHECK(decision.witness.value().point[0].exact.value().number() > last);
    }
  }
  CHECK(decided >= 14);
}

TEST_CASE("quantified claims about cubics agree with their discriminants and with a plain loop") {
  Random random(41);
  for (int turn = 0; turn < 12; ++turn) {
    const std::int64_t a = random.integer(-6, 6);
    const std::int64_t b = random.integer(-3, 12);
    const std::string cubic = fmt::format("x^3 + ({})*x^2 + ({})*x", a, b);
    const auto holds = [&](const std::string& claim) {
      CAPTURE(claim);
      const Verdict verdict = certified_claim("", claim).verdict;
      CHECK((verdict == Verdict::holds || verdict == Verdict::fails));
      return verdict == Verdict::holds;
    };
    CAPTURE(cubic);
    CHECK(holds("increasing(x in (-inf, inf), " + cubic + ")") == (a * a <= 3 * b));
    CHECK(holds("convex(x in [1, inf), " + cubic + ")") == (3 + a >= 0));
    bool is_ever_negative = false;
    for (std::int64_t x = 1; x < 20; ++x) {
      is_ever_negative = is_ever_negative || x * x + a * x + b < 0;
    }
    CHECK(holds("exists(x in 1..inf, " + cubic + " < 0)") == is_ever_negative);
  }
}

TEST_CASE("quantified limits agree with the order of their exponents") {
  Random random(7);
  for (int turn = 0; turn < 12; ++turn) {
    std::array<std::array<std::int64_t, 3>, 2> exponents{};
    std::array<std::string, 2> sides;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      exponents[i] = {random.integer(0, 1), random.integer(-1, 1), random.integer(-2, 2)};
      sides[i] = fmt::format("exp({}*n/50)*n^({}/9)*log(n + 1)^({})", exponents[i][0],
                             exponents[i][1], exponents[i][2]);
    }
    const std::string claim = "eventually(n in 1..inf, " + sides[0] + " > 2*" + sides[1] + ")";
    CAPTURE(claim);
    CHECK(certified_claim("", claim).verdict ==
          (exponents[0] > exponents[1] ? Verdict::holds : Verdict::fails));
  }
}

TEST_CASE("recurrences that are not shown to end are errors") {
  for (const char* const text :
       {"let T(n) = T(n + 1)", "let T(n) = T(n - 1) + 1", "let T(n) = if(n <= 0, 0, T(n) + 1)",
        "let T(n) = if(n = 0, 0, T(n - 2))", "let T(n) = if(n <= 0, 0, T(ceil(n/2)))",
        "let T(n) = if(n <= 1, 0, if(mod(n, 2) = 0, T(n/2), T(3n + 1)))",
        "let T(n) = if(n = 0, 1, n*T(n - 1))\ncondition d: T(-1) > 0"}) {
    CAPTURE(text);
    std::string message;
    try {
      (void)checked_with_evidence(bound_text(std::string(text) + "\ncondition c: 1 > 0"));
    } catch (const InputError& error) {
      message = error.what();
    }
    CHECK(message.find("shown to end") != std::string::npos);
  }
}

TEST_CASE("recurrences past the limit on calls stay unknown") {
  CHECK(certified_claim("let S(n) = if(n <= 0, 0, S(n - 1) + n)", "S(10^12) < 0").verdict ==
        Verdict::unknown);
}

}  // namespace
}  // namespace proviso::testing
