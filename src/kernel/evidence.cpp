#include "kernel/evidence.hpp"

#include <algorithm>

namespace proviso::proof {
namespace {

// Whether the operation has a value for all operands, judged by its form alone.
bool is_total_operation(const Expr& node) {
  if (node.op() != Op::div && node.op() != Op::pow) {
    return node.op() != Op::log;
  }
  if (!node.operand(1).is_number()) {
    return false;
  }
  const Rational& second = node.operand(1).number();
  return node.op() == Op::div ? !second.is_zero() : second.is_integer() && second.sign() >= 0;
}

bool always_has_value(const Fact& fact) {
  const std::vector<Expr> nodes = subexpressions(fact.expr);
  return std::all_of(nodes.begin(), nodes.end(), is_total_operation);
}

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
  const auto partial = std::stable_partition(facts.begin(), facts.end(), always_has_value);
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
  const Expr& a = node.operands().front();
  const Expr& b = node.operands().back();
  if (node.op() == Op::log) {
    return {{a, Signs::nonpositive}};
  }
  if (node.op() == Op::div) {
    return {{b, Signs::zero}};
  }
  if (refutation.zero_base) {
    return {{a, Signs::zero}, {b, Signs::negative}};
  }
  return {{a, Signs::negative}, {b - floor(b), Signs::positive}};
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
