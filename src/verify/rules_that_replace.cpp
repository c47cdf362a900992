// The rules that replace a variable or a part, in the claim and in the facts.

#include "verify/functions.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

Range range_in(const Field& field) {
  std::optional<Range> range = Range{.is_integer = field.flag("integer")};
  for (const Side side : {lower, upper}) {
    if (const char* key = side == lower ? "lower" : "upper"; field.has(key)) {
      range = cut(range, side, field[key].number(),
                  field.flag(side == lower ? "lower_open" : "upper_open"));
    }
  }
  require(range.has_value(), "a range is empty");
  return *range;
}

Goals by_pin(const Goal& goal, const Field& /*step*/) {
  std::map<Expr, Expr> values;
  for (const auto& [x, range] : goal.box) {
    if (range.is_point()) {
      values[x] = *range.end[lower];
    }
  }
  return {goal.substituted(values)};
}

Goals by_residues(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Expr quotient = new_variable(goal, step, {x});
  const int modulus = step["modulus"].count(1, 100'000);
  const Range range = goal.range_of(x);
  require(range.is_integer, "the variable is not an integer");
  Goals goals;
  for (int residue = 0; residue < modulus; ++residue) {
    std::optional<Range> part = Range{.is_integer = true};
    for (const Side side : {lower, upper}) {
      part = range.end[side]
                 ? cut(part, side, ((*range.end[side])->number - residue) / modulus, false)
                 : part;
    }
    add_if_not_empty(goals, goal.substituted({{x, modulus * quotient + residue}}), quotient, part);
  }
  return goals;
}

Goals by_change(const Goal& goal, const Field& step) {
  const Expr target = step["target"].expr();
  Expr value = step["replacement"].expr();
  Goal changed = goal.substituted({{target, value}});
  Goals goals;
  if (step.has("new")) {
    const Expr definition = step["definition"].expr();
    const Expr t = new_variable(goal, step, {target, definition});
    changed.box[t] = range_in(step["range"]);
    require(!changed.box[t].is_integer || evaluator_for(goal, step).shows_integer(definition),
            "the definition may not be an integer");
    add_ends(goals, goal, definition, changed.box[t]);
    value = substitute(value, {{t, definition}});
  }
  goals.insert(goals.end(), {goal.claiming({value - target, zero}), changed});
  return goals;
}

Goals by_between(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Expr low = step["lower"].expr();
  const Expr high = step["upper"].expr();
  const Expr t = new_variable(goal, step, {x, low, high});
  const Range unit{{0, 1}, {step.flag("lower_open"), step.flag("upper_open")}};
  return {goal.claiming(inside(lower, x, low, unit.is_open[lower])),
          goal.claiming(inside(upper, x, high, unit.is_open[upper])),
          goal.with(t, unit).substituted({{x, low + t * (high - low)}})};
}

Goals by_corner(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  require_value(goal, step, e->op == Op::choice ? e->a : e);
  if (e->op == Op::choice) {
    return {goal.substituted({{e, e->b}}).given({e->a, positive}),
            goal.substituted({{e, e->c}}).given({e->a, negative | zero})};
  }
  require(e->op == Op::call, "the node has no corner");
  if (e->function->rounding != 0) {
    const Expr t = new_variable(goal, step, {e});
    const Expr value = e->function->rounding < 0 ? e->a - t : e->a + t;
    return {goal.with(t, {{0, 1}, {false, true}}).substituted({{e, value}})};
  }
  require(e->function->branches != nullptr, "the node has no corner");
  const auto [gap, above, below] = e->function->branches(e->a, e->b);
  return {goal.substituted({{e, above}}).given({gap, nonnegative}),
          goal.substituted({{e, below}}).given({gap, negative})};
}

Goals by_round(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  const Expr value = step["value"].expr();
  require(e->op == Op::call && e->function->rounding != 0, "the node is not a floor or a ceiling");
  require(evaluator_for(goal, step).shows_integer(value), "the value may not be an integer");
  const Fact gap = inside(e->function->rounding < 0 ? lower : upper, e->a, value, false);
  return {goal.claiming(gap), goal.claiming({1 - gap.expr, positive}),
          goal.substituted({{e, value}})};
}

// Taylor's theorem for one function, with a new variable for f^(order)(somewhere)/order!.
Goals by_series(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  const Expr centre = step["centre"].expr();
  const Expr t = new_variable(goal, step, {e, centre});
  const int order = step["order"].count(1, max_order);
  const int bits = step["bits"].count(8, max_bits);
  const Range range = range_in(step["range"]);
  require(!range.is_integer && !range.is_open[lower] && !range.is_open[upper],
          "the remainder's range must be real and closed");
  require((e->op == Op::pow && e->b->is_number()) ||
              (e->op == Op::call && e->function->arity == 1 && e->function->branches == nullptr),
          "the node is not a smooth function of one operand");
  require_value(goal, step, e->a - centre);
  const Expr x = variable("#operand");
  Evaluator region(goal, bits);
  Evaluator between({}, bits);
  between.bind(x, hull(region.value(e->a).interval, region.value(centre).interval));
  Expr f = apply(*e, x, e->op == Op::pow ? e->b : x);
  Expr polynomial;
  Rational factorial = 1;
  bool is_smooth = between.value(f).is_defined;
  for (int k = 0; k < order; factorial = factorial * ++k) {
    const Expr value = substitute(f, {{x, centre}});
    polynomial = k == 0 ? value : polynomial + value / factorial * pow(e->a - centre, k);
    f = derivative(f, x);
    is_smooth = is_smooth && between.value(f).is_defined;
  }
  const Interval remainder = between.value(f).interval / around(factorial, bits);
  const auto [low, high] = range.end;
  const bool fits = !(low && remainder.low < around((*low)->number, bits).high) &&
                    !(high && around((*high)->number, bits).low < remainder.high);
  require((is_smooth && fits) || region.is_empty(), "the remainder may leave its range");
  return {goal.with(t, range).substituted({{e, polynomial + t * pow(e->a - centre, order)}})};
}

}  // namespace

Rules rules_that_replace() {
  return {{"pin", by_pin},         {"residues", by_residues}, {"change", by_change},
          {"between", by_between}, {"corner", by_corner},     {"round", by_round},
          {"series", by_series}};
}

}  // namespace proviso::verify
