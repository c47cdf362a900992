#include "scheduling/search/exhaustive.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/random.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/schedule/optimum.hpp"
#include "scheduling/search/grid_walk.hpp"

namespace proviso::search {
namespace {

using schedule::to_csv;

Expr fraction(std::int64_t numerator, std::int64_t denominator) {
  return Rational(numerator, denominator);
}

/// Small fractions make many exact ties; the others do not fit the integer clock.
Expr random_alpha(Random& random) {
  switch (random.integer(0, 7)) {
    case 0: return 0;
    case 1: return (Expr(3) - sqrt(Expr(5))) / Expr(2);
    case 2: return Rational(1, 4) + pow(Rational(1, 10), 30) * random.integer(-1, 1);
    case 3: return fraction(random.integer(3, 9), 4);
    case 4: return fraction(random.integer(1, 20'000), 100'000);
    default: return fraction(1, random.integer(2, 8));
  }
}

Expr random_lambda(Random& random) {
  switch (random.integer(0, 5)) {
    case 0: return 4;
    case 1: return pow(Expr(4), fraction(25, 6));
    case 2: return fraction(random.integer(11, 90), 10);
    default: return 1;
  }
}

TEST_CASE("the enumeration gives each multiset once, in the order of the tie") {
  const Grid grid = {1, 2};
  std::vector<std::string> all;
  for_each_grid_instance(grid, 3, [&](const schedule::Instance& instance) {
    all.push_back(to_csv(instance));
    return true;
  });
  CHECK(all.size() == 8 + 36 + 120);
  CHECK(std::set(all.begin(), all.end()).size() == all.size());
  CHECK(all[2] == to_csv({grid.job(1, 1)}));
  CHECK(all[9] == to_csv({grid.job(0, 1), grid.job(0, 2)}));

  std::size_t next = 1;
  const auto every_third = [&](const schedule::Instance& instance) {
    CHECK(to_csv(instance) == all.at(next));
    next += 3;
    return next < 50;
  };
  CHECK_FALSE(for_each_grid_instance(grid, 3, every_third, 1, 3));
  CHECK(count_instances({3, 4}, 7) == 15'380'936);
  CHECK(count_instances({4, 6}, 7) == 869'648'207);
}

TEST_CASE("the plain search keeps the first worst instance of the enumeration") {
  const Problem problem = {{2, fraction(1, 4)}, 4, Method::plain_grid, {1, 3}};
  const schedule::Algorithm algorithm(problem.parameters);
  Rational most = 0;
  std::string first;
  std::int64_t count = 0;
  for_each_grid_instance(problem.grid, problem.jobs, [&](const schedule::Instance& instance) {
    ++count;
    if (const Rational ratio = play(instance, algorithm).ratio().exact().value(); ratio > most) {
      most = ratio;
      first = to_csv(instance);
    }
    return true;
  });
  const SearchTally tally = find_worst(problem).tally;
  CHECK(tally.worst.ratio.exact() == most);
  CHECK(to_csv(tally.worst.jobs) == first);
  CHECK(tally.instances == count);
  CHECK(tally.visited == count);
}

TEST_CASE("the fast grid search agrees with the plain one") {
  const int seed = GENERATE(range(0, 80));
  Random random(seed);
  const auto small = [&](int low, int high) { return static_cast<int>(random.integer(low, high)); };
  Problem problem = {{small(1, 4), random_alpha(random), random_lambda(random)},
                     7,
                     Method::grid,
                     {small(0, 3), small(1, 5), !random.one_in(4)}};
  while (count_instances(problem.grid, problem.jobs) > 2500) {
    --problem.jobs;
  }
  CAPTURE(seed, problem.parameters.machines, problem.parameters.alpha, problem.parameters.lambda,
          problem.jobs, problem.grid.last_release, problem.grid.largest_size);
  const Finding fast = find_worst(problem, small(1, 2));
  problem.method = Method::plain_grid;
  const Finding plain = find_worst(problem, 1);
  REQUIRE(fast.complete);
  CHECK(fast.tally.instances == count_instances(problem.grid, problem.jobs));
  CHECK(fast.tally.instances == plain.tally.instances);
  CHECK(to_csv(fast.tally.worst.jobs) == to_csv(plain.tally.worst.jobs));
}

TEST_CASE("for each multiset of sizes the walk finds what no smaller instance accounts for") {
  const int seed = GENERATE(range(0, 40));
  Random random(seed);
  const auto small = [&](int low, int high) { return static_cast<int>(random.integer(low, high)); };
  const schedule::Algorithm algorithm({small(2, 4), random_alpha(random), random_lambda(random)});
  const Grid grid = {small(0, 3), small(2, 4), !random.one_in(4)};
  int jobs = 7;
  while (count_instances(grid, jobs) > 8000) {
    --jobs;
  }
  std::map<std::vector<int>, SearchTally> by_sizes;
  for_each_grid_instance(grid, jobs, [&](const schedule::Instance& instance) {
    std::vector<int> sizes;
    int divisor = 0;
    for (const schedule::Job& job : instance) {
      sizes.push_back(static_cast<int>(job.size.at.fraction().numerator()));
      divisor = std::gcd(divisor, sizes.back());
    }
    std::sort(sizes.begin(), sizes.end());
    const schedule::Contest outcome = play(instance, algorithm);
    const auto ends_early = [&](std::uint32_t job) {
      return compare(outcome.online.jobs[job].start.at + instance[job].size.at,
                     outcome.online.makespan, tie_precision) == Signs::negative;
    };
    const std::vector<std::uint32_t>& sequence = outcome.online.sequence;
    if (divisor == 1 && std::all_of(sequence.begin(), sequence.end() - 1, ends_early)) {
      by_sizes[sizes].offer({instance, outcome.ratio()});
    }
    return true;
  });
  const GridClock clock = GridClock::make(algorithm, grid, jobs).value();
  for (const auto& entry : by_sizes) {
    SearchTally found;
    const Deadline none;
    GridWalk(grid, clock, algorithm, found, none).cover(entry.first);
    CAPTURE(seed, entry.first, to_csv(found.worst.jobs), to_csv(entry.second.worst.jobs));
    CHECK_FALSE(found.offer(entry.second.worst));
  }
}

TEST_CASE("on larger grids it agrees with an enumerator that shares no code with it") {
  const int seed = GENERATE(range(0, 40));
  Random random(seed);
  const auto small = [&](int low, int high) { return static_cast<int>(random.integer(low, high)); };
  const int denominator = small(1, 16);
  const int numerator = small(0, random.one_in(4) ? denominator + 2 : 1);
  Problem problem = {
      {small(2, 5), fraction(numerator, denominator)}, 9, Method::grid, {small(0, 4), small(2, 6)}};
  while (count_instances(problem.grid, problem.jobs) > 150'000) {
    --problem.jobs;
  }
  std::vector<std::string> words = {testing::build_path("plain_grid")};
  for (const int number : {problem.parameters.machines, problem.jobs, problem.grid.last_release,
                           problem.grid.largest_size, numerator, denominator}) {
    words.push_back(std::to_string(number));
  }
  const SearchTally tally = find_worst(problem, 1).tally;
  const Rational ratio = tally.worst.ratio.exact().value();
  std::string found = tally.instances.to_string() + " " + ratio.numerator().to_string() + "/" +
                      ratio.denominator().to_string();
  for (const schedule::Job& job : tally.worst.jobs) {
    found.append(" ").append(release_text(job)).append(",").append(size_text(job));
  }
  CAPTURE(words);
  CHECK(testing::run_process(words).out == found + "\n");
}

TEST_CASE("the clock encloses the end of a dynamic lock, and narrowly") {
  const int seed = GENERATE(range(0, 40));
  Random random(seed);
  const Rational alpha(random.integer(1, 999), 1000);
  const Rational lambda(random.integer(101, 100'000), 100);
  const GridClock clock =
      GridClock::make(schedule::Algorithm({3, alpha, lambda}), {9, 9}, 6).value();
  for (int round = 0; round < 25; ++round) {
    const auto size = static_cast<int>(random.integer(1, 9));
    const Stamp start = 2 * random.integer(0, clock.unit() * random.integer(0, 8));
    const StampRange end = clock.lock_end({start, start}, size, clock.full_lock(size));
    const Interval lock = pow(Interval(lambda, 200), Rational(-start, clock.unit() * size)) *
                          Interval(alpha * size * clock.unit(), 200);
    CAPTURE(seed, round);
    CHECK(Interval(Rational((end.low - start) & ~1), Rational((end.high - start) & ~1), 200)
              .contains(lock));
    CHECK(end.high - end.low < clock.unit() >> 36);
  }
}

}  // namespace
}  // namespace proviso::search
