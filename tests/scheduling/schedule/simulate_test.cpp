#include <algorithm>
#include <numeric>

#include "helpers/catch.hpp"
#include "scheduling/schedule/critical.hpp"
#include "scheduling/schedule/named.hpp"
#include "scheduling/schedule/optimum.hpp"
#include "scheduling/schedule/samples.hpp"

namespace proviso::schedule {
namespace {

using testing::agrees;
using testing::number;
using testing::random_instance;

const Expr paper_lambda = pow(Expr(4), Rational(25, 6));

Contest play_named(const std::string& name, const Parameters& parameters) {
  const Algorithm algorithm(parameters);
  Contest outcome = play(named_instance(name, algorithm).jobs, algorithm);
  REQUIRE(outcome.optimum.proved);
  return outcome;
}

std::optional<Rational> named_ratio(const std::string& name, int m, const Rational& alpha) {
  return play_named(name, {m, alpha}).ratio().exact();
}

/// The algorithm word for word, in intervals, with 2^-300 for ε. It returns the starts.
std::vector<Interval> naive_starts(const Instance& jobs, int m, const Rational& alpha, int lambda) {
  constexpr Precision bits = 2000;
  const auto real = [](const Time& time) {
    return Interval(*time.at.exact() + *time.eps.exact() * pow(Rational(2), -300), bits);
  };
  const auto less = [](const Interval& a, const Interval& b) {
    return compare(a, b) == Signs::negative;
  };
  std::vector<Interval> starts(jobs.size());
  std::vector<Interval> free_at(m, Interval(bits));
  std::vector<std::size_t> left(jobs.size());
  std::iota(left.begin(), left.end(), 0);
  Interval lock(bits);
  while (!left.empty()) {
    Interval first = real(jobs[left[0]].release);
    for (const std::size_t j : left) {
      first = min(first, real(jobs[j].release));
    }
    Interval& machine = *std::min_element(free_at.begin(), free_at.end(), less);
    const Interval now = max(max(lock, first), machine);
    const auto key = [&](std::size_t j) {
      return std::tuple(less(now, real(jobs[j].release)), -*real(jobs[j].size).lower(),
                        *real(jobs[j].release).lower(), j);
    };
    const std::size_t j = *std::min_element(left.begin(), left.end(),
                                            [&](auto a, auto b) { return key(a) < key(b); });
    const Interval size = real(jobs[j].size);
    starts[j] = now;
    machine = now + size;
    lock = now + Interval(alpha, bits) * size * pow(Interval(lambda, bits), -(now / size));
    std::erase(left, j);
  }
  return starts;
}

/// Every order of the jobs, each going to the machine that is free first.
Rational brute_force_optimum(const Instance& jobs, int m) {
  std::vector<std::size_t> sequence(jobs.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  std::vector<std::pair<int, int>> halves;
  for (const Job& job : jobs) {
    halves.emplace_back(*(*job.release.at.exact() * 2).to_int64(),
                        *(*job.size.at.exact() * 2).to_int64());
  }
  int best = INT32_MAX;
  do {
    std::vector<int> free_at(m);
    for (const std::size_t j : sequence) {
      int& machine = *std::min_element(free_at.begin(), free_at.end());
      machine = std::max(machine, halves[j].first) + halves[j].second;
    }
    best = std::min(best, *std::max_element(free_at.begin(), free_at.end()));
  } while (std::next_permutation(sequence.begin(), sequence.end()));
  return {best, 2};
}

void require_feasible(const Instance& jobs, const Plan& plan, int m) {
  bool feasible = true;
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    const Plan::Slot& slot = plan.jobs[j];
    const Real end = slot.start + jobs[j].size.at;
    feasible = feasible && slot.machine < m && order(jobs[j].release.at, slot.start) <= 0 &&
               order(end, plan.makespan) <= 0;
    for (std::size_t k = 0; k < j; ++k) {
      const Plan::Slot& other = plan.jobs[k];
      feasible = feasible && (other.machine != slot.machine || order(end, other.start) <= 0 ||
                              order(other.start + jobs[k].size.at, slot.start) <= 0);
    }
  }
  REQUIRE(feasible);
}

TEST_CASE("the hard instances have their known ratios") {
  for (const int m : {2, 3, 7, 40}) {
    REQUIRE(named_ratio("one-one-two", m, 0) == Rational(3, 2));
  }
  REQUIRE(named_ratio("case1", 4, {1, 64}) == Rational(67, 64));
  REQUIRE(named_ratio("case2", 6, {1, 10}) == Rational(1208588, 795245));
  REQUIRE(named_ratio("case2", 10, {1, 20}) == Rational(14412363, 9460165));
  REQUIRE(named_ratio("m3-tight", 3, number("0.07066")) == Rational(142934, 96467));
  for (const Rational& alpha : {Rational(0), number("0.0123457"), number("0.1")}) {
    const Rational q = 1 - alpha;
    REQUIRE(named_ratio("four-chain", 4, alpha) ==
            (1 + 2 * (1 + alpha) * pow(q, 3)) / (1 + pow(q, 3)));
    REQUIRE(named_ratio("four-chain", 5, alpha) == named_ratio("four-chain", 4, alpha));
    REQUIRE(named_ratio("case2", 6, alpha) ==
            (1 + 2 * (1 + 2 * alpha) * pow(q, 5)) / (1 + pow(q, 5)));
  }
  REQUIRE_THROWS_AS(named_ratio("case2", 5, 0), InputError);
  REQUIRE_THROWS_AS(named_ratio("m3-tight", 3, 1), InputError);
}

TEST_CASE("an irrational alpha keeps its exact ties") {
  // SLEEPY's ratio, (5 - sqrt 5)/2.
  REQUIRE(
      agrees(play_named("case1", {2, (3 - sqrt(Expr(5))) / 2}).ratio(), "1.38196601125010515180"));
  // The best alpha for m = 3 gives 1 + (5 + sqrt 177)/38.
  const Contest outcome = play_named("m3-tight", {3, (15 - sqrt(Expr(177))) / 24});
  REQUIRE(order(outcome.ratio(), Real::of(1 + (5 + sqrt(Expr(177))) / 38)) == 0);
}

TEST_CASE("dynamic locking gives the known starts") {
  const Contest three = play_named("case1", {3, Rational(1, 4), 4});
  REQUIRE(three.online.jobs[1].start.at.exact() == Rational(1, 4));
  REQUIRE(agrees(three.online.jobs[2].start.at, "0.42677669529663688110"));
  REQUIRE(agrees(three.ratio(), "1.42677669529663688110"));

  const Contest five = play_named("one-one-two", {4, Rational(1, 64), paper_lambda});
  const std::vector<std::string> starts{"0", "1", "0.015625", "0.045496134316467699493",
                                        "0.072898281857513135676"};
  for (std::size_t j = 0; j < starts.size(); ++j) {
    REQUIRE(agrees(five.online.jobs[j].start.at, starts[j]));
  }
  REQUIRE(agrees(five.ratio(), "1.0364491409287565678"));
}

TEST_CASE("a lock carries the coefficient of eps, not a flag") {
  const Instance jobs{{{0, 1}, {4}}, {{0, 1}, {1}}, {{1, 1}, {4}}};
  REQUIRE(simulate(jobs, Algorithm({2, Rational(1, 4), 4})).makespan.exact() == Rational(6));
  REQUIRE(simulate(jobs, Algorithm({2, Rational(1, 4), 1})).makespan.exact() == Rational(5));
}

TEST_CASE("a dynamic lock is exact where it is rational") {
  // (4^(25/6))^(-6/25) = 1/4.
  const Instance jobs(2, Job{{6}, {25}});
  const Schedule schedule = simulate(jobs, Algorithm({2, Rational(1, 5), paper_lambda}));
  REQUIRE(schedule.jobs[1].start.at.exact() == Rational(29, 4));
}

TEST_CASE("starts and their eps agree with a naive run at a tiny real eps") {
  const int lambda = GENERATE(1, 3);
  Random random(3);
  for (int i = 0; i < 150; ++i) {
    Instance jobs = random_instance(random, 7);
    jobs[0].size.eps = random.integer(-1, 1);
    const int m = static_cast<int>(random.integer(1, 4));
    const Rational alpha(random.integer(0, 4), 4);
    const Schedule schedule = simulate(jobs, Algorithm({m, alpha, lambda}));
    const std::vector<Interval> expected = naive_starts(jobs, m, alpha, lambda);
    for (std::size_t j = 0; j < jobs.size(); ++j) {
      const Time& start = schedule.jobs[j].start;
      const Interval error =
          (start.at + start.eps * pow(Rational(2), -300)).enclosure(700) - expected[j];
      CAPTURE(lambda, i, j);
      REQUIRE(compare(abs(error), Interval(pow(Rational(2), -550), 64)) == Signs::negative);
    }
  }
}

TEST_CASE("ties go by release, then input order, to the lowest free machine") {
  const Instance jobs{{{0}, {3}}, {{0}, {2}}, {{2}, {1}}, {{1}, {1}}, {{1}, {1}}};
  const Schedule schedule = simulate(jobs, Algorithm({2}));
  REQUIRE(schedule.sequence == std::vector<std::uint32_t>{0, 1, 3, 4, 2});
  REQUIRE(schedule.jobs[4].machine == 0);
  REQUIRE(schedule.jobs[2].machine == 1);
}

TEST_CASE("a release may come just after an irrational start") {
  Instance jobs(3, Job{{}, {1}});
  jobs.push_back({{0, 1}, {5}, 2});
  const Contest outcome = play(jobs, Algorithm({3, Rational(1, 4), 4}));
  REQUIRE(outcome.online.jobs[3].start.at.exact() == Rational(1));
  REQUIRE(agrees(outcome.optimum.schedule.makespan, "5.42677669529663688110"));
  jobs[2].after = 3;
  REQUIRE_THROWS_AS(simulate(jobs, Algorithm({3})), InputError);
}

TEST_CASE("locks far below the least double still order the jobs") {
  // The locks are near 2^-8000000 and 2^-4000000, and the last start waits for the longer.
  Instance jobs{{{1'000'000}, {2}}, {{1'000'000}, {1}}, {{1'000'001}, {1}}, {{1'000'001}, {1}}};
  const Schedule schedule = simulate(jobs, Algorithm({3, Rational(1, 64), paper_lambda}));
  REQUIRE(schedule.jobs[2].machine == 2);
  REQUIRE(schedule.jobs[3].waited_for == Wait::machine);
  REQUIRE(order(schedule.makespan, 1'000'002) == 1);
}

TEST_CASE("a rule of one's own that spells out the built-in one gives the same schedule") {
  const Expr start = Expr::variable("start");
  const Expr size = Expr::variable("size");
  const Algorithm built_in({3, Rational(1, 4), 3});
  const Algorithm spelt({3, 0, 1, size * exp(-log(Expr(3)) * start / size) / 4});
  Random random(4);
  for (int i = 0; i < 40; ++i) {
    const Instance jobs = random_instance(random, 5);
    const Schedule a = simulate(jobs, built_in);
    const Schedule b = simulate(jobs, spelt);
    REQUIRE(a.sequence == b.sequence);
    const Time gap = a.jobs.back().lock_end - b.jobs.back().lock_end;
    REQUIRE((agrees(gap.at, "0") && agrees(gap.eps, "0")));
  }
}

TEST_CASE("a rule takes a corner on the side of eps, and may not be negative or undefined") {
  const Expr start = Expr::variable("start");
  const auto end = [](const Expr& rule, const Time& at) {
    return Algorithm({2, 0, 1, rule}).lock_end(at, {1});
  };
  REQUIRE(order(end(min(start, 1), {1, 1}), Time{2, 1}) == 0);
  REQUIRE(order(end(min(start, 1), {1, -1}), Time{2, -2}) == 0);
  REQUIRE(order(end(ceil(start), {1, 1}), Time{3, 1}) == 0);
  REQUIRE(order(end(sqrt(start), {4, 4}), Time{6, 5}) == 0);
  REQUIRE_THROWS_WITH(end(1 / start, {}), Catch::Matchers::EndsWith("divides by zero"));
  REQUIRE_THROWS_WITH(end(-start, {0, 1}), Catch::Matchers::EndsWith("is negative"));
  REQUIRE_THROWS_AS(end(Expr::variable("x"), {}), InputError);
  REQUIRE_THROWS_AS(Algorithm({2, -1}), InputError);
  REQUIRE_THROWS_AS(Algorithm({2, 1, Rational(1, 2)}), InputError);
}

TEST_CASE("the optimum agrees with a brute force, in integers and in reals") {
  Random random(5);
  const Real root = Real::of(sqrt(Expr(2)));
  for (int i = 0; i < 600; ++i) {
    Instance jobs = random_instance(random, 7);
    const int m = static_cast<int>(random.integer(1, 4));
    const Rational expected = brute_force_optimum(jobs, m);
    CAPTURE(i, m);
    const Optimum optimum = solve_offline(jobs, {}, m);
    REQUIRE(optimum.proved);
    REQUIRE(optimum.schedule.makespan.exact() == expected);
    require_feasible(jobs, optimum.schedule, m);

    const Optimum rough = solve_offline(jobs, {}, m, Budget(0));
    REQUIRE(order(rough.lower_bound, expected) <= 0);
    REQUIRE((!rough.proved || order(rough.schedule.makespan, expected) == 0));
    require_feasible(jobs, rough.schedule, m);

    for (Job& job : jobs) {
      job.release.at = job.release.at + root;
    }
    REQUIRE(order(solve_offline(jobs, {}, m).schedule.makespan, root + expected) == 0);
  }
}

TEST_CASE("an optimum out of reach leaves bounds") {
  Random random(6);
  Instance jobs(60);
  for (Job& job : jobs) {
    job.size = {random.integer(1'000'000'000, 2'000'000'000)};
  }
  const Contest outcome = play(jobs, Algorithm({7}), Budget(10'000));
  REQUIRE_FALSE(outcome.optimum.proved);
  REQUIRE(order(outcome.ratio(), 1) >= 0);
  REQUIRE(order(outcome.ratio(), outcome.ratio_upper_bound()) < 0);
}

TEST_CASE("the locking chain and the critical jobs of case2 are the paper's") {
  const Algorithm algorithm({6, Rational(1, 10)});
  const Instance jobs = named_instance("case2", algorithm).jobs;
  const Explanation explanation = explain(jobs, simulate(jobs, algorithm));
  REQUIRE(explanation.chain == std::vector<std::uint32_t>{8, 7, 6});
  std::vector expected(6, Critical::early);
  expected.resize(9, Critical::late);
  REQUIRE(explanation.critical == expected);

  const Instance quiet{{{0}, {1}}, {{5}, {1}}};
  REQUIRE(explain(quiet, simulate(quiet, algorithm)).critical ==
          std::vector{Critical::no, Critical::late});
}

}  // namespace
}  // namespace proviso::schedule
