// Systems with families, from the text to a certificate that the checker accepts.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "helpers/text.hpp"
#include "kernel/evidence.hpp"
#include "prove/finite.hpp"
#include "verify/certify.hpp"

namespace proviso::testing {
namespace {

/// The decision on the last condition, once the checker has confirmed it.
Decision large_system_decision(const std::string& text, std::vector<std::string> without = {}) {
  CAPTURE(text);
  ProveOptions options{.deadline = {}, .margins = false, .keep_evidence = true, .threads = 1};
  options.without = std::move(without);
  const SystemCheck check = check_system(bound_text(text), options);
  const Certificate certificate = certificate_of(check, {});
  INFO((certificate.gaps.empty() ? "" : certificate.gaps[0].reason));
  REQUIRE(verify::verify_certificate(certificate.json).findings.back().result ==
          result_for(check.decisions.back().verdict));
  return check.decisions.back();
}

/// The greatest value of a term under some facts, worked out by hand.
struct KnownMaximum {
  const char* facts;
  const char* term;
  double value;
};

const char* const shares =
    "real s[1..4] in [0, inf); real p[1..4] in (0, inf)\n"
    "assume sum(i in 1..4, s[i]) = 2 and sum(i in 1..4, p[i]) = 3\n";

TEST_CASE("tangents and secants bound convex and concave terms from either side") {
  const KnownMaximum known = GENERATE(values<KnownMaximum>({
      // Jensen's inequality.
      {shares, "-sum(i in 1..4, p[i]*2^(-s[i]/p[i]))", -3 * std::pow(2, -2.0 / 3)},
      {shares, "sum(i in 1..4, p[i]*log(1 + s[i]/p[i]))", 3 * std::log(5.0 / 3)},
      {"real x[1..8] in (0, inf); assume sum(i in 1..8, x[i]) <= 4", "-sum(i in 1..8, 1/x[i])",
       -16},
      // A convex term is greatest at a vertex.
      {"real x[1..8] in [0, 1]; assume sum(i in 1..8, x[i]) <= 1.5\n"
       "assume forall(i in 1..7, x[i] >= x[i+1])",
       "sum(i in 1..8, exp(x[i]))", std::exp(1) + std::exp(0.5) + 6},
      // The steps of a chain are equations, so no witness is rational.
      {"real t[0..7] in [0, inf); assume t[0] <= 1; assume forall(i in 2..7, t[i] <= t[i-1])\n"
       "assume t[1] = t[0] + exp(-t[0])",
       "t[7]", 1 + std::exp(-1)},
      // The worst size is the largest, and a scale may be a sum.
      {"integer k in 1..3; real x[1..k], y[1..k], z[1..6] in [0, 1]\n"
       "assume forall(i in 1..k, x[i] <= 1/2 or y[i] <= 0); assume sum(i in 1..6, z[i]) <= 1",
       "sum(i in 1..6, z[i]) + sum(i in 1..k, (1 + y[i])*log(1 + x[i]/(1 + y[i])))",
       1 + 3 * std::log(2)},
  }));
  const auto claim = [&](double bound) {
    return large_system_decision(
        fmt::format("{}\ncondition 1: {} <= {:.6f}", known.facts, known.term, bound),
        {"envelopes", "multipliers"});
  };
  const Decision above = claim(known.value + 0.01);
  CHECK(above.verdict == Verdict::holds);
  CHECK(has_text(above.method, "curves"));
  CHECK(claim(known.value - 0.001).verdict == Verdict::fails);
}

TEST_CASE("a term that may have no value gets no tangent") {
  CHECK(large_system_decision("real s[1..4], p[1..4] in [0, 1]; assume sum(i in 1..4, s[i]) <= 1\n"
                              "condition 1: sum(i in 1..4, p[i]*2^(-s[i]/p[i])) >= -1")
            .verdict == Verdict::undefined);
}

TEST_CASE("the margin of a system with bends holds the true one") {
  const SystemCheck check = check_system(
      bound_text(std::string(shares) + "condition 1: sum(i in 1..4, p[i]*log(1 + s[i]/p[i])) <= 2"),
      {});
  const Interval margin = check.decisions.at(0).margin.value().infimum.enclosure;
  CHECK(margin.contains(Rational::from_double(2 - 3 * std::log(5.0 / 3))));
  CHECK(margin.upper_double() - margin.lower_double() < 1e-5);
}

TEST_CASE("the job-level facts give 1.4735 on three machines, and not 1.4734") {
  // An instance has the ratio 1 + (1 - alpha)/(2 - alpha) = 1.473407.
  CHECK(large_system_decision("include \"job-level\"").verdict == Verdict::holds);
  CHECK(large_system_decision("include \"job-level\"\nparam gamma = 0.4734").verdict ==
        Verdict::fails);
}

TEST_CASE("the job-level facts give 1.4924 on four machines, and not 1.491", "[.slow]") {
  const std::string four = "include \"job-level\"\nparam m = 4\n";
  CHECK(large_system_decision(four + "param gamma = 0.4924").verdict == Verdict::holds);
  CHECK(large_system_decision(four + "param gamma = 0.491").verdict == Verdict::fails);
}

TEST_CASE("look-ups in a table agree with a loop over all cases") {
  Random random(GENERATE(1U, 2U, 3U));
  constexpr int size = 40;
  std::vector<std::int64_t> table(size);
  std::ranges::generate(table, [&] { return random.integer(-50, 50); });
  std::int64_t most = INT64_MIN;
  for (int i = 0; i < size; ++i) {
    for (int j = i; j < size; ++j) {
      most = (i + j) % 3 == 0 ? most : std::max(most, table[i] - table[j] + table[i * j % size]);
    }
  }
  // A third has no double, so the tie takes exact numbers.
  const auto claim = [&](const char* relation) {
    return large_system_decision(fmt::format(
        "param w[0..39] = [{}]; integer i in 0..39; integer j in i..39\n"
        "assume mod(i + j, 3) != 0\ncondition 1: (w[i] - w[j] + w[mod(i*j, 40)])/3 {} {}/3",
        fmt::join(table, ", "), relation, most));
  };
  const Decision tie = claim("<=");
  CHECK(tie.verdict == Verdict::holds);
  CHECK(has_text(tie.method, "enumeration"));
  CHECK(claim("<").verdict == Verdict::fails);
}

TEST_CASE("the lowest points of a finite region are those that a loop finds") {
  const Claim claim = bound_text(
                          "integer d in 2..3; integer p[1..d] in 0..d\n"
                          "assume sum(i in 1..d, p[i]) = d\n"
                          "condition 1: sum(i in 1..d, sin(i*d)*p[i]^2) >= 0")
                          .conditions.at(0)
                          .claim;
  proof::Kernel kernel;
  Budget budget(1'000'000);
  const auto lowest = lowest_points(kernel, proof::goals_of(claim).back(), 1, 0, budget).value();
  REQUIRE(lowest.size() == 2);
  CHECK(lowest[0].value == Approx(4 * std::sin(4)));
  CHECK(lowest[1].value == Approx(9 * std::sin(6)));
  CHECK(lowest[1].point.at("d") == 3);
  CHECK(lowest[1].point.at("p[2]") == 3);
}

TEST_CASE("the kernel follows cuts only if they are a tree of evident parts") {
  using namespace proof;
  const Expr i = Expr::variable("i");
  const Expr j = Expr::variable("j");
  const Range bit{0, 1, false, false, true};
  const Goal goal{{{"i", bit}, {"j", bit}}, {}, {i * j - i * j * j, Signs::zero}};
  const auto applies = [](const Goal& to, const std::string& cuts) {
    return Kernel().premises(to, Points{{"i", "j"}, cuts}, default_precision).has_value();
  };
  CHECK(applies(goal, "/./.."));
  CHECK(applies(goal, "<.<.."));
  for (const char* cuts : {".", "/..", "/./.", "/./...", "/././..", "/.x.."}) {
    CAPTURE(cuts);
    CHECK_FALSE(applies(goal, cuts));
  }
  CHECK_FALSE(applies(goal.with("j", {0, 1}), "/./.."));
  CHECK_FALSE(applies(goal.with("j", {0, 2, false, false, true}), "/.<.<.."));
}

}  // namespace
}  // namespace proviso::testing
