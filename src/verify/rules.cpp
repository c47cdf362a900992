// The rules that change only the box or the facts, and what all rules share.

#include "verify/rules.hpp"

#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

Goals by_split(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Rational at = step["at"].number();
  const Range range = goal.range_of(x);
  const bool isolates = step.flag("isolate");
  Goals goals;
  add_if_not_empty(goals, goal, x, cut(range, upper, at, isolates));
  if (isolates) {
    add_if_not_empty(goals, goal, x, cut(cut(range, lower, at, false), upper, at, false));
  }
  add_if_not_empty(goals, goal, x, cut(range, lower, at, isolates || range.is_integer));
  return goals;
}

Goals by_narrow(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Side side = step["side"].side();
  const Rational at = step["at"].number();
  Goals goals{goal.claiming(inside(side, x, at, step.flag("open")))};
  add_if_not_empty(goals, goal, x, cut(goal.range_of(x), side, at, step.flag("open")));
  return goals;
}

Goals by_cases(const Goal& goal, const Field& step) {
  const Fact fact = step["fact"].fact();
  require_value(goal, step, fact.expr);
  return {goal.given(fact), goal.given({fact.expr, any ^ fact.signs})};
}

Goals by_lemma(const Goal& goal, const Field& step) {
  return {goal.claiming(step["fact"].fact()), goal.given(step["fact"].fact())};
}

Goals by_forget(const Goal& goal, const Field& step) {
  Goal weaker{goal.box, {}, goal.claim};
  for (const Field& item : step["keep"].items()) {
    const auto index = static_cast<std::size_t>(item.count(0, 1 << 30));
    require(index < goal.facts.size(), "there is no such fact");
    weaker.facts.push_back(goal.facts[index]);
  }
  return {weaker};
}

}  // namespace

Evaluator evaluator_for(const Goal& goal, const Field& step) {
  return {goal, step["bits"].count(8, max_bits)};
}

void require_value(const Goal& goal, const Field& step, Expr e) {
  require(is_total(e) || evaluator_for(goal, step).shows({e, any}),
          "an expression may have no value");
}

void add_goal(Goals& goals, Goal goal) {
  limit_memory(goals.size() * goal.bytes());
  goals.push_back(std::move(goal));
}

void add_if_not_empty(Goals& goals, const Goal& goal, Expr x, const std::optional<Range>& part) {
  if (part) {
    add_goal(goals, goal.with(x, *part));
  }
}

void add_ends(Goals& goals, const Goal& goal, Expr value, const Range& range) {
  for (const Side side : {lower, upper}) {
    if (range.end[side]) {
      add_goal(goals, goal.claiming(inside(side, value, *range.end[side], range.is_open[side])));
    }
  }
}

Expr new_variable(const Goal& goal, const Field& step, std::vector<Expr> others) {
  others.push_back(goal.claim.expr);
  for (const Fact& fact : goal.facts) {
    others.push_back(fact.expr);
  }
  require(!contains(others, step["new"].name()), "the new variable is already in use");
  return step["new"].name();
}

Goals premises_of(const Goal& goal, const Field& step) {
  static const Rules rules = [] {
    Rules all{{"split", by_split},   {"narrow", by_narrow}, {"cases", by_cases},
              {"lemma", by_lemma},   {"forget", by_forget}, {"cover", by_cover},
              {"points", by_points}, {"cite", by_cite}};
    all.merge(rules_that_replace());
    all.merge(rules_on_claims());
    all.merge(rules_of_sums());
    return all;
  }();
  step["rule"].check(rules.contains(step["rule"].text()), "the name of a rule");
  Goals goals = rules.at(step["rule"].text())(goal, step);
  const auto expansions = goal.expansions || goals.empty() ? goal.expansions : new_expansions();
  for (Goal& premise : goals) {
    premise.expansions = expansions;
  }
  return goals;
}

}  // namespace proviso::verify
