#include "verify/binders.hpp"
#include "verify/logic.hpp"
#include "verify/summation/asymptotic.hpp"

namespace proviso::verify {
namespace {

// A term has no value, or they are too large: the sum of 1/(i log(i)) diverges.
Expr lack_of_terms(Expr node) {
  const Expr i = unused_variable({node});
  const Over over = range_of(node, i);
  const Expr term = body_at(node, i);
  const Expr gap = lacks_value(term);
  const Expr in_a_term = gap == 0 ? gap : bind_variable("exists", over, gap);
  if (over.range.end[upper]) {
    return in_a_term;
  }
  const Expr size = call("abs", node->binds("prod") ? term - 1 : term);
  const Expr large = truth_of({1000 * i * log(i) * size - 1, positive});
  return apply(Op::any, in_a_term,
               bind_variable("forall", {i, {.end = {1000, {}}, .is_integer = true}}, large));
}

}  // namespace

std::vector<Binder> sums_binders() {
  return {{.name = "sum",
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 0 : balanced(Op::add, terms));
               },
           .value = summation::value_of_terms,
           .lacks = lack_of_terms},
          {.name = "prod",
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 1 : balanced(Op::mul, terms));
               },
           .value = summation::value_of_terms,
           .lacks = lack_of_terms}};
}

}  // namespace proviso::verify
