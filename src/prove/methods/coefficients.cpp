#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

// A leaf is tried on every goal, so it has to be cheap.
constexpr std::int64_t max_leaf_terms = 2000;

bool has_few_terms(Search& search, const Goal& goal) {
  return restricts(goal.claim) && !goal.claim.expr.is_constant() &&
         search.shape(goal.claim.expr).dense_terms <= max_leaf_terms;
}

Outcome by_coefficients(Search& search, const Goal& goal) {
  return {search.leaf(goal, Coefficients{}, coefficient_precision)};
}

}  // namespace

Method coefficients_method() {
  return {
      .name = "coefficients",
      .meaning = "After a change of variable, a polynomial has coefficients of one sign.",
      .turns = {
          {.stage = Stage::leaf, .place = 20, .run = by_coefficients, .applies = has_few_terms},
          {.stage = Stage::opening, .place = 60, .run = by_clearing_denominators, .percent = 67}}};
}

}  // namespace proviso::proof
