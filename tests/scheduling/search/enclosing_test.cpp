#include "scheduling/search/enclosing.hpp"

#include <cmath>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/search/adversary.hpp"
#include "scheduling/search/exhaustive.hpp"
#include "scheduling/search/lock_bounds.hpp"
#include "support/source.hpp"

namespace proviso::search {
namespace {

/// Checks that the enclosure is narrow, and that the saved instance reaches its lower end.
Interval enclosed_worst_ratio(const schedule::Parameters& parameters, int jobs) {
  const Finding finding = find_worst({parameters, jobs, Method::continuous}, 1);
  REQUIRE(finding.complete);
  Interval ratio = finding.tally.ratio_enclosure();
  CHECK(ratio.upper().value() - ratio.lower().value() <= Rational(2, enclosure_steps));
  const auto saved = decode_source("saved", to_csv(finding.tally.worst.jobs));
  const schedule::Instance replayed = read_instance(saved, parameters).jobs;
  CHECK(std::ssize(replayed) <= jobs);
  CHECK(ratio.contains(play(replayed, schedule::Algorithm(parameters)).ratio().enclosure(512)));
  return ratio;
}

TEST_CASE("tangents are below the lock, and secants above it in their sectors") {
  const int seed = GENERATE(range(0, 200));
  Random random(seed);
  const Rational alpha(random.integer(1, 1000), 1000);
  const Rational lambda = 1 + Rational(random.integer(1, 5000), random.one_in(2) ? 1000 : 3);
  const LockBounds bounds(schedule::Algorithm({3, alpha, lambda}));
  const auto slope = [&] { return static_cast<double>(random.integer(0, 3000)) / 1000; };
  const Sector sector{slope(), 3.001 + slope()};
  const auto excess = [&](const LockPlane& plane, double at) {
    const Rational u = Rational::from_double(at);
    const Rational line =
        Rational::from_double(plane.per_size) - Rational::from_double(plane.per_start) * u;
    return Interval(line, 256) - Interval(alpha, 256) * pow(Interval(lambda, 256), -u);
  };
  CAPTURE(seed);
  for (const double at : {sector.low, (sector.low + sector.high) / 2, sector.high}) {
    CHECK(within(excess(bounds.tangent(sector.low), at).signs(), Signs::nonpositive));
    CHECK(within(excess(bounds.secant(sector), at).signs(), Signs::nonnegative));
    CHECK(within(excess(bounds.secant({sector.low}), at).signs(), Signs::nonnegative));
    CHECK(excess(bounds.tangent(at), at).lower().value() > Rational(-1, 1'000'000'000));
  }
  CHECK(excess(bounds.secant(sector), sector.high).upper().value() < Rational(1, 1'000'000'000));
}

TEST_CASE("the enclosure holds the worst ratio where that is known") {
  // All but static, which gives m3-tight; then all but LPT.
  const Rational alpha(1, 10);
  const Rational hair = pow(Rational(1, 10), 20);
  const Rational near = 1 + (1 - alpha) / (2 - alpha);
  CHECK(enclosed_worst_ratio({3, alpha, 1 + hair}, 5).upper().value() >= near);
  CHECK(enclosed_worst_ratio({3, alpha, 1 + hair}, 5).lower().value() <= near + hair);
  CHECK(enclosed_worst_ratio({3, hair, 3}, 4).contains(Rational(3, 2) - hair / 4));
  // Only a job that starts at 0 locks. It holds two halves back, and they then meet LPT's fate.
  CHECK(enclosed_worst_ratio({3, alpha, pow(Expr(10), 400)}, 4).upper().value() >= Rational(3, 2));
  // Of two equal jobs at time 0, one waits for the lock.
  CHECK(enclosed_worst_ratio({2, Rational(9, 10), 5}, 2).contains(Rational(19, 10)));
}

TEST_CASE("the enclosure agrees with what local search reached on four machines") {
  const auto agrees = [](const Interval& ratio, std::int64_t millionths) {
    return ratio.lower().value() < Rational(2 * millionths + 1, 2'000'000) &&
           ratio.upper().value() > Rational(2 * millionths - 1, 2'000'000);
  };
  CHECK(agrees(enclosed_worst_ratio({4, Rational(1, 64), pow(Expr(4), Rational(25, 6))}, 5),
               1'497'214));
  CHECK(agrees(enclosed_worst_ratio({4, Rational(6, 100), Rational(21, 10)}, 6), 1'491'028));
}

TEST_CASE("neither a grid nor the adversary passes the enclosure") {
  const int seed = GENERATE(range(0, 12));
  Random random(seed);
  const schedule::Parameters parameters{
      static_cast<int>(random.integer(2, 4)),
      Rational(random.integer(1, 12), random.one_in(3) ? 12 : 48),
      1 + Rational(random.integer(1, 40), random.one_in(2) ? 1 : 20)};
  const int jobs = parameters.machines == 2 ? 4 : 5;
  CAPTURE(seed);
  const Rational ceiling = enclosed_worst_ratio(parameters, jobs).upper().value();
  const SearchTally grid = find_worst({parameters, jobs, Method::grid, {3, 5}}, 1).tally;
  CHECK(within(compare(grid.worst.ratio, ceiling), Signs::nonpositive));
  const AdversaryFinding found = search_adversary(
      schedule::Algorithm(parameters), {.jobs = jobs, .threads = 1, .restarts = 4, .hops = 20});
  CHECK(within(compare(found.outcome.ratio(), ceiling), Signs::nonpositive));
}

}  // namespace
}  // namespace proviso::search
