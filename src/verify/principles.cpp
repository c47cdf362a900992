// The rule `cite`.

#include "verify/principles.hpp"

#include "verify/logic.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

// Adds the goals that show `requirement` on the region of `goal`. `unbound` has the new variables.
void add_requirement(Goals& goals, Goal goal, const Requirement& requirement,
                     std::vector<Expr> unbound) {
  const auto require_in_scope = [&](Expr e) {
    require(std::ranges::none_of(unbound, [&](Expr x) { return contains({e}, x); }),
            "a new variable is used outside its scope");
  };
  for (const auto& [x, range] : requirement.for_all) {
    std::optional<Range> numeric = Range{.is_integer = range.is_integer};
    std::vector<Fact> facts;
    for (const Side side : {lower, upper}) {
      const Expr end = range.end[side].value_or(0);
      require_in_scope(end);
      if (!is_total(end)) {
        add_goal(goals, goal.claiming({end, any}));
      }
      if (!end->is_number()) {
        facts.push_back(inside(side, x, end, range.is_open[side]));
      } else if (range.end[side]) {
        numeric = cut(numeric, side, end->number, range.is_open[side]);
      }
    }
    if (!numeric) {
      return;
    }
    goal = goal.with(x, *numeric);
    goal.facts.insert(goal.facts.end(), facts.begin(), facts.end());
    std::erase(unbound, x);
  }
  for (const Fact& fact : requirement.given) {
    require_in_scope(fact.expr);
    goal.facts.push_back(fact);
  }
  require_in_scope(requirement.claim.expr);
  add_goal(goals, goal.claiming(requirement.claim));
}

}  // namespace

Goals by_cite(const Goal& goal, const Field& step) {
  static const std::vector<Principle> table = all_principles();
  const auto principle = std::ranges::find(table, step["name"].text(), &Principle::name);
  require(principle != table.end(), "there is no such principle");
  Evaluator evaluator = evaluator_for(goal, step);
  Citation cited{{}, {}, evaluator};
  std::vector<Expr> taken{goal.claim.expr};
  std::ranges::transform(goal.facts, std::back_inserter(taken), &Fact::expr);
  for (const Field& term : step["terms"].items(principle->terms + principle->functions)) {
    cited.terms.push_back(term.expr());
    if (cited.terms.size() <= principle->terms) {
      taken.push_back(term.expr());
    }
  }
  for (const Field& name : step["variables"].items(principle->variables)) {
    require(!contains(taken, name.name()), "the new variable is already in use");
    taken.push_back(cited.variables.emplace_back(name.name()));
  }
  const Implication implication = principle->state(cited);
  Goals goals;
  for (const Requirement& condition : implication.conditions) {
    add_requirement(goals, goal, condition, cited.variables);
  }
  add_requirement(goals, goal, {goal.claim, implication.some, implication.conclusions},
                  cited.variables);
  return goals;
}

Fact fact_that(Expr formula) {
  return formula->op == Op::compare ? Fact{formula->a, formula->signs} : Fact{formula, positive};
}

std::vector<Fact> facts_that(Expr formula) {
  std::vector<Fact> facts;
  std::ranges::transform(joined_in(formula, Op::all), std::back_inserter(facts), fact_that);
  return facts;
}

std::vector<Requirement> lies_within(Expr value, const Range& range) {
  std::vector<Requirement> conditions{{{value, any}}};
  for (const Side side : {lower, upper}) {
    if (range.end[side]) {
      conditions.push_back({inside(side, value, *range.end[side], range.is_open[side])});
    }
  }
  return conditions;
}

}  // namespace proviso::verify
