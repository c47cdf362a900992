#include <algorithm>
#include <map>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/text.hpp"
#include "language/load.hpp"
#include "scheduling/crosscheck/fact_tests.hpp"
#include "scheduling/crosscheck/quantities.hpp"
#include "scheduling/crosscheck/subject.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "support/source.hpp"

namespace proviso::crosscheck {
namespace {

using Fared = FactRecord::Outcome;

FactTests facts_tested(std::shared_ptr<const System> system, const std::string& machines,
                       FactOptions options = {}) {
  const Subject subject = subject_of(bind_system(std::move(system), {{{"m", machines}}}), {});
  options.jobs = 2 * subject.parameters.machines + 3;
  return test_facts(subject.bound, schedule::Algorithm(subject.parameters), options);
}

std::shared_ptr<const System> shipped_facts(const std::string& name) {
  return load_system(name, testing::source_path("conditions"));
}

std::shared_ptr<const System> system_with(const std::string& statements) {
  return parse_system(decode_source(
      "facts",
      "param m = 3\nparam alpha = 0.1\nresult ratio = 2\ncondition 1: m > 0\n" + statements));
}

/// Adds 1/25 to the lesser side of the last comparison.
void tighten(syntax::Node& formula) {
  if (formula.kind != syntax::Kind::chain) {
    tighten(formula.children.back());
    return;
  }
  const Relation relation = formula.relations.front();
  syntax::Node& side =
      formula
          .children[relation == Relation::greater || relation == Relation::greater_equal ? 1 : 0];
  syntax::Node margin{
      .joint = syntax::Joint::plus, .text = "0.04", .children = {}, .position = side.position};
  side = {.kind = syntax::Kind::sum,
          .text = "",
          .children = {side, margin},
          .position = margin.position};
}

TEST_CASE("the quantities of a run are those worked out by hand") {
  // On two machines with alpha = 1/10. Job 0 is not critical, and a machine idles until 3. The
  // offline schedule runs job 0 and job 3 on one machine, and the others from 3 to 17.5 on the
  // other.
  const std::vector<search::adversary::PlayedJob<schedule::Real>> played = {
      {1, 1, 1, Rational(1, 10), 1},
      {3, 3, 4, Rational(4, 10), 0},
      {3, Rational(34, 10), 3, Rational(3, 10), 0},
      {4, Rational(64, 10), 8, Rational(8, 10), 1},
      {5, Rational(72, 10), Rational(75, 10), Rational(75, 100), 0}};
  const auto run = ObservedRun<schedule::Real>::of(played, 2);
  REQUIRE(run);
  const View<schedule::Real> view{*run, 1, 4, 2};
  const auto value = [&](const std::string& name) {
    CAPTURE(name);
    return find_quantity<schedule::Real>(name).value().value(view).value().exact().value();
  };
  const std::map<std::string, int> tenths = {
      {"C", 147},   {"t", 64},         {"theta", 30},    {"rmin", 10},      {"T", 235},
      {"S", 80},    {"B", 10},         {"V", 1},         {"x", 30},         {"r", 50},
      {"s[1]", 34}, {"p[0]", 40},      {"l_2", 8},       {"p_f", 80},       {"s_e", 34},
      {"o_a", 30},  {"o_b", 100},      {"P_0_r", 46},    {"P_theta_t", 64}, {"W_0_t", 5},
      {"W_t_s", 2}, {"Phat_r_s", 114}, {"Popt_0_r", 40}, {"P_ra_sb", 78}};
  for (const auto& [name, expected] : tenths) {
    CAPTURE(name);
    CHECK(value(name) == Rational(expected, 175));
  }
  for (const auto& [name, expected] : std::map<std::string, Rational>{{"k", 2},
                                                                      {"early", 2},
                                                                      {"pairs", 1},
                                                                      {"early_pairs", 1},
                                                                      {"most", 3},
                                                                      {"alpha_s", {1, 10}},
                                                                      {"u_s", {34, 30}}}) {
    CAPTURE(name);
    CHECK(value(name) == expected);
  }
  CHECK_FALSE(find_quantity<schedule::Real>("p[4]").value().value(view));
  CHECK_FALSE(find_quantity<schedule::Real>("P_s_r").value().value(view));
  for (const char* name : {"alpha", "m", "p_", "p[]", "p[-1]", "p[1,2]", "P_0", "P_0_x", "W"}) {
    CAPTURE(name);
    CHECK_FALSE(find_quantity<double>(name));
  }
  CHECK(views_of(*run, {.pair = true}).size() == 6);
}

TEST_CASE("the facts of the paper's cases hold, and each is caught once it is made stronger") {
  const auto [name, machines] =
      GENERATE(table<std::string, std::string>({{"cases-m3", "3"}, {"cases", "4"}}));
  const auto system = shipped_facts(name);
  // No fact bears on the test of another, so all can be changed at once.
  System stronger = *system;
  for (Assumption& assumption : stronger.assumptions) {
    if (!assumption.name.starts_with("case-")) {
      tighten(assumption.formula);
    }
  }
  for (const auto& [facts, outcome] :
       {std::pair(system, Fared::holds),
        {std::make_shared<const System>(stronger), Fared::violated}}) {
    const FactTests tests = facts_tested(facts, machines);
    CHECK(tests.count(outcome) >= 40);
    for (const FactRecord& record : tests.records) {
      CAPTURE(name, record.name, record.reason, to_csv(record.instance));
      CHECK(record.outcome == (record.name.starts_with("cex-") ? Fared::untested : outcome));
      CHECK(record.instance.empty() == record.name.starts_with("cex-"));
    }
  }
}

void check_job_level_facts(const std::string& machines) {
  const FactTests tests = facts_tested(shipped_facts("job-level"), machines);
  CHECK(tests.records.size() == 17);
  for (const FactRecord& record : tests.records) {
    CAPTURE(machines, record.name, record.reason, to_csv(record.instance));
    CHECK(record.outcome == (record.name.starts_with("cex-") ? Fared::untested : Fared::holds));
  }
}

TEST_CASE("the job-level facts hold on three machines") { check_job_level_facts("3"); }
TEST_CASE("the job-level facts hold on four machines", "[.slow]") { check_job_level_facts("4"); }

void check_slip_is_caught(const std::string& machines, const std::string& formula) {
  System system =
      *parse_system(decode_source("slip", "include \"job-level\"\nassume slip: " + formula),
                    testing::source_path("conditions"));
  std::erase_if(system.assumptions, [](const Assumption& fact) { return fact.name != "slip"; });
  const FactRecord record =
      facts_tested(std::make_shared<const System>(system), machines).records.at(0);
  CAPTURE(formula, record.reason, record.slack);
  CHECK(record.outcome == Fared::violated);
  CHECK_FALSE(record.instance.empty());
}

TEST_CASE("a slip in any job-level fact is caught") {
  const auto [machines, formula] = GENERATE(table<std::string, std::string>({
      {"3", "forall(i in 1..n, r[i] <= s[i-1] + l(i-1))"},
      {"3", "forall(i in 0..n, r[i] + p[i] + l(i)/100 <= 1)"},
      {"3", "forall(i in 0..n-1, s[i] + p[i] + l(n) <= C)"},
      {"3", "forall(i in 0..m-1, s[i] + p[i] > t)"},
      {"4", "forall(i in 0..m-1, s[i+1] >= s[i] + alpha*p[i])"},
      {"4", "forall(i in m..n-1, s[i+1] = s[i] + alpha*p[i])"},
      {"3", "forall(i in 0..n, forall(j in i+1..n, p[i] >= p[j] or r[j] >= s[i] + l(i)))"},
      {"3", "D + R <= m - 0.01"},
      {"3", "B <= 0.99*sum(i in 0..m-1, s[i]) - V"},
      {"3", "V <= (m - 1.01)*alpha*B"},
      {"3", "V <= alpha/2*sum(i in 0..m-1, i*s[i])"},
      {"3", "forall(i in m-2..n, r[i] >= theta)"},
      {"3", "forall(i in 0..m-2, r[i] >= theta or s[i] + 1.1*l(i) <= theta)"},
      {"3", "m*(t - theta) <= W - l(m-2)/10 + most(theta)"},
      {"3",
       "forall(i in 0..m-2, r[i] >= theta or m*(s[i] - r[i]) + (i+1)*(theta - s[i]) + "
       "m*(t - theta) <= W - (m-i)*l(i) + most(r[i]))"},
      {"3",
       "exists(a in 0..n, exists(b in a+1..n, exists(c in b+1..n, triple(a, b, c) <= 1))) or "
       "exists(a in 0..n, exists(b in a+1..n, pair(a, b) <= 0.98))"},
  }));
  check_slip_is_caught(machines, formula);
}

TEST_CASE("a fact is judged only on the runs to which it applies") {
  const auto [statements, outcome, reason] = GENERATE(table<std::string, Fared, std::string>({
      {"assume f: t = s", Fared::violated, ""},
      {"assume f: t = s; assume case-alone: k = 1; integer k in 1..m", Fared::holds, ""},
      {"assume f: t = s; assume k = 1; integer k in 1..m", Fared::holds, ""},
      {"assume f: t = s; param k = 1", Fared::holds, ""},
      {"assume f: t < s; integer k in 2..m", Fared::holds, ""},
      {"assume f: k = 1 => t = s; integer k in 1..m", Fared::holds, ""},
      {"section \"a\"; assume case-a: s = t; end; section \"b\"; assume f: t = s; end",
       Fared::violated, ""},
      {"assume f: t < s", Fared::violated, ""},
      {"assume f: p <= 1/2; real p in [0, 1/2]", Fared::holds, ""},
      {"assume f: p_2 > 0; real p_2", Fared::holds, ""},
      {"assume f: s <= t + 2alpha - 0.02", Fared::violated, ""},
      {"assume f: s > 2 => t < 0", Fared::untested, "no run"},
      {"assume f: t >= 0 or s < 0", Fared::untested, "no run"},
      {"assume f: t < 0; assume case-beaten: s > 1.6", Fared::untested, "no run"},
      {"assume cex-f: t < 0", Fared::untested, "counterexample"},
      {"assume f: t < y; real y", Fared::untested, "it speaks of y"},
      {"assume f: t < 0; assume case-y: y > 0; real y", Fared::untested, "its case speaks of y"},
  }));
  const FactRecord record =
      facts_tested(system_with("premise \"quantities of a run\"\nreal s, t\n" + statements), "3")
          .records.at(0);
  CAPTURE(statements, record.reason, to_csv(record.instance));
  CHECK(record.outcome == outcome);
  CHECK(testing::has_text(record.reason, reason));
}

TEST_CASE("names are not taken for a run's unless the file says so") {
  const FactRecord record = facts_tested(system_with("real t\nassume f: t < 0"), "3").records.at(0);
  CHECK(record.outcome == Fared::untested);
  CHECK(testing::has_text(record.reason, "no premise"));
}

TEST_CASE("the threads do not change the tests of facts, and a lack of time is admitted") {
  const auto system = system_with(
      "premise \"quantities of a run\"\nreal s, V, B\nassume f: s < 1\nassume g: V <= B");
  const auto summary = [&](int threads) {
    std::string text;
    for (const FactRecord& record : facts_tested(system, "3", {.threads = threads}).records) {
      text += std::to_string(record.runs) + to_csv(record.instance);
    }
    return text;
  };
  CHECK(summary(1) == summary(3));
  const FactTests hurried =
      facts_tested(system, "3", {.deadline = Deadline::after(std::chrono::seconds(0))});
  CHECK_FALSE(hurried.finished);
  CHECK(hurried.count(Fared::unknown) == 2);
}

}  // namespace
}  // namespace proviso::crosscheck
