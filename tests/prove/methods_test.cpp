#include <algorithm>
#include <set>

#include "helpers/catch.hpp"
#include "judged.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/search.hpp"
#include "prove/statistics.hpp"
#include "support/error.hpp"

namespace proviso::testing {
namespace {

ProveOptions options_without(std::vector<std::string> names) {
  ProveOptions options;
  options.margins = false;
  options.without = std::move(names);
  return options;
}

TEST_CASE("each method has a name of its own and a meaning") {
  std::set<std::string> names;
  for (const MethodDescription& method : method_descriptions()) {
    CAPTURE(method.name);
    CHECK(names.insert(method.name).second);
    CHECK(method.name.find(',') == std::string::npos);
    CHECK(method.meaning.ends_with('.'));
  }
  CHECK_NOTHROW(require_methods(std::vector(names.begin(), names.end())));
  CHECK_THROWS_AS(require_methods(std::vector<std::string>{"boxes", "boxs"}), InputError);
}

TEST_CASE("the report names the method that found the proof, and not one that is off") {
  CHECK(judged("", "pi < 22/7").method == "evaluation");
  CHECK(judged("real x in [1, inf)", "x^2 - x >= 0").method == "coefficients");
  CHECK(judged("real x in [0, 1]", "x^3 - x + 0.39 > 0").method == "root isolation");

  const Claim claim = claim_from("real x in [0, 1]", "exp(x) - 2*x > 0.6");
  CHECK(judged(claim, options_without({})).method == "boxes");
  const Decision other = judged(claim, options_without({"boxes"}));
  CHECK(other.verdict != Verdict::fails);
  CHECK(other.method.find("boxes") == std::string::npos);
}

bool has_zero_term(const proof::Tree& tree) {
  const auto* combine = std::get_if<proof::Combine>(&tree.rule);
  const auto is_zero_term = [](const Expr& node) {
    return node.op() == Op::mul && node.operand(0) == 0;
  };
  return (combine != nullptr && std::ranges::any_of(subexpressions(combine->form), is_zero_term)) ||
         std::ranges::any_of(tree.premises, [](const auto& next) { return has_zero_term(*next); });
}

TEST_CASE("dominance leaves out the terms of which nothing is left") {
  const Decision decision = judged("integer n in 3..inf", "3^n + 4^n < 5^n");
  REQUIRE(decision.method.starts_with("dominance"));
  CHECK_FALSE(has_zero_term(*decision.evidence->proofs.at(0)->derivation()));
}

TEST_CASE("a precision is not tried without the work that it takes") {
  using namespace proof;
  // The two differ by about 2^-20000, which the precision before 32,768 bits cannot show.
  const Goal goal = goals_of(claim_from("", "erf(1 + 2^-20000) > erf(1)")).at(0);
  Search search{Deadline()};
  search.allow(400'000, 1);
  CHECK_FALSE(by_precision(search, goal, max_precision).settled());
  CHECK(search.work_left() >= 0);
  CHECK(search.times_out_of_work() > 0);
  search.allow(2'000'000, 1);
  CHECK(by_precision(search, goal, max_precision).proof);
}

TEST_CASE("the statistics do not depend on the number of threads") {
  const std::vector claims{claim_from("real x in [1, inf)", "(1 + 1/x)^x < exp(1)"),
                           claim_from("integer n in 3..inf", "3^n + 4^n < 5^n"),
                           claim_from("real x in [0, 1]", "exp(x) - 2*x > 0.6")};
  const auto counted = [&](int threads) {
    MethodStatistics statistics;
    ProveOptions options = options_without({"differences"});
    options.threads = threads;
    options.statistics = &statistics;
    CHECK(decide_all(claims, options).size() == claims.size());
    return statistics.by_method();
  };
  const auto alone = counted(1);
  CHECK((alone == counted(3)));
  CHECK_FALSE(alone.contains("differences"));
  CHECK(alone.at("boxes").verdicts >= 1);
  CHECK(alone.at("boxes").work > 0);
}

TEST_CASE("only a turn that asks for any size sees a goal with thousands of variables") {
  using namespace proof;
  Goal goal;
  std::vector<Expr> terms;
  for (int i = 0; i < 2000; ++i) {
    goal.box.push_back({"x" + std::to_string(i), {0, 1}});
    terms.push_back(Expr::variable(goal.box.back().name));
  }
  goal.claim = {sum(terms), Signs::nonnegative};
  const auto bound = [](Search& search, const Goal& own) {
    return Outcome{search.leaf(own, Bound{})};
  };
  const bool any_size = GENERATE(false, true);
  const std::vector<Method> table{
      {"only", "A test.", {{.stage = Stage::opening, .run = bound, .any_size = any_size}}}};
  Search search(Deadline(), Roster{table});
  search.allow(100'000'000, 1);
  CHECK((search.solve(goal).proof != nullptr) == any_size);
}

}  // namespace
}  // namespace proviso::testing
