#include "verify/binders.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

// The part of the range from its variable on, for a variable that is not in `others` either.
Over onward(const Over& over, Expr others) {
  Over later{unused_variable({over.x, others, over.range.end[upper].value_or(0)}), over.range};
  later.range.end[lower] = over.x;
  later.range.is_open[lower] = false;
  return later;
}

Expr for_all(const Over& over, Expr body) { return bind_variable("forall", over, body); }

Expr from_some_point(const Over& over, Expr body) {
  const Over y = onward(over, body);
  return bind_variable("exists", over, for_all(y, substitute(body, {{over.x, y.x}})));
}

Expr never_falls(const Over& over, Expr body) {
  const Over y = onward(over, body);
  const Expr rise = substitute(body, {{over.x, y.x}}) - body;
  return for_all(over, for_all(y, truth_of({rise, nonnegative})));
}

Expr below_its_chords(const Over& over, Expr body) {
  const Over y = onward(over, body);
  const Over z = onward(y, body + over.x);
  const Expr gap = (z.x - y.x) * body + (y.x - over.x) * substitute(body, {{over.x, z.x}}) -
                   (z.x - over.x) * substitute(body, {{over.x, y.x}});
  return for_all(over, for_all(y, for_all(z, truth_of({gap, nonnegative}))));
}

}  // namespace

std::vector<Binder> quantifiers_binders() {
  return {{.name = "forall",
           .is_formula = true,
           .takes_formula = true,
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 1 : balanced(Op::all, terms));
               },
           .dual = "exists"},
          {.name = "exists",
           .is_formula = true,
           .takes_formula = true,
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 0 : balanced(Op::any, terms));
               },
           .dual = "forall"},
          {.name = "eventually",
           .is_formula = true,
           .takes_formula = true,
           .definition = from_some_point},
          {.name = "increasing", .is_formula = true, .definition = never_falls},
          {.name = "decreasing",
           .is_formula = true,
           .definition = [](const Over& over, Expr body) { return never_falls(over, -body); }},
          {.name = "convex", .is_formula = true, .definition = below_its_chords},
          {.name = "concave", .is_formula = true, .definition = [](const Over& over, Expr body) {
             return below_its_chords(over, -body);
           }}};
}

}  // namespace proviso::verify
