#include "kernel/evidence.hpp"

#include <algorithm>

#include "expr/domain.hpp"
#include "support/invariant.hpp"

namespace proviso::proof {
namespace {

std::optional<Range> range_and_facts(const Variable& variable, std::vector<Fact>& facts) {
  std::optional<Range> range = Range{.integer = variable.integer};
  if (!variable.values.empty()) {
    range = Range{variable.values.front(),
                  variable.values.back(),
                  false,
                  false,
                  true,
                  std::make_shared<const std::vector<Rational>>(variable.values)};
  }
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    const std::optional<End>& end = edge == Edge::lower ? variable.lower : variable.upper;
    if (range && end && end->value.is_number()) {
      range = range->cut(edge, end->value.number(), end->open);
    } else if (end) {
      facts.push_back(
          {distance(edge, Expr::variable(variable.name), end->value), inside(end->open)});
    }
  }
  return range;
}

}  // namespace

std::vector<Goal> goals_of(const Claim& claim) {
  Goal region;
  std::vector<Fact> facts;
  for (const Variable& variable : claim.variables) {
    const auto range = range_and_facts(variable, facts);
    if (!range) {
      return {};
    }
    region.box.push_back({variable.name, *range});
  }
  for (const Comparison& assumption : claim.assumptions) {
    facts.push_back({assumption.margin(), assumption.wanted()});
  }
  const auto partial = std::stable_partition(facts.begin(), facts.end(),
                                             [](const Fact& fact) { return is_total(fact.expr); });
  region.facts.assign(facts.begin(), partial);

  std::vector<Goal> goals;
  for (auto fact = partial; fact != facts.end(); ++fact) {
    goals.push_back(region.claiming(fact->expr, Signs::any));
    region.facts.push_back(*fact);
  }
  for (const Comparison& link : claim.links) {
    goals.push_back(region.claiming(link.margin(), link.wanted()));
  }
  return goals;
}

std::optional<std::vector<Goal>> goals_at(Kernel& kernel, const Goal& goal,
                                          const Location& location,
                                          const std::vector<Fact>& findings) {
  std::vector<Goal> goals;
  Goal point;
  if (const auto& bracket = location.bracket) {
    const Expr variable = Expr::variable(bracket->variable);
    const Expr& function = bracket->function;
    point.box.push_back({bracket->variable, {bracket->lower, bracket->upper}});
    if (bracket->lower >= bracket->upper || function.variables() != variable.variables() ||
        !kernel.is_continuous(point, function, bracket->variable, default_precision)) {
      return std::nullopt;
    }
    goals.push_back(point.claiming(function, Signs::any));
    goals.push_back(Goal{}.claiming(substitute(function, {{variable, bracket->lower}}) *
                                        substitute(function, {{variable, bracket->upper}}),
                                    Signs::nonpositive));
    point.facts.push_back({function, Signs::zero});
  }
  for (const auto& [name, range] : goal.box) {
    const Expr value = substitute(Expr::variable(name), location.values);
    const bool bracketed = location.bracket && location.bracket->variable == name;
    if (!(bracketed ? value == Expr::variable(name) : value.is_constant()) ||
        (range.integer && !(value.is_number() && range.contains(value.number())))) {
      return std::nullopt;
    }
    if (!range.integer && !range.lower && !range.upper) {
      goals.push_back(point.claiming(value, Signs::any));
    }
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (!range.integer && range.end(edge)) {
        goals.push_back(
            point.claiming(distance(edge, value, *range.end(edge)), inside(range.is_open(edge))));
      }
    }
  }
  for (const std::vector<Fact>* facts : {&goal.facts, &findings}) {
    for (const Fact& fact : *facts) {
      goals.push_back(point.claiming(substitute(fact.expr, location.values), fact.signs));
    }
  }
  return goals;
}

std::vector<Fact> findings_of(const Goal& goal, const Refutation& refutation) {
  if (!refutation.undefined) {
    return {{goal.claim.expr, ~goal.claim.signs}};
  }
  const Expr& node = *refutation.undefined;
  const std::vector<Expr> needed = subexpressions(goal.claim.expr);
  const std::vector<std::vector<Fact>> ways = gaps_of(node);
  invariant(std::ranges::count(needed, node) == 1 && (node.is_opaque() || !ways.empty()),
            "the claim needs the part that is said to have no value");
  if (node.is_opaque()) {
    return {{lacks_value(node), Signs::positive}};
  }
  return refutation.zero_base ? ways.back() : ways.front();
}

}  // namespace proviso::proof

bool proviso::Evidence::settles(std::span<const proof::Goal> goals) const {
  if (!refutation) {
    return prove_all(proofs, goals);
  }
  if (refutation->goal >= goals.size()) {
    return false;
  }
  proof::Kernel kernel;
  const proof::Goal& wrong = goals[refutation->goal];
  const auto needed =
      goals_at(kernel, wrong, refutation->location, findings_of(wrong, *refutation));
  return needed && prove_all(proofs, *needed);
}
