#include "kernel/principle.hpp"

#include <algorithm>
#include <set>

#include "expr/binder.hpp"
#include "expr/domain.hpp"
#include "expr/logic.hpp"
#include "kernel/evidence.hpp"

namespace proviso::proof {
namespace {

bool are_new_variables(const Citation& citation, const Principle& principle) {
  const std::set<std::string> names(citation.rule.variables.begin(), citation.rule.variables.end());
  const auto is_taken = [&](const std::string& name) {
    return citation.goal.mentions(name) || bound_index(name) ||
           std::ranges::any_of(std::span(citation.rule.terms).first(principle.terms),
                               [&](const Expr& term) { return term.mentions(name); });
  };
  return names.size() == principle.variables && std::ranges::none_of(names, is_taken);
}

bool has_side_for_each(const Goal& goal, const Expr& expr) {
  return std::ranges::all_of(
      expr.variables(), [&](const std::string& name) { return goal.range_of(name) != nullptr; });
}

// Whether no new variable has left its scope.
bool is_well_scoped(const Goal& goal) {
  return has_side_for_each(goal, goal.claim.expr) &&
         std::ranges::all_of(goal.facts,
                             [&](const Fact& fact) { return has_side_for_each(goal, fact.expr); });
}

// Adds the premises that show `requirement` on the region of `goal`.
void add_requirement(std::vector<Goal>& premises, Goal goal, const Requirement& requirement) {
  for (const Variable& variable : requirement.for_all) {
    for (const std::optional<End>& end : {variable.lower, variable.upper}) {
      if (end && !is_total(end->value)) {
        premises.push_back(goal.claiming(end->value, Signs::any));
      }
    }
    const std::optional<Range> range = range_and_facts(variable, goal.facts);
    if (!range) {
      return;
    }
    goal = goal.with(variable.name, *range);
  }
  goal.facts.insert(goal.facts.end(), requirement.given.begin(), requirement.given.end());
  premises.push_back(goal.claiming(requirement.claim.expr, requirement.claim.signs));
}

}  // namespace

bool Citation::is_integer(const Expr& expr) const {
  return kernel.enclose(goal, expr, bits).integer;
}

const Principle* find_principle(std::string_view name) {
  const auto found = std::ranges::find(all_principles(), name, &Principle::name);
  return found == all_principles().end() ? nullptr : &*found;
}

std::optional<std::vector<Goal>> premises_by_principle(const Citation& citation) {
  const Cite& rule = citation.rule;
  const Principle* principle = find_principle(rule.name);
  if (principle == nullptr || rule.terms.size() != principle->terms + principle->functions ||
      rule.variables.size() != principle->variables || !are_new_variables(citation, *principle)) {
    return std::nullopt;
  }
  const std::optional<Implication> implication = principle->state(citation);
  if (!implication) {
    return std::nullopt;
  }
  Goal goal = citation.goal;
  std::erase_if(goal.box, [&](const Side& side) {
    return std::ranges::count(rule.variables, side.name) > 0;
  });
  std::vector<Goal> premises;
  for (const Requirement& condition : implication->conditions) {
    add_requirement(premises, goal, condition);
  }
  add_requirement(premises, goal, {goal.claim, implication->some, implication->conclusions});
  return std::ranges::all_of(premises, is_well_scoped) ? std::optional(std::move(premises))
                                                       : std::nullopt;
}

Fact fact_that(const Expr& formula) {
  return formula.op() == Op::truth ? Fact{formula.parts().front(), formula.operation().signs}
                                   : Fact{formula, Signs::positive};
}

std::vector<Requirement> lies_within(const Expr& value, const Variable& range) {
  std::vector<Requirement> conditions{{{value, Signs::any}}};
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const std::optional<End>& end = edge == Edge::lower ? range.lower : range.upper) {
      conditions.push_back({{distance(edge, value, end->value), inside(end->open)}});
    }
  }
  return conditions;
}

}  // namespace proviso::proof
