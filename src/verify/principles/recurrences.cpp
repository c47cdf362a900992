#include "verify/logic.hpp"
#include "verify/principles.hpp"
#include "verify/recurrence.hpp"

namespace proviso::verify {
namespace {

// Where its arguments have values, a call and its body have the same value, or both have none.
Implication unfold_principle(const Citation& cited) {
  const std::optional<UnfoldedCall> call = unfolded_call(cited.terms[0]);
  require(call && is_formula(cited.terms[1]), "the terms are not a call and a formula");
  Implication result{{}, {fact_that(cited.terms[1])}};
  for (const Expr argument : call.value().arguments) {
    result.conditions.push_back({{argument, any}});
  }
  const Expr unfolded = substitute(cited.terms[1], {{cited.terms[0], call.value().body}});
  result.conditions.push_back({fact_that(unfolded)});
  return result;
}

Implication evaluate_principle(const Citation& cited) {
  return {{}, {{exact_value_of_call(cited.terms[0]) - cited.terms[0], zero}}};
}

// Sums, minima and maxima over the same integers, of which there are some, keep the order of their
// terms.
Implication termwise_principle(const Citation& cited) {
  const Expr larger = cited.terms[0];
  const Expr smaller = cited.terms[1];
  require((larger->binds("sum") || larger->binds("min") || larger->binds("max")) &&
              larger->form == RangeForm{true, {RangeForm::closed, RangeForm::closed}},
          "the term is no sum, minimum or maximum over finitely many integers");
  require(larger->same_as(*smaller) && larger->a == smaller->a && larger->b == smaller->b,
          "the two terms are not of one kind and range");
  const Expr i = cited.variables[0];
  return {{{{larger->b - call("ceil", larger->a), larger->binds("sum") ? any : nonnegative}},
           {{body_at(larger, i) - body_at(smaller, i), nonnegative}, {range_of(larger, i)}}},
          {{larger - smaller, nonnegative}}};
}

}  // namespace

std::vector<Principle> recurrences_principles() {
  return {{"unfold", 2, 0, 0, unfold_principle},
          {"evaluate", 1, 0, 0, evaluate_principle},
          {"termwise", 2, 0, 1, termwise_principle}};
}

}  // namespace proviso::verify
