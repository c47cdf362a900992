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
  }
  return substituted(std::move(claim), {{Expr::variable(name), value}});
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
