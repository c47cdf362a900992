#include <algorithm>
#include <numeric>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "language/load.hpp"
#include "scheduling/crosscheck/crosscheck.hpp"
#include "scheduling/report/crosscheck.hpp"
#include "support/text.hpp"

namespace proviso::crosscheck {
namespace {

const Rational m3_alpha(7066, 100'000);

CrossValidation m3_scheduled_by(Scheduler scheduler) {
  Options options;
  options.jobs = 3;
  options.grid = {1, 2};
  options.scheduler = std::move(scheduler);
  return cross_validate(bind_system(load_system("m3", testing::source_path("conditions"))),
                        options);
}

std::string violated_lemmas(const CrossValidation& result) {
  std::vector<std::string> names;
  for (const LemmaRecord& record : result.lemmas.tally.records()) {
    if (record.violated > 0) {
      names.emplace_back(name_of(record.lemma));
    }
  }
  return joined(names, " ");
}

Scheduler locking_for(const Rational& alpha) {
  return [algorithm = schedule::Algorithm({3, alpha})](const schedule::Instance& jobs) {
    return simulate(jobs, algorithm);
  };
}

/// The algorithm but for its choice among pending jobs. Ties to starts become plain releases.
schedule::Schedule shortest_first(const schedule::Instance& jobs) {
  using schedule::Time;
  const schedule::Algorithm algorithm({3, m3_alpha});
  const auto before = [](const Time& a, const Time& b) { return order(a, b) < 0; };
  schedule::Schedule online;
  online.jobs.resize(jobs.size());
  std::vector<std::uint32_t> left(jobs.size());
  std::iota(left.begin(), left.end(), 0);
  std::vector<Time> free_at(3);
  Time unlocked;
  while (!left.empty()) {
    const auto machine = std::min_element(free_at.begin(), free_at.end(), before);
    const auto start_of = [&](std::uint32_t j) {
      const bool is_held =
          jobs[j].after && std::count(left.begin(), left.end(), *jobs[j].after) > 0;
      return is_held ? Time{1'000'000}
                     : std::max({unlocked, *machine, release_of(jobs[j], online)}, before);
    };
    const std::uint32_t job = *std::min_element(left.begin(), left.end(), [&](auto a, auto b) {
      const int by_start = order(start_of(a), start_of(b));
      return by_start != 0 ? by_start < 0 : before(jobs[a].size, jobs[b].size);
    });
    const Time start = start_of(job);
    unlocked = algorithm.lock_end(start, jobs[job].size);
    *machine = start + jobs[job].size;
    online.jobs[job] = {start, unlocked, static_cast<int>(machine - free_at.begin())};
    std::erase(left, job);
  }
  return online;
}

TEST_CASE("the algorithm's own schedules trip no lemma") {
  const CrossValidation result = m3_scheduled_by(locking_for(m3_alpha));
  CHECK(violated_lemmas(result).empty());
  CHECK(result.conclusion == Conclusion::consistent);
}

TEST_CASE("a lock that is too long is a contradiction, with the smallest instance") {
  const CrossValidation result = m3_scheduled_by(locking_for(m3_alpha + pow(Rational(10), -30)));
  CHECK(violated_lemmas(result) == "waste no-idling");
  CHECK(result.conclusion == Conclusion::contradiction);
  CHECK(result.lemmas.tally.records()[0].instance.size() == 2);
  const std::string text = report::crosscheck_text(result, false, true);
  CHECK(text.find("The waste lemma is violated from time") != std::string::npos);
  CHECK(text.find("The lemmas hold") == std::string::npos);
  const Json waste = report::crosscheck_json(result).at("lemmas").items()[0];
  CHECK(waste.at("verdict").text() == "violated");
  CHECK(waste.at("violation").at("jobs").items().size() == 2);
}

TEST_CASE("starting the shortest job first is a contradiction") {
  const CrossValidation result = m3_scheduled_by(shortest_first);
  CHECK(violated_lemmas(result) == "longest-first");
  CHECK(result.conclusion == Conclusion::contradiction);
}

TEST_CASE("a schedule that cannot be settled leaves the conclusion unknown") {
  const CrossValidation result = m3_scheduled_by(
      [](const schedule::Instance&) -> schedule::Schedule { throw schedule::Unsettled("a tie"); });
  CHECK(result.conclusion == Conclusion::unknown);
  CHECK(report::crosscheck_json(result).at("unsettled_instance").items().size() == 1);
}

}  // namespace
}  // namespace proviso::crosscheck
