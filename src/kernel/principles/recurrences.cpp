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

// Sums, minima and maxima over the same integers, of which there are some, keep the order of their
// terms.
std::optional<Implication> termwise_principle(const Citation& cited) {
  const Expr& larger = cited.term(0);
  const Expr& smaller = cited.term(1);
  const bool keeps_order = is_binder(larger, binders::sum) || is_binder(larger, binders::min) ||
                           is_binder(larger, binders::max);
  if (!keeps_order || larger.operation() != smaller.operation()) {
    return std::nullopt;
  }
  const Variable range = range_of(larger, cited.name(0));
  if (!range.integer || !range.lower || !range.upper || range != range_of(smaller, cited.name(0))) {
    return std::nullopt;
  }
  const Expr i = cited.variable(0);
  const Expr room = range.upper->value - ceil(range.lower->value);
  return Implication{{{{room, is_binder(larger, binders::sum) ? Signs::any : Signs::nonnegative}},
                      {{body_at(larger, i) - body_at(smaller, i), Signs::nonnegative}, {range}}},
                     {{larger - smaller, Signs::nonnegative}}};
}

}  // namespace

std::vector<Principle> recurrences_principles() {
  return {{"unfold", "by the recurrence", 2, 0, 0, unfold_principle},
          {"evaluate", "by evaluating the recurrence", 1, 0, 0, evaluate_principle},
          {"termwise", "term by term", 2, 0, 1, termwise_principle}};
}

}  // namespace proviso::proof
