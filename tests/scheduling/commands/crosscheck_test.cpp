#include <algorithm>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "number/rational.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

using Catch::Matchers::StartsWith;

/// Its one condition is true, and has nothing to do with the ratio of LPT, which is 3/2.
constexpr const char* weakened_system =
    "integer m in 2..inf\nparam alpha = 0\nparam gamma = 0.4\nresult ratio = 1 + gamma\n"
    "condition 1: gamma >= 0.4\n";
constexpr const char* small_search = " --jobs 3 --grid 1,2";

/// Runs `proviso crosscheck` on words separated by spaces.
RunResult crosscheck_on(const std::string& words, const std::string& input = "") {
  return run_proviso(split_at("crosscheck " + words, ' '), {.input = input});
}

std::pair<int, Json> crosscheck_report(const std::string& words, const std::string& input = "") {
  const RunResult result = crosscheck_on(words + " --format json", input);
  CAPTURE(words, result.err);
  REQUIRE(result.err.empty());
  return {result.status, result.json()};
}

std::string searches_in(const Json& report) {
  std::vector<std::string> names;
  for (const Json& search : report.at("searches").items()) {
    names.push_back(search.at(search.find("name") != nullptr ? "name" : "method").text());
  }
  return joined(names, " ");
}

Rational lower_end(const Json& enclosure) { return *Rational::parse(enclosure.at("lower").text()); }

TEST_CASE("the theorem for three machines is consistent, and nearly attained") {
  const auto [status, report] = crosscheck_report("m3 --jobs 4 --grid 2,3");
  CHECK(status == 0);
  CHECK(report.at("schema").text() == "1");
  CHECK(report.at("verdict").text() == "consistent");
  CHECK(report.at("ratio").at("exact").text() == "14817/10000");
  CHECK(report.at("worst").at("ratio").at("exact").text() == "142934/96467");
  CHECK(searches_in(report) == "grid continuous adversary one-one-two case1 m3-tight");
  // C(22, 4) - 1 multisets of 18 kinds, and then the worst of each search.
  CHECK(report.at("instances").text() == "7314");
  CHECK(report.at("lemma_coverage").at("instances").text() == "7320");
  REQUIRE(report.at("lemmas").items().size() == 5);
  for (const Json& lemma : report.at("lemmas").items()) {
    CHECK(lemma.at("verdict").text() == "holds");
  }
  // Three equal jobs at time 0 waste all that the first lock may.
  CHECK(report.at("lemmas").items()[0].at("closest").at("quotient").at("exact").text() == "1");
}

TEST_CASE("by default the general theorem is tried at m = 4, with what cannot be seen") {
  const RunResult result = crosscheck_on("general --brief");
  CHECK(result.status == 0);
  CHECK_THAT(result.out, StartsWith("Cross-validation at m = 4, alpha = 0.015625, lambda = "
                                    "4^(25/6): consistent\nAll 19 conditions hold."));
  CHECK(std::count(result.out.begin(), result.out.end(), '\n') == 4);
  CHECK(has_text(result.out, "15,380,936 grid instances"));
  // 1/(4^20 * 16)
  CHECK(has_text(result.out, "cannot see the margin of ≈5.68e-14"));
}

TEST_CASE("a system weakened until it certifies 1.4 for LPT is a contradiction") {
  const TemporaryFolder folder;
  const std::string saved = folder.path("worst.csv");
  const auto [status, report] =
      crosscheck_report("- --save " + saved + small_search, weakened_system);
  CHECK(status == 1);
  CHECK(report.at("verdict").text() == "contradiction");
  CHECK(report.at("check").at("verdict").text() == "holds");
  CHECK(report.at("gap").at("exact").text() == "-1/10");
  CHECK(read_file(saved) == "release,size\n0,1\n0,1\n0+eps,2\n");
  const RunResult replayed =
      run_proviso({"simulate", "-", "--m", "2", "--format", "json"}, {.input = report.dump()});
  CHECK(replayed.json().at("ratio").at("exact").text() == "3/2");

  const RunResult text = crosscheck_on("- --brief" + std::string(small_search), weakened_system);
  CHECK(text.status == 1);
  CHECK(has_text(text.out, "exceeds the certified 1.4 by 0.1"));
  CHECK(has_text(text.out, "2 of (0, 1); (0+eps, 2)"));
}

TEST_CASE("a ratio that is attained is consistent, and any lower one is not") {
  const std::string sleepy =
      "param m = 2\nparam alpha = (3 - sqrt(5))/2\nparam less = 0\n"
      "result ratio = (5 - sqrt(5))/2 - less\ncondition 1: alpha > 0\n";
  const std::string flags = "-" + std::string(small_search);
  CHECK(crosscheck_on(flags + " --gamma 1/2", weakened_system).status == 0);
  CHECK(crosscheck_on(flags + " --gamma 1/2-1e-200", weakened_system).status == 1);
  CHECK(crosscheck_on(flags, sleepy).status == 0);
  CHECK(crosscheck_on(flags + " --less 1e-200", sleepy).status == 1);
}

TEST_CASE("dropping the one condition that guards a case is caught off the grid") {
  // The grid reaches only 4/3 here, and the true ratio is 1.48168...
  const auto [status, report] = crosscheck_report(
      "- --jobs 4 --grid 1,3", "include \"m3\" except 2m3, 12\nparam gamma = 0.4816\n");
  CHECK(status == 1);
  CHECK(report.at("verdict").text() == "contradiction");
  CHECK(report.at("searches").items()[0].at("standing").text() == "within");
  CHECK(report.at("searches").items()[1].at("standing").text() == "exceeds");
}

TEST_CASE("a cross-validation names the conditions that were left out") {
  const RunResult run = crosscheck_on("- --jobs 3 --grid 1,2 --brief", "include \"m3\" except 2m3");
  CHECK(has_text(run.out, "Left out by 'except': 2m3."));
}

TEST_CASE("a condition that fails, or a withheld ratio, is not a contradiction") {
  for (const std::string flags : {"m3 --gamma 0.4816", "general --m 3", "general --lambda 1/2"}) {
    const auto [status, report] = crosscheck_report(flags + small_search);
    CAPTURE(flags);
    CHECK(status == 1);
    CHECK(report.at("verdict").text() == "not-certified");
    CHECK(report.at("certified").text() == "false");
    CHECK((report.find("not_simulated") != nullptr) == (flags == "general --lambda 1/2"));
  }
  CHECK(has_text(crosscheck_on("m3 --gamma 0.4816" + std::string(small_search)).out,
                 "Conditions 2m3, 12 fail."));
}

TEST_CASE("crosscheck takes the least m that the range and the assumptions allow") {
  const auto [extra, flags, m] = GENERATE(table<std::string, std::string, std::string>({
      {"", "", "2"},
      {"", " --m 9,5", "5"},
      {"", " --m 3..100", "3"},
      {"assume m^2 > 10\n", "", "4"},
  }));
  const Json report = crosscheck_report("- --jobs 1" + flags, weakened_system + extra).second;
  CHECK(report.at("parameters").at("m").text() == m);
  // One job shows nothing, so this is the hard instance for LPT.
  CHECK(report.at("worst").at("found_by").text() == "one-one-two");
}

TEST_CASE("a search that is cut short is unknown, unless it has found a contradiction") {
  const auto [status, report] = crosscheck_report("general --timeout 1e-9");
  CHECK(status == 3);
  CHECK(report.at("verdict").text() == "unknown");
  CHECK(report.at("complete").text() == "false");

  const RunResult huge = run_proviso(
      split_at("crosscheck - --m 3 --alpha 0.07 --jobs 14 --grid 20,20 --format json", ' '),
      {.input = weakened_system, .signal_when = has_warned("by a rough estimate")});
  CHECK(huge.status == 1);
  CHECK(huge.json().at("verdict").text() == "contradiction");
  CHECK(huge.json().at("complete").text() == "false");
  CHECK(has_text(huge.err, "warning: by a rough estimate"));
}

TEST_CASE("the number of threads does not change a cross-validation") {
  const std::string flags = "general --m 5 --jobs 7 --grid 1,3 --lemmas 1000 --threads ";
  const Json report = crosscheck_report(flags + "1").second;
  CHECK(report.dump() == crosscheck_report(flags + "2").second.dump());
  CHECK(searches_in(report) == "grid continuous adversary one-one-two case1 four-chain");
  CHECK(lower_end(report.at("worst").at("ratio")) > Rational(149, 100));
  // 454 instances have at most 3 jobs of 12 kinds.
  CHECK(report.at("lemma_coverage").at("exhausted_jobs").text() == "3");
  CHECK(report.at("lemma_coverage").at("sampled").text() == "546");
}

TEST_CASE("a false fact is a contradiction, though the ratio is within its bound") {
  const TemporaryFolder folder;
  const std::string system =
      "premise \"quantities of a run\"\nparam m = 2\nparam alpha = 0\nresult ratio = 2\n"
      "real s, p, y in [0, inf)\nassume early \"a guess\": s <= 0.9\nassume short: p <= 1\n"
      "assume other: y <= 1\ncondition 1: s + p <= ratio\n";
  const std::string flags = "- --jobs 4 --grid 1,1 --save " + folder.path("run.csv");
  const auto [status, report] = crosscheck_report(flags, system);
  CHECK(status == 1);
  CHECK(report.at("verdict").text() == "contradiction");
  const std::vector<Json>& facts = report.at("facts").items();
  REQUIRE(facts.size() == 3);
  CHECK(facts[0].at("verdict").text() == "violated");
  CHECK(facts[1].at("verdict").text() == "holds");
  CHECK(std::stod(facts[1].at("closest").at("slack").text()) < 0.01);
  CHECK(has_text(facts[2].at("reason").text(), "y, which is not observed"));

  const Json run =
      run_proviso({"simulate", folder.path("run.csv"), "--m", "2", "--format", "json"}).json();
  CHECK(Rational::parse(run.at("jobs").items().back().at("start").at("exact").text()).value() >
        Rational(9, 10) * lower_end(run.at("optimum")));
  CHECK(has_text(crosscheck_on(flags + " --brief", system).out,
                 "The fact early (a guess) is violated"));
}

TEST_CASE("crosscheck names what it lacks") {
  const auto [words, input, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"late-pair", "", "needs a result 'ratio'"},
      {"-", "param m = 2\nresult ratio = 2\ncondition 1: m > 0", "needs 'alpha'"},
      {"-", "param alpha = 0\nresult ratio = 2\ncondition 1: alpha >= 0", "needs 'm'"},
      {"- --alpha -1", weakened_system, "alpha must be at least 0"},
      {"m3 --alpha [0.07,0.071]", "", "'alpha' has a range"},
      {"general --m 1001", "", "from 1 to 1000"},
      {"general --m [4,5]", "", "'m' has a range"},
      {"general --alpha 2 --continuous-jobs 3", "", "an alpha of at most 1"},
      {"general --grid 3", "", "R,P"},
      {"general --jobs 65", "", "--jobs"},
  }));
  const RunResult result = crosscheck_on(words, input);
  CAPTURE(words, result.err);
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK(has_text(result.err, cause));
}

}  // namespace
}  // namespace proviso::testing
