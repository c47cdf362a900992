// Claims about sums, products and factorials, decided by the program and confirmed by the checker.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

#include "export/certified.hpp"
#include "helpers/paths.hpp"
#include "helpers/random.hpp"
#include "helpers/text.hpp"

namespace proviso::testing {
namespace {

Json certified_claim(std::string declarations, const std::string& claim) {
  std::ranges::replace(declarations, ';', '\n');
  const TemporaryFolder folder;
  return certified_conditions(
             folder.write("c.cond", declarations + "\ncondition c: " + claim + "\n"))
      .at(0);
}

// The columns are name, verdict, declarations, claim, and the smallest witness or "open".
void check_sum_rows(bool open_ones) {
  std::istringstream table(read_file(source_path("tests/sums/claims.tsv")));
  std::string line;
  std::getline(table, line);
  while (std::getline(table, line)) {
    std::istringstream row(line);
    std::vector<std::string> cells(5);
    for (std::string& cell : cells) {
      std::getline(row, cell, '\t');
    }
    if ((cells[4] == "open") != open_ones) {
      continue;
    }
    CAPTURE(cells[0]);
    const Json found = certified_claim(cells[2], cells[3]);
    const std::string verdict = found.at("verdict").text();
    CHECK((verdict == cells[1] || (open_ones && verdict == "unknown")));
    if (!open_ones && !cells[4].empty()) {
      CHECK(found.at("witness").at("n").text() == cells[4]);
    }
  }
}

TEST_CASE("claims about sums are decided, with certificates and smallest witnesses") {
  check_sum_rows(false);
}

TEST_CASE("the open claims about sums get no wrong verdict", "[.slow]") { check_sum_rows(true); }

struct KnownTerm {
  const char* text;
  long double (*value)(long double i);
};

// A bound just off the sum that is added up here must be told from it, by prover and checker.
TEST_CASE("long sums are enclosed around what adding the terms gives") {
  const std::vector<KnownTerm> terms{
      {"1/(3i + 1)", [](long double i) { return 1 / (3 * i + 1); }},
      {"sqrt(i^2 + 5)/i^2", [](long double i) { return std::sqrt(i * i + 5) / (i * i); }},
      {"log(i + 2)^2/i", [](long double i) { return std::pow(std::log(i + 2), 2) / i; }},
      {"i^(-pi/4)", [](long double i) { return std::pow(i, -std::atan(1.0L)); }},
      {"(-1)^i/(i + 1/2)", [](long double i) { return std::pow(-1.0L, i) / (i + 0.5L); }},
      {"(1 + 1/i)^i", [](long double i) { return std::exp(i * std::log1p(1 / i)); }},
      {"i^3/(2^i + i)", [](long double i) { return i * i * i / (std::exp2(i) + i); }},
      {"atan(1/i)", [](long double i) { return std::atan(1 / i); }},
      {"min(1/50, 1/i)", [](long double i) { return std::min(0.02L, 1 / i); }},
      {"floor(i/3)/i^2", [](long double i) { return std::floor(i / 3) / (i * i); }}};
  Random random(14);
  for (const KnownTerm& term : terms) {
    const std::int64_t first = random.integer(1, 20);
    const std::int64_t last = random.integer(1500, 4000);
    long double total = 0;
    for (std::int64_t i = last; i >= first; --i) {
      total += term.value(static_cast<long double>(i));
    }
    const std::string gap =
        fmt::format("abs(sum(i in {}..{}, {})/({:.17e}) - 1)", first, last, term.text, total);
    CAPTURE(gap);
    CHECK(certified_claim("", gap + " < 1e-13").at("verdict").text() == "holds");
  }
}

TEST_CASE("a random bound on a partial sum first fails where adding the terms says") {
  Random random(15);
  for (int trial = 0; trial < 6; ++trial) {
    const std::int64_t shift = random.integer(0, 9);
    const std::int64_t halves = random.integer(1, 2);
    const std::int64_t bound = random.integer(3, 7) * (halves == 1 ? 20 : 1);
    std::int64_t n = 0;
    for (long double total = 0; total < bound;) {
      total += std::pow(static_cast<long double>(++n + shift), -0.5L * halves);
    }
    const std::string claim =
        fmt::format("sum(i in 1..n, (i + {})^(-{}/2)) < {}", shift, halves, bound);
    CAPTURE(claim);
    CHECK(certified_claim("integer n in 1..inf", claim).at("witness").at("n").text() ==
          std::to_string(n));
  }
}

TEST_CASE("eval gives a series to many digits") {
  const std::vector<std::pair<std::string, std::string>> series{
      {"sum(k in 1..inf, 1/k^2)", "pi^2/6"},
      {"sum(k in 0..inf, 1/k!)", "e"},
      {"sum(k in 0..inf, 1/(4k + 1) - 1/(4k + 3))", "pi/4"},
      {"sum(k in 0..inf, 1/(3k + 1) - 1/(3k + 2))", "pi/sqrt(27)"},
      {"sum(k in -inf..inf, 1/(k^2 + 1))", "pi/tanh(pi)"},
      {"prod(k in 1..inf, 4k^2/(4k^2 - 1))", "pi/2"}};
  const auto digits_of = [](const std::string& formula) {
    const std::string out = run_proviso({"eval", formula, "--digits", "80"}).out;
    return out.substr(std::min(out.find_first_of("0123456789"), out.size()), 70);
  };
  for (const auto& [sum, value] : series) {
    CAPTURE(sum);
    CHECK(digits_of(sum).size() == 70);
    CHECK(digits_of(sum) == digits_of(value));
  }
}

TEST_CASE("a series that diverges slowly gets no value") {
  for (const std::string term : {"1/k", "1/(k*log(k))", "1/(k*log(k)*log(log(k)))", "1e-30/k",
                                 "(-1)^k/k", "sin(k)/k", "1/k^(1 + 1/k)", "1/k^2 + 1e-99"}) {
    CAPTURE(term);
    CHECK(run_proviso({"eval", "sum(k in 3..inf, " + term + ")"}).status != 0);
  }
}

}  // namespace
}  // namespace proviso::testing
