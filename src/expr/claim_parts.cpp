#include "expr/claim_parts.hpp"

#include <algorithm>

namespace proviso {

Comparison substituted(const Comparison& link, const Substitution& substitution) {
  return {substitute(link.left, substitution), link.relation, substitute(link.right, substitution)};
}

Claim substituted(Claim claim, const Substitution& substitution) {
  std::erase_if(claim.variables, [&](const Variable& variable) {
    return std::any_of(substitution.begin(), substitution.end(),
                       [&](const auto& pair) { return pair.first.name() == variable.name; });
  });
  for (Variable& variable : claim.variables) {
    for (std::optional<End>* end : {&variable.lower, &variable.upper}) {
      if (*end) {
        (*end)->value = substitute((*end)->value, substitution);
      }
    }
  }
  for (std::vector<Comparison>* links : {&claim.assumptions, &claim.links}) {
    for (Comparison& link : *links) {
      link = substituted(link, substitution);
    }
  }
  return claim;
}

std::vector<Expr> expressions_in(const Claim& claim) {
  std::vector<Expr> parts;
  for (const Variable& variable : claim.variables) {
    parts.push_back(variable.lower.value_or(End{}).value);
    parts.push_back(variable.upper.value_or(End{}).value);
  }
  for (const std::vector<Comparison>* links : {&claim.assumptions, &claim.links}) {
    for (const Comparison& link : *links) {
      parts.insert(parts.end(), {link.left, link.right});
    }
  }
  return parts;
}

std::vector<Comparison> range_comparisons(const Variable& variable) {
  const Expr value = Expr::variable(variable.name);
  std::vector<Comparison> links;
  if (const auto& end = variable.lower) {
    links.push_back({value, end->open ? Relation::greater : Relation::greater_equal, end->value});
  }
  if (const auto& end = variable.upper) {
    links.push_back({value, end->open ? Relation::less : Relation::less_equal, end->value});
  }
  if (variable.values.size() > 1) {
    std::vector<Expr> gaps;
    gaps.reserve(variable.values.size());
    for (const Rational& member : variable.values) {
      gaps.push_back(value - Expr(member));
    }
    links.push_back({product(gaps), Relation::equal, 0});
  }
  return links;
}

bool mentions(const Claim& claim, const std::string& name) {
  return std::ranges::any_of(expressions_in(claim),
                             [&](const Expr& part) { return part.mentions(name); });
}

}  // namespace proviso
