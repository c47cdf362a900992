#include "verify/logic.hpp"
#include "verify/principles.hpp"
#include "verify/recurrence.hpp"

namespace proviso::verify {
namespace {

// Where its arguments have values, a call and its body have the same value, or both have none.
Implication unfold_principle(const Citation& cited) {
  std::vector<Expr> arguments;
  Expr function = cited.terms[0];
  for (; function->binds("function-call"); function = body_at(function, 0)) {
    arguments.insert(arguments.begin(), function->a);
  }
  require(function->binds("recursive-function") && !arguments.empty() && is_formula(cited.terms[1]),
          "the terms are not a call and a formula");
  Implication result{{}, {fact_that(cited.terms[1])}};
  Expr body = body_at(function, function);
  for (const Expr argument : arguments) {
    require(body->binds("function-argument"), "the call has too many arguments");
    body = body_at(body, argument);
    result.conditions.push_back({{argument, any}});
  }
  require(!body->binds("function-argument"), "the call has too few arguments");
  result.conditions.push_back({fact_that(substitute(cited.terms[1], {{cited.terms[0], body}}))});
  return result;
}

Implication evaluate_principle(const Citation& cited) {
  return {{}, {{exact_value_of_call(cited.terms[0]) - cited.terms[0], zero}}};
}

}  // namespace

std::vector<Principle> recurrences_principles() {
  return {{"unfold", 2, 0, 0, unfold_principle}, {"evaluate", 1, 0, 0, evaluate_principle}};
}

}  // namespace proviso::verify
