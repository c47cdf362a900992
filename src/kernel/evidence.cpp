#include "kernel/evidence.hpp"

#include <algorithm>

#include "expr/domain.hpp"
#include "expr/point_values.hpp"
#include "support/invariant.hpp"

namespace proviso::proof {
namespace {

// The function is continuous in all variables, each of which has exactly one side of the box.
bool is_well_formed(Kernel& kernel, const Goal& around, const Bracket& bracket) {
  const auto is_own = [&](const Side& side) { return side.name == bracket.variable; };
  const std::vector<std::string>& names = bracket.function.variables();
  const auto has_side = [&](const std::string& name) { return around.range_of(name) != nullptr; };
  const auto is_continuous = [&](const std::string& name) {
    return kernel.is_continuous(around, bracket.function, name, default_precision);
  };
  const auto is_proper = [](const Side& side) { return *side.range.lower < *side.range.upper; };
  return std::all_of(around.box.begin(), around.box.end(), is_proper) &&
         std::count_if(around.box.begin(), around.box.end(), is_own) == 1 &&
         std::all_of(names.begin(), names.end(), has_side) &&
         std::all_of(names.begin(), names.end(), is_continuous);
}

}  // namespace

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

Box Location::box() const {
  Box sides;
  sides.reserve(brackets.size());
  for (const Bracket& bracket : brackets) {
    sides.push_back({bracket.variable, {bracket.lower, bracket.upper}});
  }
  return sides;
}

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
  const Goal around{location.box(), {}, {}};
  Goal point = around;
  for (const Bracket& bracket : location.brackets) {
    if (!is_well_formed(kernel, around, bracket)) {
      return std::nullopt;
    }
    const Expr variable = Expr::variable(bracket.variable);
    const Expr below = substitute(bracket.function, {{variable, bracket.lower}});
    const Expr above = substitute(bracket.function, {{variable, bracket.upper}});
    goals.push_back(around.claiming(bracket.function, Signs::any));
    if (location.brackets.size() == 1) {
      goals.push_back(Goal{}.claiming(below * above, Signs::nonpositive));
    } else {
      goals.push_back(around.claiming(below, Signs::nonpositive));
      goals.push_back(around.claiming(above, Signs::nonnegative));
    }
    point.facts.push_back({bracket.function, Signs::zero});
  }
  const PointValues there(location.values);
  for (const auto& [name, range] : goal.box) {
    const Expr value = there(Expr::variable(name));
    const bool bracketed = around.range_of(name) != nullptr;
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
      goals.push_back(point.claiming(there(fact.expr), fact.signs));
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
