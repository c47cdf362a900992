// The rules that prove a claim outright, or reduce it to other claims.

#include "verify/algebra.hpp"
#include "verify/functions.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

void require_claim_is(const Goal& goal, const Field& step, Expr form) {
  require_value(goal, step, goal.claim.expr);
  require(identical(goal.claim.expr, form), "the claim is not identical to the given form");
}

// The logarithm of a product of powers. It is right if the goals that this adds are.
Expr logarithm_of(Expr e, const Goal& goal, Goals& goals) {
  spend(100);
  if (e->op == Op::mul || e->op == Op::div) {
    const Expr first = logarithm_of(e->a, goal, goals);
    return apply(e->op == Op::mul ? Op::add : Op::sub, first, logarithm_of(e->b, goal, goals));
  }
  if (e->op == Op::pow || e->calls("cbrt")) {
    const Expr inner = logarithm_of(e->a, goal, goals);
    return e->op == Op::pow ? e->b * inner : inner / 3;
  }
  if (!e->calls("exp") && e->number.sign() <= 0) {
    add_goal(goals, goal.claiming({e, positive}));
  }
  return e->calls("exp") ? e->a : log(e);
}

Goals by_bound(const Goal& goal, const Field& step) {
  require(evaluator_for(goal, step).shows(goal.claim), "evaluation does not show the claim");
  return {};
}

Goals by_coefficients(const Goal& goal, const Field& step) {
  require_value(goal, step, goal.claim.expr);
  const ExprScope scope;
  Evaluator evaluator = evaluator_for(goal, step);
  require(within(signs_by_coefficients(goal, evaluator), goal.claim.signs) || evaluator.is_empty(),
          "the coefficients do not show the claim");
  return {};
}

// Taylor's theorem about the middle of the closed box, with the Lagrange remainder.
Goals by_taylor(const Goal& goal, const Field& step) {
  const int order = step["order"].count(1, max_order);
  const int bits = step["bits"].count(8, max_bits);
  Goal closed;
  Goal middle;
  std::vector<std::pair<Expr, Interval>> offsets;
  for (const Expr x : parts_of({goal.claim.expr})) {
    if (x->op == Op::variable) {
      const auto [low, high] = goal.range_of(x).end;
      require(low && high, "the box is not bounded");
      const Rational radius = ((*high)->number - (*low)->number) / 2;
      const Expr centre = (*low)->number + radius;
      closed.box[x] = {{low, high}};
      middle.box[x] = {{centre, centre}};
      if (low != high) {
        offsets.emplace_back(x, hull(-around(radius, bits), around(radius, bits)));
      }
    }
  }
  Evaluator on_box(closed, bits);
  Evaluator at_middle(middle, bits);
  Interval total;
  // `e` is a derivative of the order `level`, taken in the variables before the i-th.
  const auto add_terms = [&](const auto& self, Expr e, std::size_t i, int level,
                             const Interval& factor) -> void {
    require(on_box.value(e).is_defined, "a derivative may have no value");
    total = total + (level < order ? at_middle : on_box).value(e).interval * factor;
    for (; i < offsets.size(); ++i) {
      Expr next = e;
      Rational factorial = 1;
      for (int k = 1; level + k <= order; ++k) {
        next = derivative(next, offsets[i].first);
        factorial = factorial * k;
        self(self, next, i + 1, level + k,
             factor * power(offsets[i].second, Rational(k)) / around(factorial, bits));
      }
    }
  };
  add_terms(add_terms, goal.claim.expr, 0, 0, around(1, bits));
  require(within(signs_in(total), goal.claim.signs), "the Taylor form does not show the claim");
  return {};
}

Goals by_combine(const Goal& goal, const Field& step) {
  Goal informed = goal;
  Goals goals;
  for (const Field& part : step["parts"].items()) {
    informed.facts.push_back(part.fact());
    add_goal(goals, goal.claiming(part.fact()));
  }
  require(evaluator_for(informed, step).shows({step["form"].expr(), goal.claim.signs}),
          "the signs of the parts do not show the claim");
  require_claim_is(goal, step, step["form"].expr());
  return goals;
}

// The mean value theorem, from one end of the variable's range.
Goals by_monotone(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Side from = step["side"].side();
  const Signs slope = step["slope"].signs();
  const Signs at_end = step["at_end"].signs();
  const Expr e = goal.claim.expr;
  const Range range = goal.range_of(x);
  require(range.end[from] && !range.is_point(), "the range has no such end, or is one point");
  require(within(signs_of_sum(at_end, from == lower ? slope : opposite(slope)) |
                     (range.is_open[from] ? 0 : at_end),
                 goal.claim.signs),
          "the slope and the end do not give the claim's signs");
  Goal along = goal.with(x, {range.end, range.is_open});
  along.box[x].is_open[from] = false;
  std::erase_if(along.facts, [&](const Fact& fact) { return contains({fact.expr}, x); });
  require(evaluator_for(along, step).shows_continuous(e, x), "the claim may not be continuous");
  const Range interior{range.end, {range.end[lower].has_value(), range.end[upper].has_value()}};
  return {along.claiming({e, any}), along.with(x, interior).claiming({derivative(e, x), slope}),
          along.with(x, {{range.end[from], range.end[from]}}).claiming({e, at_end})};
}

Goals by_integral(const Goal& goal, const Field& step) {
  require(
      goal.claim.signs == nonnegative && evaluator_for(goal, step).shows_integer(goal.claim.expr),
      "the claim is not that an integer is nonnegative");
  return {goal.claiming({goal.claim.expr + 1, positive})};
}

Goals by_raise(const Goal& goal, const Field& step) {
  const Expr a = step["larger"].expr();
  const Expr b = step["smaller"].expr();
  const int n = step["exponent"].count(1, 1 << 30);
  require_claim_is(goal, step, a - b);
  return {goal.claiming({a, nonnegative}), goal.claiming({b, nonnegative}),
          goal.claiming({pow(a, n) - pow(b, n), goal.claim.signs})};
}

Goals by_logarithm(const Goal& goal, const Field& step) {
  require_claim_is(goal, step, step["larger"].expr() - step["smaller"].expr());
  Goals goals;
  const Expr first = logarithm_of(step["larger"].expr(), goal, goals);
  const Expr second = logarithm_of(step["smaller"].expr(), goal, goals);
  goals.push_back(goal.claiming({first - second, goal.claim.signs}));
  return goals;
}

Goals by_expand(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  Goals goals;
  Expr product = 1;
  Expr logarithm = 0;
  for (const Field& factor : step["factors"].items()) {
    const Expr base = factor.items(2)[0].expr();
    const Expr exponent = factor.items(2)[1].number();
    product = product * pow(base, exponent);
    logarithm = logarithm + exponent * logarithm_of(base, goal, goals);
  }
  require_value(goal, step, e);
  require(e->calls("log") && identical(e->a, product), "the node is not the product's logarithm");
  goals.push_back(goal.claiming({substitute(goal.claim.expr, {{e, logarithm}}), goal.claim.signs}));
  return goals;
}

Goals by_law(const Goal& goal, const Field& step) {
  const Expr a = step["terms"].items(2)[0].expr();
  const Expr b = step["terms"].items(2)[1].expr();
  require_value(goal, step, a);
  require_value(goal, step, b);
  require(within(zero, goal.claim.signs), "the claim may not be 0");
  for (const Function& function : functions()) {
    for (const Law& law : function.laws != nullptr ? function.laws(a, b) : std::vector<Law>()) {
      if (law.name == step["name"].text()) {
        require_claim_is(goal, step, law.right - law.left);
        Goals goals;
        for (const Fact& condition : law.conditions) {
          goals.push_back(goal.claiming(condition));
        }
        return goals;
      }
    }
  }
  throw Wrong("there is no such law");
}

}  // namespace

Rules rules_on_claims() {
  return {{"bound", by_bound},     {"coefficients", by_coefficients}, {"taylor", by_taylor},
          {"combine", by_combine}, {"monotone", by_monotone},         {"integral", by_integral},
          {"raise", by_raise},     {"logarithm", by_logarithm},       {"expand", by_expand},
          {"law", by_law}};
}

}  // namespace proviso::verify
