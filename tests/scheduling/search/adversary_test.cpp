#include "scheduling/search/adversary.hpp"

#include "helpers/catch.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/schedule/named.hpp"
#include "scheduling/search/exhaustive.hpp"
#include "support/source.hpp"

namespace proviso::search {
namespace {

TEST_CASE("unaided, the adversary beats 3/2 against static locking") {
  const auto [m, percent, jobs] = GENERATE(table<int, int, int>({{5, 10, 10}, {6, 8, 12}}));
  const schedule::Algorithm algorithm({m, Rational(percent, 100)});
  const AdversaryFinding found = search_adversary(algorithm, {.jobs = jobs, .hops = 0});
  CHECK(found.finished);
  CHECK(static_cast<int>(found.worst.size()) <= jobs);

  const auto saved = decode_source("saved", to_csv(found.worst));
  const schedule::Contest replayed =
      play(read_instance(saved, algorithm.parameters()).jobs, algorithm);
  REQUIRE(replayed.optimum.proved);
  CHECK(replayed.ratio().exact() == found.outcome.ratio().exact());
  CHECK(replayed.ratio().exact().value() > Rational(3, 2));
}

TEST_CASE("the adversary comes close to the continuous search, and never passes it") {
  const int m = GENERATE(2, 3, 4);
  const Rational alpha(GENERATE(0, 5, 15, 30), 100);
  const int jobs = m + 2;
  const Rational exact =
      find_worst({{m, alpha}, jobs, Method::continuous}).tally.worst.ratio.exact().value();
  const Rational found =
      search_adversary(schedule::Algorithm({m, alpha}), {.jobs = jobs, .restarts = 12})
          .outcome.ratio()
          .exact()
          .value();
  CAPTURE(m, alpha);
  CHECK(found <= exact);
  CHECK(found > exact - Rational(1, 50));
}

Rational exact_ratio_of(const schedule::Instance& jobs, const schedule::Algorithm& algorithm) {
  return play(jobs, algorithm).ratio().exact().value();
}

TEST_CASE("unaided, the adversary finds nine-jobs exactly") {
  const schedule::Algorithm algorithm({4, Rational(15, 100)});
  const std::uint64_t seed = GENERATE(1, 2);
  CHECK(search_adversary(algorithm, {.jobs = 9, .seed = seed, .restarts = 32})
            .outcome.ratio()
            .exact() == exact_ratio_of(named_instance("nine-jobs", algorithm).jobs, algorithm));
}

TEST_CASE("the adversary takes an instance for one alpha to its best for another") {
  const schedule::Algorithm old({4, Rational(15, 100)});
  const schedule::Algorithm algorithm({4, Rational(152, 1000)});
  const schedule::Instance start = named_instance("ten-jobs", old).jobs;
  REQUIRE(exact_ratio_of(start, algorithm) < Rational(3, 2));
  CHECK(search_adversary(algorithm, {.jobs = 10, .restarts = 1, .hops = 0, .start = start})
            .outcome.ratio()
            .exact() == Rational(985'926'588, 657'233'767));
}

TEST_CASE("the seed decides the adversary's instance, and the threads do not") {
  const schedule::Algorithm algorithm({4, Rational(1, 64), pow(Expr(4), Rational(25, 6))});
  const auto instance = [&](std::uint64_t seed, int threads) {
    return to_csv(
        search_adversary(algorithm, {.jobs = 7, .seed = seed, .threads = threads, .restarts = 6})
            .worst);
  };
  const std::string first = instance(1, 1);
  CHECK(instance(1, 2) == first);
  CHECK(instance(2, 2) != first);
}

TEST_CASE("the adversary finds the scale at which a rule of one's own is weak") {
  // A lock of at most 1/100 is none for long jobs, which leaves LPT's 3/2.
  const Expr lock = min(Expr::variable("size") * Rational(2, 5), Rational(1, 100));
  const AdversaryFinding found =
      search_adversary(schedule::Algorithm({2, 0, 1, lock}), {.jobs = 3, .restarts = 12});
  CHECK(found.outcome.ratio().exact().value() > Rational(1499, 1000));
}

TEST_CASE("an adversary without time says that it did not finish") {
  const AdversaryFinding found = search_adversary(
      schedule::Algorithm({3}), {.jobs = 6, .deadline = Deadline::after(std::chrono::seconds(0))});
  CHECK_FALSE(found.finished);
  CHECK(found.tried == 0);
}

}  // namespace
}  // namespace proviso::search
