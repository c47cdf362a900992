// Integrals, roots and extrema, from text to certificate.

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <fstream>
#include <functional>
#include <sstream>

#include "certify.hpp"
#include "helpers/catch.hpp"
#include "language/constants.hpp"
#include "support/random.hpp"

namespace proviso::testing {
namespace {

Verdict certified_verdict(const std::string& declarations, const std::string& claim) {
  const SystemCheck check =
      checked_with_evidence(bound_text(declarations + "\ncondition c: " + claim));
  const verify::Report report = verify::verify_certificate(certificate_of(check, {}).json);
  CHECK(report.findings.at(0).result == result_for(check.verdict));
  return check.verdict;
}

// The verdicts are model-labelled. A row marked `open` has no value, which need not be shown.
void check_calculus_claims(bool slow) {
  std::ifstream table(source_path("tests/verify/calculus_claims.tsv"));
  std::string line;
  REQUIRE(std::getline(table, line));
  while (std::getline(table, line)) {
    std::istringstream cells(line);
    std::array<std::string, 5> row;
    for (std::string& cell : row) {
      std::getline(cells, cell, '\t');
    }
    if ((row[4] == "slow") != slow) {
      continue;
    }
    CAPTURE(line);
    const Verdict verdict = certified_verdict(row[2], row[3]);
    if (row[1] == "open") {
      CHECK((verdict == Verdict::unknown || verdict == Verdict::undefined));
    } else {
      CHECK(verdict == (row[1] == "holds"   ? Verdict::holds
                        : row[1] == "fails" ? Verdict::fails
                                            : Verdict::undefined));
    }
  }
}

TEST_CASE("calculus: claims get their verdicts, with certificates") {
  check_calculus_claims(false);
}
TEST_CASE("calculus: so do the long ones", "[.slow]") { check_calculus_claims(true); }

/// A function of x, as text and on the C library's doubles.
struct RandomBody {
  std::string text;
  std::function<double(double)> at;
};

RandomBody random_body(Random& random, int depth) {
  const auto c = static_cast<double>(random.next() % 9) / 4 - 1;
  if (depth == 0) {
    return {fmt::format("(x - ({}))", c), [c](double x) { return x - c; }};
  }
  const RandomBody a = random_body(random, depth - 1);
  const RandomBody b = random_body(random, depth - 1);
  const auto of = [&](const char* pattern, double (*join)(double, double)) -> RandomBody {
    return {fmt::format(fmt::runtime(pattern), a.text, b.text),
            [f = a.at, g = b.at, join](double x) { return join(f(x), g(x)); }};
  };
  switch (random.next() % 9) {
    case 0: return of("({0} + {1})", [](double u, double v) { return u + v; });
    case 1: return of("({0}*{1})", [](double u, double v) { return u * v; });
    case 2: return of("({0}/(1 + {1}^2))", [](double u, double v) { return u / (1 + v * v); });
    case 3: return of("max({0}, -{1})", [](double u, double v) { return std::max(u, -v); });
    case 4: return of("abs(-{0}^2*{1}^2)", [](double u, double v) { return u * u * v * v; });
    case 5: return of("sin({0} + 2*{1})", [](double u, double v) { return std::sin(u + 2 * v); });
    case 6:
      return of("(exp(-{0}^2) - {1})", [](double u, double v) { return std::exp(-u * u) - v; });
    case 7:
      return of("(abs({0}) - atan({1}))",
                [](double u, double v) { return std::abs(u) - std::atan(v); });
    default:
      return of("(log(2 + {0}^2)*{1})", [](double u, double v) { return std::log(2 + u * u) * v; });
  }
}

Enclosure enclosure_of_text(const std::string& text, Precision bits) {
  const BoundSystem names = bind_settings({});
  return enclose(names.lower(names.parse(text, "expression")), bits);
}

// `expected` is good to 10^-6. The checker's enclosure must be as sharp as the prover's.
void check_near(const std::string& text, double expected, bool certify = true) {
  CAPTURE(text, expected);
  const Enclosure found = enclosure_of_text(text, default_precision);
  REQUIRE(found.defined == Defined::everywhere);
  const double slack = 1e-6 * (1 + std::abs(expected));
  CHECK(found.value.lower_double() <= expected + slack);
  CHECK(found.value.upper_double() >= expected - slack);
  if (certify) {
    CHECK(certified_verdict("", fmt::format("{} < {} < {}", expected - 20 * slack, text,
                                            expected + 20 * slack)) == Verdict::holds);
  }
}

TEST_CASE("calculus: random integrals, minima and roots agree with a fine grid") {
  constexpr int steps = 40'000;
  Random random(14);
  for (int turn = 0; turn < 16; ++turn) {
    const RandomBody body = random_body(random, 1 + turn % 2);
    double area = 0;
    double lowest_at = -1;
    std::vector<double> crossings;
    for (int i = 0; i < steps; ++i) {
      const double x = -1 + 2.0 * i / steps;
      const double next = -1 + 2.0 * (i + 1) / steps;
      area += body.at((x + next) / 2) * (next - x);
      lowest_at = body.at(next) < body.at(lowest_at) ? next : lowest_at;
      if (const double u = body.at(x) - 0.3, v = body.at(next) - 0.3; (u < 0) != (v < 0)) {
        crossings.push_back(x + (next - x) * u / (u - v));
      }
    }
    double least = body.at(lowest_at);
    for (int i = -1000; i <= 1000; ++i) {
      least = std::min(least, body.at(std::clamp(lowest_at + i * 2e-3 / steps, -1.0, 1.0)));
    }
    check_near("integral(x in [-1, 1], " + body.text + ")", area);
    check_near("min(x in [-1, 1], " + body.text + ")", least);
    const std::string root = "root(x in [-1, 1], " + body.text + " = 0.3)";
    if (crossings.size() == 1) {
      check_near(root, crossings.front());
    } else {
      CAPTURE(root);
      CHECK(enclosure_of_text(root, default_precision).defined != Defined::everywhere);
    }
  }
}

// By Euler's integrals: that of x^s (-log x)^k on (0, 1] is k!/(s + 1)^(k + 1), and that of
// x^s exp(-k x) on (0, inf) is gamma(s + 1)/k^(s + 1).
TEST_CASE("calculus: singular ends agree with the gamma function, and diverge where it does") {
  for (const double s : {-1.25, -1.0, -0.75, -0.5, 0.0, 1.5}) {
    for (const int k : {1, 2}) {
      const std::array texts{fmt::format("integral(x in (0, 1], x^({})*(-log(x))^{})", s, k),
                             fmt::format("integral(x in (0, inf), x^({})*exp(-{}x))", s, k)};
      const std::array values{k / std::pow(s + 1, k + 1), std::tgamma(s + 1) / std::pow(k, s + 1)};
      for (std::size_t i = 0; i < 2; ++i) {
        if (s > -1) {
          check_near(texts.at(i), values.at(i), s == -0.5 && k == 2);
        } else {
          CHECK(enclosure_of_text(texts.at(i), default_precision).defined == Defined::nowhere);
        }
      }
    }
  }
}

TEST_CASE("calculus: enclosures reach forty digits") {
  for (const auto& [text, closed] : std::initializer_list<std::pair<const char*, const char*>>{
           {"integral(x in [0, 1], sqrt(1 - x^2))", "pi/4"},
           {"integral(x in (0, 1], log(x)/(1 + x))", "-pi^2/12"},
           {"root(x in (0, inf), x^3 = 2)", "cbrt(2)"},
           {"max(x in (0, inf), log(x)/x)", "1/e"}}) {
    CAPTURE(text);
    const Interval found = evaluate_text(bind_settings({}), text, 40).value.enclosure.value;
    CHECK(found.is_accurate_to(133));
    CHECK(found.contains(enclosure_of_text(closed, 2048).value));
  }
}

}  // namespace
}  // namespace proviso::testing
