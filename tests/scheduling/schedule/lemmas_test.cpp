#include "scheduling/schedule/lemmas.hpp"

#include <set>

#include "helpers/catch.hpp"
#include "scheduling/schedule/named.hpp"
#include "scheduling/schedule/samples.hpp"

namespace proviso::schedule {
namespace {

using Names = std::set<std::string>;

Names violated(const Instance& jobs, const Algorithm& algorithm, const Contest& outcome) {
  const auto checks = check_lemmas(jobs, algorithm, outcome);
  Names names;
  for (std::size_t i = 0; i < checks.size(); ++i) {
    REQUIRE_FALSE(checks.at(i).unsettled);
    if (checks.at(i).violated) {
      names.insert(name_of(all_lemmas.at(i)));
    }
  }
  return names;
}

/// A schedule written by hand, as (start, machine), beside the true optimum.
Contest by_hand(const Instance& jobs, int m, const std::vector<std::pair<Rational, int>>& starts) {
  Contest outcome{{}, solve_offline(jobs, {}, m)};
  for (const auto& [start, machine] : starts) {
    outcome.online.jobs.push_back({{start}, {start}, machine});
  }
  return outcome;
}

/// The largest W/((m-1) α P̂) over all pairs of multiples of 1/8, from the definitions.
Rational closest_waste(const Instance& jobs, const Schedule& online, int m, const Rational& alpha) {
  const auto eighths = [](const Real& value) { return *(*value.exact() * 8).to_int64(); };
  const std::int64_t horizon = eighths(online.makespan);
  std::vector<std::array<std::int64_t, 3>> rows;
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    const std::int64_t start = eighths(online.jobs[j].start.at);
    rows.push_back({eighths(jobs[j].release.at), start, start + eighths(jobs[j].size.at)});
  }
  std::int64_t top = 0;
  std::int64_t bottom = 1;
  for (std::int64_t s = 0; s < horizon; ++s) {
    std::int64_t waste = 0;
    for (std::int64_t t = s; t < horizon; ++t) {
      std::int64_t busy = 0;
      std::int64_t extended = 0;
      bool pending = false;
      for (const auto& [release, start, end] : rows) {
        busy += start <= t && t < end ? 1 : 0;
        pending = pending || (release <= t && t < start);
        extended += start <= t ? std::max<std::int64_t>(0, end - std::max(start, s)) : 0;
      }
      waste += pending ? m - busy : 0;
      if (waste * bottom > top * extended) {
        top = waste;
        bottom = extended;
      }
    }
  }
  return Rational(top, bottom) / ((m - 1) * alpha);
}

TEST_CASE("the algorithm's own schedules meet every lemma") {
  const int lambda = GENERATE(1, 5);
  Random random(7);
  for (int i = 0; i < 300; ++i) {
    const int m = static_cast<int>(random.integer(1, 4));
    const Algorithm algorithm({m, Rational(random.integer(0, 4), 4), lambda});
    const Instance jobs = testing::random_instance(random, 7);
    CAPTURE(lambda, i);
    REQUIRE(violated(jobs, algorithm, play(jobs, algorithm)).empty());
  }
}

TEST_CASE("the closest approach of the waste lemma agrees with its definition") {
  Random random(8);
  const Rational alpha(1, 4);
  const Algorithm algorithm({3, alpha});
  for (int i = 0; i < 100; ++i) {
    const Instance jobs = testing::random_instance(random, 6);
    const Contest outcome = play(jobs, algorithm);
    const LemmaCheck waste = check_lemmas(jobs, algorithm, outcome)[0];
    CAPTURE(i);
    REQUIRE((waste.left / waste.right).exact() == closest_waste(jobs, outcome.online, 3, alpha));
  }
}

TEST_CASE("the left-over lemma is tight for LPT") {
  // By time 2 LPT has done 3 and the optimum 4, and m t/4 is 1.
  const Algorithm lpt({2});
  const Instance jobs = named_instance("one-one-two", lpt).jobs;
  const LemmaCheck check = check_lemmas(jobs, lpt, play(jobs, lpt))[1];
  REQUIRE_FALSE(check.violated);
  REQUIRE(check.left.exact() == Rational(1));
  REQUIRE(check.right.exact() == Rational(1));
  REQUIRE(check.to.exact() == Rational(2));
}

TEST_CASE("spoilt schedules trip the lemmas") {
  const Algorithm algorithm({2, Rational(1, 4)});
  const Instance pair{{{0}, {2}}, {{0}, {1}}};
  SECTION("a lock that is too long, even by very little") {
    const Algorithm longer({2, Rational(1, 4) + testing::number("1e-40")});
    REQUIRE(violated(pair, algorithm, play(pair, longer)) == Names{"no-idling", "waste"});
  }
  SECTION("static locks where they should decay") {
    const Instance late(2, Job{{1}, {1}});
    REQUIRE(violated(late, Algorithm({2, Rational(1, 4), 3}), play(late, algorithm)) ==
            Names{"no-idling"});
  }
  SECTION("a lock that is too short") {
    REQUIRE(violated(pair, algorithm, play(pair, Algorithm({2}))) == Names{"feasible"});
  }
  SECTION("shortest job first") {
    REQUIRE(violated(pair, algorithm, by_hand(pair, 2, {{{1, 4}, 1}, {0, 0}})) ==
            Names{"longest-first"});
  }
  SECTION("two jobs at once on one machine") {
    REQUIRE(violated(pair, algorithm, by_hand(pair, 2, {{0, 0}, {{1, 2}, 0}})) ==
            Names{"feasible"});
  }
  SECTION("an optimum that starts jobs before their release") {
    // No true pair of schedules can break the left-over lemma.
    const Instance late(2, Job{{1}, {1}});
    Contest outcome = play(late, algorithm);
    outcome.optimum.schedule.jobs = {{0, 0}, {0, 1}};
    REQUIRE(violated(late, algorithm, outcome) == Names{"left-over"});
  }
}

}  // namespace
}  // namespace proviso::schedule
