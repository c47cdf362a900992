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

// That `gap`, which is about n up to n + reach, is never negative. A range may be too short to have
// such an n, and the body must then have values all the same.
Expr for_all_neighbours(const Over& over, Expr body, int reach, Expr gap) {
  Over starts = over;
  if (over.range.end[upper]) {
    starts.range.end[upper] = *over.range.end[upper] - reach;
  }
  const Expr all = for_all(starts, truth_of({gap, nonnegative}));
  return over.range.end[lower] && over.range.end[upper]
             ? apply(Op::all, all, for_all(over, truth_of({body, any})))
             : all;
}

Expr shifted_body(Expr body, Expr n, int shift) { return substitute(body, {{n, n + shift}}); }

Expr never_falls(const Over& over, Expr body) {
  if (over.range.is_integer) {
    return for_all_neighbours(over, body, 1, shifted_body(body, over.x, 1) - body);
  }
  const Over y = onward(over, body);
  const Expr rise = substitute(body, {{over.x, y.x}}) - body;
  return for_all(over, for_all(y, truth_of({rise, nonnegative})));
}

Expr below_its_chords(const Over& over, Expr body) {
  if (over.range.is_integer) {
    return for_all_neighbours(
        over, body, 2, shifted_body(body, over.x, 2) - 2 * shifted_body(body, over.x, 1) + body);
  }
  const Over y = onward(over, body);
  const Over z = onward(y, body + over.x);
  const Expr gap = (z.x - y.x) * body + (y.x - over.x) * substitute(body, {{over.x, z.x}}) -
                   (z.x - over.x) * substitute(body, {{over.x, y.x}});
  return for_all(over, for_all(y, for_all(z, truth_of({gap, nonnegative}))));
}

// Its body has no value somewhere, and no point decides it.
Expr lacks_truth(Expr quantifier) {
  const Over over = range_of(quantifier, unused_variable({quantifier}));
  const Expr body = body_at(quantifier, over.x);
  const Expr lack = lacks_value(body);
  const Expr open = quantifier->binds("forall") ? body : negation(body);
  return lack == 0 ? lack
                   : apply(Op::all, bind_variable("exists", over, lack),
                           for_all(over, apply(Op::any, lack, open)));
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
           .dual = "exists",
           .lacks = lacks_truth},
          {.name = "exists",
           .is_formula = true,
           .takes_formula = true,
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 0 : balanced(Op::any, terms));
               },
           .dual = "forall",
           .lacks = lacks_truth},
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
