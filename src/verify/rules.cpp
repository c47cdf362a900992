#include "verify/rules.hpp"

#include "verify/algebra.hpp"
#include "verify/verify.hpp"

namespace proviso::verify {
namespace {

using Goals = std::vector<Goal>;
constexpr int max_order = 64;

Evaluator evaluator_for(const Goal& goal, const Field& step) {
  return {goal, step["bits"].count(8, max_bits)};
}

void require_value(const Goal& goal, const Field& step, Expr e) {
  require(evaluator_for(goal, step).shows({e, any}), "an expression may have no value");
}

void require_claim_is(const Goal& goal, const Field& step, Expr form) {
  require_value(goal, step, goal.claim.expr);
  require(identical(goal.claim.expr, form), "the claim is not identical to the given form");
}

// The variable that the step introduces, which neither the goal nor `others` may mention.
Expr new_variable(const Goal& goal, const Field& step, std::vector<Expr> others) {
  others.push_back(goal.claim.expr);
  for (const Fact& fact : goal.facts) {
    others.push_back(fact.expr);
  }
  require(!contains(others, step["new"].name()), "the new variable is already in use");
  return step["new"].name();
}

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

void add_goal(Goals& goals, Goal goal) {
  limit_memory(goals.size() * goal.bytes());
  goals.push_back(std::move(goal));
}

void add_if_not_empty(Goals& goals, const Goal& goal, Expr x, const std::optional<Range>& part) {
  if (part) {
    add_goal(goals, goal.with(x, *part));
  }
}

void add_ends(Goals& goals, const Goal& goal, Expr value, const Range& range) {
  for (const Side side : {lower, upper}) {
    if (range.end[side]) {
      add_goal(goals, goal.claiming(inside(side, value, *range.end[side], range.is_open[side])));
    }
  }
}

// The logarithm of a product of powers. It is right if the goals that this adds are.
Expr logarithm_of(Expr e, const Goal& goal, Goals& goals) {
  spend(100);
  if (e->op == Op::mul || e->op == Op::div) {
    const Expr first = logarithm_of(e->a, goal, goals);
    return apply(e->op == Op::mul ? Op::add : Op::sub, first, logarithm_of(e->b, goal, goals));
  }
  if (e->op == Op::pow || e->op == Op::cbrt) {
    const Expr inner = logarithm_of(e->a, goal, goals);
    return e->op == Op::pow ? e->b * inner : inner / 3;
  }
  if (e->op != Op::exp && e->number.sign() <= 0) {
    add_goal(goals, goal.claiming({e, positive}));
  }
  return e->op == Op::exp ? e->a : apply(Op::log, e);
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

Goals by_split(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Rational at = step["at"].number();
  const Range range = goal.range_of(x);
  const bool isolates = step.flag("isolate");
  Goals goals;
  add_if_not_empty(goals, goal, x, cut(range, upper, at, isolates));
  if (isolates) {
    add_if_not_empty(goals, goal, x, cut(cut(range, lower, at, false), upper, at, false));
  }
  add_if_not_empty(goals, goal, x, cut(range, lower, at, isolates || range.is_integer));
  return goals;
}

Goals by_narrow(const Goal& goal, const Field& step) {
  const Expr x = step["variable"].name();
  const Side side = step["side"].side();
  const Rational at = step["at"].number();
  Goals goals{goal.claiming(inside(side, x, at, step.flag("open")))};
  add_if_not_empty(goals, goal, x, cut(goal.range_of(x), side, at, step.flag("open")));
  return goals;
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

Goals by_cases(const Goal& goal, const Field& step) {
  const Fact fact = step["fact"].fact();
  require_value(goal, step, fact.expr);
  return {goal.given(fact), goal.given({fact.expr, any ^ fact.signs})};
}

Goals by_lemma(const Goal& goal, const Field& step) {
  return {goal.claiming(step["fact"].fact()), goal.given(step["fact"].fact())};
}

Goals by_forget(const Goal& goal, const Field& step) {
  Goal weaker{goal.box, {}, goal.claim};
  for (const Field& item : step["keep"].items()) {
    const auto index = static_cast<std::size_t>(item.count(0, 1 << 30));
    require(index < goal.facts.size(), "there is no such fact");
    weaker.facts.push_back(goal.facts[index]);
  }
  return {weaker};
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
  require_value(goal, step, e);
  if (e->op == Op::floor || e->op == Op::ceil) {
    const Expr t = new_variable(goal, step, {e});
    const Expr value = e->op == Op::floor ? e->a - t : e->a + t;
    return {goal.with(t, {{0, 1}, {false, true}}).substituted({{e, value}})};
  }
  require(e->op == Op::abs || e->op == Op::min || e->op == Op::max, "the node has no corner");
  const Expr other = e->op == Op::abs ? -e->a : e->b;
  const Expr gap = e->op == Op::abs ? e->a : e->a - e->b;
  return {goal.substituted({{e, e->op == Op::min ? other : e->a}}).given({gap, nonnegative}),
          goal.substituted({{e, e->op == Op::min ? e->a : other}}).given({gap, negative})};
}

Goals by_round(const Goal& goal, const Field& step) {
  const Expr e = step["node"].expr();
  const Expr value = step["value"].expr();
  require(e->op == Op::floor || e->op == Op::ceil, "the node is not a floor or a ceiling");
  require(evaluator_for(goal, step).shows_integer(value), "the value may not be an integer");
  const Fact gap = inside(e->op == Op::floor ? lower : upper, e->a, value, false);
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
  require((e->op == Op::pow && e->b->is_number()) || (e->op >= Op::cbrt && e->op <= Op::atan),
          "the node is not a smooth function of one operand");
  require_value(goal, step, e->a - centre);
  const Expr x = variable("#operand");
  Evaluator region(goal, bits);
  Evaluator between({}, bits);
  between.bind(x, hull(region.value(e->a).interval, region.value(centre).interval));
  Expr f = apply(e->op, x, e->op == Op::pow ? e->b : x);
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
  require(e->op == Op::log && identical(e->a, product), "the node is not the product's logarithm");
  goals.push_back(goal.claiming({substitute(goal.claim.expr, {{e, logarithm}}), goal.claim.signs}));
  return goals;
}

}  // namespace

Goals premises_of(const Goal& goal, const Field& step) {
  static const std::map<std::string, Goals (*)(const Goal&, const Field&)> rules{
      {"bound", by_bound},       {"taylor", by_taylor},       {"coefficients", by_coefficients},
      {"split", by_split},       {"narrow", by_narrow},       {"pin", by_pin},
      {"residues", by_residues}, {"cases", by_cases},         {"lemma", by_lemma},
      {"forget", by_forget},     {"change", by_change},       {"between", by_between},
      {"corner", by_corner},     {"round", by_round},         {"series", by_series},
      {"combine", by_combine},   {"monotone", by_monotone},   {"integral", by_integral},
      {"raise", by_raise},       {"logarithm", by_logarithm}, {"expand", by_expand}};
  step["rule"].check(rules.contains(step["rule"].text()), "the name of a rule");
  return rules.at(step["rule"].text())(goal, step);
}

Goals goals_at(const Goal& goal, const Field& point, const std::vector<Fact>& findings) {
  Goals goals;
  Goal there;
  // Bolzano: a continuous function that changes sign has a zero.
  if (point.has("zero")) {
    const Field zero_of = point["zero"];
    const Expr x = zero_of["variable"].name();
    const Expr f = zero_of["function"].expr();
    const Expr low = zero_of["lower"].number();
    const Expr high = zero_of["upper"].number();
    require(low->number < high->number && !substitute(f, {{x, low}})->has_variable,
            "a zero needs an interval, and a function of its variable alone");
    there.box[x] = {{low, high}};
    require(evaluator_for(there, zero_of).shows_continuous(f, x),
            "the function may not be continuous");
    goals = {
        there.claiming({f, any}),
        Goal{}.claiming({substitute(f, {{x, low}}) * substitute(f, {{x, high}}), negative | zero})};
    there.facts.push_back({f, zero});
  }
  std::map<Expr, Expr> values;
  for (const Field& entry : point["values"].items()) {
    const Expr x = entry.items(2)[0].name();
    const Expr value = entry.items(2)[1].expr();
    require(goal.box.contains(x) && (there.box.contains(x) ? value == x : !value->has_variable) &&
                values.emplace(x, value).second,
            "a value is repeated, is not a constant, or is not for a variable of the condition");
    const Range range = goal.range_of(x);
    if (range.is_integer) {
      require(value->is_number() &&
                  cut(cut(range, lower, value->number, false), upper, value->number, false),
              "the point is outside an integer's range");
    } else if (range.end[lower] || range.end[upper]) {
      add_ends(goals, there, value, range);
    } else {
      goals.push_back(there.claiming({value, any}));
    }
  }
  require(values.size() == goal.box.size(), "a variable has no value at the point");
  for (const auto* facts : {&goal.facts, &findings}) {
    for (const Fact& fact : *facts) {
      goals.push_back(there.claiming({substitute(fact.expr, values), fact.signs}));
    }
  }
  return goals;
}

}  // namespace proviso::verify
