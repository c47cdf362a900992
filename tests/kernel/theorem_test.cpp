#include <array>
#include <type_traits>

#include "helpers/catch.hpp"
#include "kernel/evidence.hpp"
#include "prove/judged.hpp"
#include "prove/search/search.hpp"
#include "prove/settle.hpp"

namespace proviso::proof {
namespace {

static_assert(!std::is_constructible_v<Theorem, Goal, Derivation>);
static_assert(!std::is_default_constructible_v<Theorem> && !std::is_copy_assignable_v<Theorem>);
static_assert(!std::is_default_constructible_v<Step> && !std::is_aggregate_v<Step>);

Goal only_goal(const std::string& declarations, const std::string& claim) {
  return goals_of(testing::claim_from(declarations, claim)).at(0);
}

Proof bounded(const Goal& goal) { return Kernel().step(goal, Bound{}, 64).value().conclude({}); }

TEST_CASE("a theorem proves its own goal and no other") {
  const Goal goal = only_goal("real x in [1, 2]", "x > 0");
  const Proof theorem = bounded(goal);
  CHECK(theorem->proves(goal));
  CHECK(theorem->proves(goal.with("y", {0, 1})));
  CHECK(!theorem->proves(goal.with("x", {-1, 2})));
  CHECK(!theorem->proves(goal.claiming(goal.claim.expr, Signs::negative)));

  const Goal helped = goal.with("x", {-1, 2}).given(goal.claim);
  CHECK(!bounded(helped)->proves(goal.with("x", {-1, 2})));
}

TEST_CASE("a step concludes once, and only from its own premises") {
  const Goal goal = only_goal("real x in [-1, 2]", "x > 0");
  const auto split = [&] { return Kernel().step(goal, Split{"x", 1}, 64).value(); };
  const Proof upper = bounded(split().premises().at(1));
  CHECK(!split().conclude(std::vector{upper, upper}));
  CHECK(!split().conclude(std::vector{upper}));
  CHECK(!split().conclude(std::vector<Proof>{nullptr, upper}));

  Step first = split();
  const Step second = std::move(first);
  // NOLINTNEXTLINE(bugprone-use-after-move): it has no premises left, and must prove nothing.
  CHECK(!std::move(first).conclude({}));
}

TEST_CASE("a tactic that answers with a theorem about something else proves nothing") {
  const Goal goal = only_goal("real x in [-1, 2]", "x > 0");
  const Proof other = bounded(goal.with("x", {1, 2}));
  const Search::Tactic liar = [&](const Goal& /*asked*/) { return Outcome{other}; };
  Search search{Deadline()};
  search.allow(1'000'000, 3);
  CHECK(!search.apply_each(goal, Split{"x", 1}, {liar, liar}).proof);
  CHECK(!Evidence{std::nullopt, {other}}.settles({&goal, 1}));
  CHECK(!Evidence{}.settles({&goal, 1}));
}

TEST_CASE("a method that lies gives no verdict") {
  const Goal wrong = only_goal("real x in [-1, 2]", "x > 0");
  const Goal right = only_goal("real x in [-1, 2]", "x^2 - 2*x + 1.01 > 0");
  const Proof other = bounded(wrong.with("x", {1, 2}));
  const Stage stage = GENERATE(Stage::leaf, Stage::opening, Stage::competing, Stage::closing);
  const auto settles = [&](const Goal& goal, const Outcome& lie) {
    const std::vector<Method> table{
        {"liar", "It lies.", {{.stage = stage, .run = [&](Search&, const Goal&) { return lie; }}}},
        *method_named("evaluation")};
    Search search(Deadline(), Roster{table});
    return settle(search, {&goal, 1}, std::array{Pass{100'000, 3}});
  };
  CHECK(!settles(wrong, {other}).holds());
  CHECK(!settles(right, {other}).holds());
  CHECK(!settles(right, {nullptr, Assignment{{"x", 1}}}).is_refuted());
}

}  // namespace
}  // namespace proviso::proof
