#include "verify/calculus/calculus.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

std::optional<Expr> extreme_of(std::string_view name, std::span<const Expr> terms) {
  return terms.empty() ? std::nullopt : std::optional(balanced(Operation::named(name), terms));
}

// Each point is beaten by another; among finitely many, only if there is none.
Expr extremum_lacks(Expr node) {
  const Over over = range_of(node, unused_variable({node}));
  const Over other = range_of(node, unused_variable({node, over.x}));
  const Expr gain = advantage(node, body_at(node, other.x), body_at(node, over.x));
  const Expr is_beaten = over.range.is_integer && is_compact(over.range)
                             ? 0
                             : bind_variable("exists", other, truth_of({gain, positive}));
  return apply(Op::any, somewhere_without_value(node), bind_variable("forall", over, is_beaten));
}

// There is no solution, or there are two real ones.
Expr root_lacks(Expr node) {
  const Over over = range_of(node, unused_variable({node}));
  Over later = range_of(node, unused_variable({node, over.x}));
  later.range.end[lower] = over.x;
  later.range.is_open[lower] = true;
  const Expr solves = truth_of({body_at(node, over.x), zero});
  const Expr none = bind_variable("forall", over, negation(solves));
  if (over.range.is_integer) {
    return none;
  }
  const Expr again = bind_variable("exists", later, truth_of({body_at(node, later.x), zero}));
  return apply(Op::any, none, bind_variable("exists", over, apply(Op::all, solves, again)));
}

// Inside the range, the solution nearby is the only one.
Expr root_derivative(Expr node, Expr p) {
  const Range range = range_of(node, {}).range;
  Expr slope = implicit_derivative(node, p);
  for (const Side side : {lower, upper}) {
    if (range.end[side] && !range.is_open[side]) {
      slope = slope + 0 * log(inside(side, node, *range.end[side], true).expr);
    }
  }
  return slope;
}

}  // namespace

Expr implicit_derivative(Expr node, Expr p) {
  require(!node->form.is_integer && is_plainly_continuous(node->b - node->a, {p}),
          "a root may have no derivative");
  const Expr x = unused_variable({node, p});
  const Expr body = body_at(node, x);
  return substitute(-derivative(body, p) / derivative(body, x), {{x, node}});
}

std::vector<Binder> extrema_binders() {
  return {
      {.name = "min",
       .combine = [](std::span<const Expr> terms) { return extreme_of("min", terms); },
       .value = extremum_value,
       .lacks = extremum_lacks},
      {.name = "max",
       .combine = [](std::span<const Expr> terms) { return extreme_of("max", terms); },
       .value = extremum_value,
       .lacks = extremum_lacks},
      {.name = "root", .value = root_value, .derivative = root_derivative, .lacks = root_lacks}};
}

}  // namespace proviso::verify
