#include "scheduling/search/exhaustive.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/schedule/optimum.hpp"
#include "scheduling/search/record_file.hpp"
#include "scheduling/search/run_type.hpp"

namespace proviso::search {
namespace {

Rational worst_real_ratio(int machines, int jobs, const Rational& alpha) {
  const Finding finding = find_worst({{machines, alpha}, jobs, Method::continuous}, 1);
  REQUIRE(finding.complete);
  REQUIRE(finding.tally.is_sharp());
  return finding.tally.worst.ratio.exact().value();
}

/// A run of the simulator, in the terms of the continuous search.
struct TypedRun {
  int jobs = 0;
  ReleasePattern pattern{};
  std::vector<Rational> point;
};

/// Keeps the jobs up to the one that ends last. Requires a release at 0, and no eps.
TypedRun typed_run(const schedule::Instance& instance, const schedule::Algorithm& algorithm) {
  const schedule::Contest outcome = play(instance, algorithm);
  std::vector<Rational> releases;
  std::vector<Rational> sizes;
  std::vector<Rational> starts;
  TypedRun run;
  for (const std::uint32_t job : outcome.online.sequence) {
    releases.push_back(instance[job].release.at.exact().value());
    sizes.push_back(instance[job].size.at.exact().value());
    starts.push_back(outcome.online.jobs[job].start.at.exact().value());
    if (starts.back() + sizes.back() == outcome.online.makespan.exact()) {
      run.jobs = static_cast<int>(starts.size());
    }
  }
  const auto waits = [&](int job) {
    return *std::min_element(releases.begin() + job, releases.end()) == starts[job];
  };
  const Rational optimum = outcome.optimum.schedule.makespan.exact().value();
  for (int job = 0; job < run.jobs; ++job) {
    int anchor = job;
    while (!waits(anchor) && sizes[anchor] >= sizes[job]) {
      --anchor;
    }
    run.pattern[job] = static_cast<std::uint8_t>(anchor);
    run.point.push_back(sizes[job] / optimum);
  }
  for (int job = 1; job < run.jobs; ++job) {
    run.point.push_back(starts[job] / optimum);
  }
  return run;
}

bool meets(const std::vector<Constraint>& rows, const TypedRun& run, const Rational& alpha) {
  return std::all_of(rows.begin(), rows.end(), [&](const Constraint& row) {
    return value_at<Rational>(row.form, run.point, alpha) <= row.bound;
  });
}

/// Whether some path from here to a leaf has only rows that `run` meets.
bool reaches_a_leaf(const RunType& type, LinearSolver& solver, const Choices& choices,
                    const TypedRun& run) {
  const auto cases = type.split(choices, solver.estimate(nullptr).value().point);
  return !cases || std::any_of(cases->begin(), cases->end(), [&](const Case& next) {
    solver.push(next.rows);
    const bool reached = meets(next.rows, run, solver.program().alpha) &&
                         reaches_a_leaf(type, solver, next.choices, run);
    solver.pop(next.rows.size());
    return reached;
  });
}

TEST_CASE("branching loses no run of the simulator") {
  const int seed = GENERATE(range(0, 1500));
  Random random(seed);
  const auto machines = static_cast<int>(random.integer(1, 4));
  const Rational alpha(random.integer(0, 4), random.one_in(3) ? 4 : 32);
  const std::int64_t spread = random.one_in(2) ? 4 : 40;
  schedule::Instance instance;
  for (std::int64_t left = random.integer(3, 8); left > 0; --left) {
    const std::int64_t release = instance.empty() ? 0 : random.integer(0, spread);
    instance.push_back({{release, 0}, {random.integer(1, spread), 0}});
  }
  CAPTURE(seed, machines, alpha, to_csv(instance));
  const TypedRun run = typed_run(instance, schedule::Algorithm({machines, alpha}));
  if (run.jobs <= 5) {
    std::int64_t number = count_patterns(run.jobs) - 1;
    while (number >= 0 && pattern_numbered(number, run.jobs) != run.pattern) {
      --number;
    }
    CHECK(number >= 0);
  }
  const RunType type(run.pattern, run.jobs, machines, alpha);
  LinearSolver solver(type.relaxation());
  REQUIRE(meets(solver.program().rows, run, alpha));
  CHECK(reaches_a_leaf(type, solver, {}, run));
}

TEST_CASE("there are Catalan's number of release patterns, all different") {
  std::set<ReleasePattern> patterns;
  for (std::int64_t number = 0; number < count_patterns(7); ++number) {
    patterns.insert(pattern_numbered(number, 7));
  }
  CHECK(patterns.size() == 429);
  CHECK(count_patterns(12) == 208'012);
}

TEST_CASE("bounds on a linear program hold for any multipliers, and are tight for GLPK's") {
  const int seed = GENERATE(range(0, 60));
  Random random(seed);
  const Rational alpha(random.integer(0, 1000), 1000);
  const RunType type(pattern_numbered(random.integer(0, 41), 5), 5, 2, alpha);
  LinearSolver solver(type.relaxation());
  const ExactOptimum optimum = solver.maximise_exactly(nullptr);
  CAPTURE(seed);
  for (const Constraint& row : solver.program().rows) {
    CHECK(value_at<Rational>(row.form, optimum.point, alpha) <= row.bound);
  }
  CHECK(value_at<Rational>(solver.program().objective, optimum.point, alpha) == optimum.value);

  Estimate estimate = solver.estimate(nullptr).value();
  CHECK(std::abs(estimate.value + optimum.value.approximate()) < 1e-8);
  CHECK(solver.tight_bound(estimate) == optimum.value);
  CHECK(solver.quick_bound(estimate) < optimum.value + Rational(1, 100'000'000));
  for (double& dual : estimate.multipliers) {
    CHECK(solver.quick_bound(estimate) >= optimum.value);
    dual += static_cast<double>(random.integer(-100, 100)) * 1e-12;
  }
}

TEST_CASE("the continuous search finds the known worst ratios") {
  // Chen and Vestjens: LPT is 3/2-competitive, and no better with m + 1 jobs.
  const int machines = GENERATE(2, 3, 4);
  CHECK(worst_real_ratio(machines, machines, 0) == 1);
  CHECK(worst_real_ratio(machines, 5, 0) == Rational(3, 2));
}

TEST_CASE("the continuous search meets the formulas of the hard instances") {
  const Rational alpha(3533, 50'000);
  CHECK(worst_real_ratio(3, 6, alpha) == 1 + (1 - alpha) / (2 - alpha));
  const Rational q = 1 - Rational(31, 200);
  CHECK(worst_real_ratio(4, 6, 1 - q) == (1 + 2 * (2 - q) * q * q * q) / (1 + q * q * q));
  // m equal jobs at once are worst when locks are long.
  CHECK(worst_real_ratio(4, 4, Rational(1, 3)) == 2);
  // One machine is never idle while a job waits.
  CHECK(worst_real_ratio(1, 4, Rational(1, 2)) == 1);
  // Far below what a double can tell from LPT.
  const Rational tiny = pow(Rational(1, 10), 25);
  CHECK(worst_real_ratio(3, 4, tiny) == 1 + (1 - tiny) / (2 - tiny));
}

TEST_CASE("no grid instance is worse than the continuous search allows") {
  const int seed = GENERATE(range(0, 16));
  Random random(seed);
  const auto machines = static_cast<int>(random.integer(2, 4));
  const Rational alpha(random.integer(0, 12), random.one_in(2) ? 12 : 48);
  const int jobs = machines == 2 ? 4 : 5;
  CAPTURE(seed, machines, alpha);
  const Rational real = worst_real_ratio(machines, jobs, alpha);
  const SearchTally grid = find_worst({{machines, alpha}, jobs, Method::grid, {4, 8}}, 1).tally;
  CHECK(grid.worst.ratio.exact().value() <= real);
}

TEST_CASE("the order of the pieces, and a record between them, change nothing") {
  const Problem problem =
      GENERATE(Problem{{3, Rational(1, 10)}, 5, Method::continuous},
               Problem{{2, 0}, 4, Method::continuous}, Problem{{3, 0}, 5, Method::grid, {2, 4}},
               Problem{{3, Rational(1, 8), 4}, 5, Method::grid, {2, 4}},
               Problem{{3, Rational(1, 8), 4}, 5, Method::continuous});
  const SearchTally expected = find_worst(problem, 2).tally;

  const auto plan = make_plan(problem);
  Record record = {{Entry{problem}}};
  for (std::int64_t piece = plan->pieces() - 1; piece >= 0; --piece) {
    Entry& entry = record.entries[0];
    SearchTally tally = {entry.tally.worst};
    REQUIRE(plan->run(piece, tally, {}));
    entry.tally.add(tally);
    entry.done.insert(piece, piece + 1);
    record = record_from_json(Json::parse(to_json(record).dump()));
  }
  const Finding backwards = Ledger(record).findings().at(0);
  CHECK(backwards.complete);
  CHECK(backwards.tally.ratio_enclosure().upper() == expected.ratio_enclosure().upper());
  CHECK(backwards.tally.instances == expected.instances);
  CHECK(to_csv(backwards.tally.worst.jobs) == to_csv(expected.worst.jobs));
}

TEST_CASE("a deadline that has passed leaves the search incomplete") {
  const Finding finding =
      find_worst({{3, 0}, 6, Method::continuous}, 2, Deadline::after(std::chrono::seconds(0)));
  CHECK_FALSE(finding.complete);
}

}  // namespace
}  // namespace proviso::search
