#include "verify/calculus/calculus.hpp"
#include "verify/functions.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

bool holds_any(Expr e, const std::vector<Expr>& variables) {
  return std::ranges::any_of(variables, [&](Expr x) { return contains({e}, x); });
}

// On a compact range, by uniform continuity; a root also needs a body with values throughout.
// An integral of which one end alone moves is absolutely continuous.
bool is_continuous_binder(Expr node, std::vector<Expr> variables) {
  variables.push_back(node);
  const auto [x, range] = range_of(node, unused_variable(variables));
  variables.pop_back();
  const Expr body = body_at(node, x);
  const bool one_end_moves = !holds_any(body, variables) &&
                             !(holds_any(node->a, variables) && holds_any(node->b, variables));
  const bool is_fit = node->binds("integral")
                          ? is_compact(range) || one_end_moves
                          : is_compact(range) && (node->binds("min") || node->binds("max") ||
                                                  (node->binds("root") && is_total(body)));
  const bool has_fit_ends = is_plainly_continuous(node->b - node->a, variables);
  variables.push_back(x);
  return is_fit && !range.is_integer && has_fit_ends && is_plainly_continuous(body, variables);
}

Expr integral_derivative(Expr node, Expr p) {
  require(is_plainly_continuous(node, {p}), "an integral may have no derivative");
  return leibniz_derivative(node, p, log);
}

// It also has no value if the leading term at an end is not integrable.
Expr integral_lacks(Expr node) {
  const auto [t, range] = range_of(node, unused_variable({node}));
  Expr lack = somewhere_without_value(node);
  for (const Side side : {lower, upper}) {
    auto found = EndAnalysis(integrand_near_end(node, side, t), t, nullptr).leading();
    if (!found || !found->c || range.is_integer) {
      continue;
    }
    Expr all = range.end[lower] && range.end[upper] ? truth_of({node->b - node->a, positive}) : 1;
    for (const Fact& condition : found->conditions) {
      all = apply(Op::all, all, truth_of({call("abs", condition.expr), nonnegative}));
    }
    const Signs divergent = found->p == -1 || found->q == 0 ? negative | zero : negative;
    all = apply(Op::all, apply(Op::all, all, truth_of({*found->c, nonzero})),
                truth_of({found->excess(), divergent}));
    lack = apply(Op::any, lack, all);
  }
  return lack;
}

}  // namespace

bool is_continuous_call(Expr e) {
  return e->function->continuous_where != nullptr &&
         e->function->continuous_where(e->a, e->b).signs == any;
}

bool is_plainly_continuous(Expr e, const std::vector<Expr>& variables) {
  return std::ranges::all_of(needed_parts_of({e}), [&](Expr part) {
    if (part->is_leaf() || !holds_any(part, variables)) {
      return true;
    }
    switch (part->op) {
      case Op::pow:
        return !holds_any(part->b, variables) || part->a->calls("exp") ||
               part->a->number.sign() > 0;
      case Op::call: return is_continuous_call(part);
      case Op::binder: return is_continuous_binder(part, variables);
      default: return part->is_strict();
    }
  });
}

Expr leibniz_derivative(Expr node, Expr p, Expr (*guard)(Expr)) {
  const Over over = range_of(node, unused_variable({node, p}));
  const Expr body = body_at(node, over.x);
  Expr total = contains({body}, p) ? bind_variable("integral", over, derivative(body, p)) : 0;
  if (!contains({node->a, node->b}, p)) {
    return total;
  }
  require(is_plainly_continuous(body, {over.x, p}), "an integral may have no derivative");
  if (contains({node->b}, p)) {
    total = total + body_at(node, node->b) * derivative(node->b, p);
  }
  if (contains({node->a}, p)) {
    total = total - body_at(node, node->a) * derivative(node->a, p);
  }
  // There is a corner where the range becomes empty. With `sqrt` as the guard a piece may end
  // there.
  return over.range.end[lower] && over.range.end[upper] ? total + 0 * guard(node->b - node->a)
                                                        : total;
}

Expr somewhere_without_value(Expr node) {
  const Over over = range_of(node, unused_variable({node}));
  const Expr lack = lacks_value(body_at(node, over.x));
  return lack == 0 ? lack : bind_variable("exists", over, lack);
}

std::vector<Binder> integrals_binders() {
  return {{.name = "integral",
           .value = integral_value,
           .derivative = integral_derivative,
           .lacks = integral_lacks}};
}

}  // namespace proviso::verify
