// One step of a cylindrical decomposition: a variable in which the facts are linear is rewritten to
// run between its limits, so that those facts are no longer needed.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// If the two easiest variables fail, the others nearly always do.
constexpr std::size_t max_plans = 2;

/// How one variable could be eliminated.
struct Plan {
  Side side;
  std::vector<Limit> limits;
  std::optional<Limit> equality{};
  std::optional<Limit> lower{};
  std::optional<Limit> upper{};
  /// The difference of two limits of which neither is always the tighter.
  std::optional<Expr> rivalry{};

  [[nodiscard]] bool uses(std::size_t fact) const {
    return std::any_of(limits.begin(), limits.end(),
                       [&](const Limit& limit) { return limit.fact == fact; });
  }

  // Lower is tried first. Running between two limits forgets that a variable is an integer.
  [[nodiscard]] int difficulty(const Goal& goal) const {
    int tangled = 0;
    for (std::size_t i = 0; i < goal.facts.size(); ++i) {
      tangled += restricts(goal.facts[i]) && goal.facts[i].expr.mentions(side.name) && !uses(i);
    }
    if (equality) {
      return side.range.integer ? -1 : -2;
    }
    return 4 * tangled + (rivalry ? 2 : 0) + (lower && upper ? (side.range.integer ? 3 : 1) : 0);
  }
};

// Ignoring a limit only widens the region, so samples may pick the tightest.
Plan plan_for(Search& search, const Goal& goal, const Side& side, const std::vector<Limit>& all) {
  Plan plan{side, {}};
  std::copy_if(all.begin(), all.end(), std::back_inserter(plan.limits),
               [&](const Limit& limit) { return limit.variable == side.name; });
  std::vector<Limit> candidates = plan.limits;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (side.range.end(edge)) {
      candidates.push_back(
          {std::nullopt, side.name, edge, *side.range.end(edge), side.range.is_open(edge)});
    }
  }
  for (const Limit& limit : candidates) {
    auto& best = limit.equality              ? plan.equality
                 : limit.edge == Edge::lower ? plan.lower
                                             : plan.upper;
    if (!best) {
      best = limit;
    } else if (!limit.equality) {
      const Expr gain = distance(limit.edge, limit.value, best->value);
      const Signs seen = signs_seen(search, goal, gain);
      if (within(Signs::nonzero, seen)) {
        plan.rivalry = gain;
      } else if (overlap(seen, Signs::positive) || (seen == Signs::zero && limit.open)) {
        best = limit;
      }
    }
  }
  return plan;
}

Outcome by_plan(Search& search, const Goal& goal, const Plan& plan) {
  const Expr variable = Expr::variable(plan.side.name);
  const Search::Tactic from_fact = [&](const Goal& premise) {
    return by_matching_fact(search, premise);
  };
  if (plan.equality) {
    return by_equality(search, goal, plan.equality->fact.value(), {variable, plan.equality->value},
                       from_fact);
  }
  if (plan.rivalry) {
    return search.guess([&] {
      return search.apply(goal, Cases{{*plan.rivalry, Signs::nonnegative}});
    });
  }
  const std::string name = new_name(goal);
  const Search::Tactic go_on = [&](const Goal& rest) {
    return search.apply(rest, forgetting(rest, [&](std::size_t i) { return plan.uses(i); }));
  };
  if (!plan.lower || !plan.upper) {
    const Limit& limit = plan.lower ? *plan.lower : *plan.upper;
    const Expr offset = distance(limit.edge, variable, limit.value);
    const bool integer = search.kernel().enclose(goal, offset).integer && !limit.open;
    const Expr t = Expr::variable(name);
    const Change rule{variable,
                      plan.lower ? limit.value + t : limit.value - t,
                      {{{name, {0, std::nullopt, limit.open, false, integer}}, offset}}};
    return search.apply_each(goal, rule, {from_fact, {}, go_on});
  }
  const Limit& lower = *plan.lower;
  const Limit& upper = *plan.upper;
  // That there is room between the limits stays behind as a fact about the other variables.
  const Fact above{variable - lower.value, inside(lower.open)};
  const Fact below{upper.value - variable, inside(upper.open)};
  const Search::Tactic room = [&](const Goal& lemma) {
    return search.apply_each(lemma, Combine{above.expr + below.expr, {above, below}},
                             {from_fact, from_fact});
  };
  const Search::Tactic between = [&](const Goal& rest) {
    return search.apply_each(
        rest, Between{plan.side.name, lower.value, upper.value, lower.open, upper.open, name},
        {from_fact, from_fact, go_on});
  };
  return search.apply_each(
      goal, Lemma{{upper.value - lower.value, inside(lower.open || upper.open)}}, {room, between});
}

// A fact in one variable that is not linear: cases at its roots give limits.
Outcome by_roots_of_facts(Search& search, const Goal& goal) {
  for (const Fact& fact : goal.facts) {
    if (!restricts(fact) || fact.expr.variables().size() != 1) {
      continue;
    }
    const std::string& name = fact.expr.variables().front();
    for (const Expr& root : closed_roots(fact.expr, name)) {
      const Expr offset = Expr::variable(name) - root;
      const Enclosure values = search.kernel().enclose(goal, offset);
      if (values.defined == Defined::everywhere &&
          within(Signs::nonzero, evident_signs(search, goal, offset))) {
        return search.guess([&] {
          return root.is_number() ? search.apply(goal, Split{name, root.number(), true})
                                  : search.apply(goal, Cases{{offset, Signs::nonnegative}});
        });
      }
    }
  }
  return {};
}

// Changes variables so that the region becomes a box.
Outcome by_elimination(Search& search, const Goal& goal) {
  const std::vector<Limit> limits = limits_of(search, goal);
  std::vector<Plan> plans;
  for (auto side = goal.box.rbegin(); side != goal.box.rend(); ++side) {
    if (std::any_of(limits.begin(), limits.end(),
                    [&](const Limit& limit) { return limit.variable == side->name; })) {
      plans.push_back(plan_for(search, goal, *side, limits));
    }
  }
  std::stable_sort(plans.begin(), plans.end(), [&](const Plan& a, const Plan& b) {
    return a.difficulty(goal) < b.difficulty(goal);
  });
  std::vector<Search::Attempt> attempts;
  for (std::size_t i = 0; i < plans.size() && i < max_plans; ++i) {
    const Search::Attempt attempt = [&, i] { return by_plan(search, goal, plans[i]); };
    attempts.emplace_back([&, i, attempt] { return i > 0 ? search.guess(attempt) : attempt(); });
  }
  if (!plans.empty()) {
    return search.any_of(attempts);
  }
  for (const Fact& fact : goal.facts) {
    if (fact.signs == Signs::nonzero &&
        within(Signs::nonzero, search.kernel().enclose(goal, fact.expr).signs)) {
      return search.apply(goal, Cases{{fact.expr, Signs::positive}});
    }
  }
  return by_roots_of_facts(search, goal);
}

}  // namespace

Outcome by_eliminating(Search& search, const Goal& goal, const std::string& variable) {
  const Plan plan =
      plan_for(search, goal, {variable, *goal.range_of(variable)}, limits_of(search, goal));
  return plan.limits.empty() ? search.solve(goal) : by_plan(search, goal, plan);
}

Method elimination_method() {
  return {
      .name = "elimination",
      .meaning = "A variable is rewritten to run between the limits that the assumptions set.",
      .turns = {
          {.stage = Stage::competing, .place = 50, .run = by_elimination, .applies = has_facts}}};
}

}  // namespace proviso::proof
