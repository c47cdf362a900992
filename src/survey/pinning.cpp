#include "survey/pinning.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "language/constants.hpp"
#include "prove/decide_one.hpp"

namespace proviso::survey {

Claim pinned(Claim claim, const std::string& name, const Expr& value) {
  const auto own = std::find_if(claim.variables.begin(), claim.variables.end(),
                                [&](const Variable& variable) { return variable.name == name; });
  if (own != claim.variables.end()) {
    const auto demand = [&](const std::optional<End>& end, Relation open, Relation closed) {
      if (end && (end->open || end->value != value)) {
        claim.assumptions.insert(claim.assumptions.begin(),
                                 {value, end->open ? open : closed, end->value});
      }
    };
    demand(own->upper, Relation::less, Relation::less_equal);
    demand(own->lower, Relation::greater, Relation::greater_equal);
    claim.variables.erase(own);
  }
  const Substitution substitution{{Expr::variable(name), value}};
  for (Variable& variable : claim.variables) {
    for (std::optional<End>* end : {&variable.lower, &variable.upper}) {
      if (*end) {
        (*end)->value = substitute((*end)->value, substitution);
      }
    }
  }
  for (std::vector<Comparison>* comparisons : {&claim.assumptions, &claim.links}) {
    for (Comparison& comparison : *comparisons) {
      comparison.left = substitute(comparison.left, substitution);
      comparison.right = substitute(comparison.right, substitution);
    }
  }
  return claim;
}

Claim without_single_values(Claim claim) {
  for (const auto& [variable, value] : single_values(claim.variables)) {
    claim = pinned(std::move(claim), variable.name(), value);
  }
  return claim;
}

bool drop_settled_assumptions(Claim& claim) {
  constexpr Precision enough = 1024;
  std::vector<Comparison> open;
  for (const Comparison& assumption : claim.assumptions) {
    const Expr margin = assumption.margin();
    const Signs signs = margin.is_constant() ? sign_of(margin, enough) : Signs::any;
    if (signs != Signs::none && within(signs, ~assumption.wanted())) {
      return false;
    }
    if (signs == Signs::none || !within(signs, assumption.wanted())) {
      open.push_back(assumption);
    }
  }
  claim.assumptions = std::move(open);
  return true;
}

bool mentions(const Claim& claim, const std::string& name) {
  std::vector<Expr> parts;
  for (const Variable& variable : claim.variables) {
    parts.push_back(variable.lower.value_or(End{}).value);
    parts.push_back(variable.upper.value_or(End{}).value);
  }
  for (const std::vector<Comparison>* comparisons : {&claim.assumptions, &claim.links}) {
    for (const Comparison& comparison : *comparisons) {
      parts.push_back(comparison.margin());
    }
  }
  return std::ranges::any_of(parts, [&](const Expr& part) { return part.mentions(name); });
}

Expr first_integer(const End& lower) {
  return lower.open ? floor(lower.value) + 1 : ceil(lower.value);
}

std::optional<Decision> Questioner::ask(const Claim& claim) {
  try {
    Decision decision = decide_one(claim, 0, options_, Thoroughness::quick);
    if (decision.verdict == Verdict::unknown && patience_ > 0) {
      decision = decide_one(claim, 0, options_, Thoroughness::full);
      ++hard_questions_;
      patience_ -= decision.verdict == Verdict::unknown ? 1 : 0;
    }
    return decision;
  } catch (const EmptyRange&) {
    return std::nullopt;
  }
}

}  // namespace proviso::survey
