#include "expr/logic.hpp"
#include "expr/recurrence.hpp"
#include "kernel/principle.hpp"

namespace proviso::proof {
namespace {

// Where its arguments have values, a call and its body have the same value, or both have none. So
// the body may stand for the call in the second term, a formula.
std::optional<Implication> unfold_principle(const Citation& cited) {
  const Expr& call = cited.term(0);
  const std::optional<Expr> body = is_function_call(call) ? unfolded_call(call) : std::nullopt;
  if (!body || !is_formula(cited.term(1))) {
    return std::nullopt;
  }
  Implication result{{}, {fact_that(cited.term(1))}};
  for (const Expr& argument : call_in(call).arguments) {
    result.conditions.push_back({{argument, Signs::any}});
  }
  result.conditions.push_back({fact_that(substitute(cited.term(1), {{call, *body}}))});
  return result;
}

// A call without variables is the fraction that it evaluates to.
std::optional<Implication> evaluate_principle(const Citation& cited) {
  const std::optional<Rational> value = exact_value_of_call(cited.term(0));
  return value ? std::optional(Implication{{}, {{Expr(*value) - cited.term(0), Signs::zero}}})
               : std::nullopt;
}

}  // namespace

std::vector<Principle> recurrences_principles() {
  return {{"unfold", "by the recurrence", 2, 0, 0, unfold_principle},
          {"evaluate", "by evaluating the recurrence", 1, 0, 0, evaluate_principle}};
}

}  // namespace proviso::proof
