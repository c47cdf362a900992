#include "optimize/quantified.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "expr/binder.hpp"
#include "expr/constant.hpp"
#include "expr/logic.hpp"
#include "optimize/pool.hpp"

namespace proviso::optimize {
namespace {

bool evidently_has_a_point(const Variable& range) {
  if (!range.lower || !range.upper) {
    const std::optional<End>& end = range.lower ? range.lower : range.upper;
    return !end || end->value.is_number();
  }
  const Expr width = range.upper->value - range.lower->value;
  const Expr room = range.integer ? width - 1 : width;
  return width.is_constant() && sign_of(room, default_precision) == Signs::positive;
}

bool is_forall_with_a_point(const Fact& fact) {
  return fact.signs == Signs::positive && is_binder(fact.expr, binders::forall) &&
         evidently_has_a_point(range_of(fact.expr, ""));
}

}  // namespace

Claim with_forall_as_variables(Claim claim) {
  std::vector<Fact> facts = conjuncts_in(claim);
  const auto forall = std::ranges::find_if(facts, is_forall_with_a_point);
  if (forall == facts.end()) {
    return claim;
  }
  // No name of the language has a space.
  const std::string name = "bound " + std::to_string(claim.variables.size());
  claim.variables.push_back(range_of(forall->expr, name));
  forall->expr = body_at(forall->expr, Expr::variable(name));
  claim.links.clear();
  for (const Fact& fact : facts) {
    for (const Fact& part :
         formula_in(fact) ? conjuncts_of(*formula_in(fact)) : std::vector{fact}) {
      const Expr truth = truth_of(part);
      claim.links.push_back(truth.op() == Op::truth ? comparison_in(truth)
                                                    : Comparison{truth, Relation::greater, 0});
    }
  }
  return with_forall_as_variables(std::move(claim));
}

}  // namespace proviso::optimize
