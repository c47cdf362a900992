#include "verify/calculus/calculus.hpp"
#include "verify/functions.hpp"
#include "verify/logic.hpp"

namespace proviso::verify {
namespace {

constexpr int power_for_exponential = 256;
constexpr std::size_t max_cancelled_order = 6;

Expr exact_difference(Expr a, Expr b) { return a == b ? 0 : a - b; }
Expr exact_multiple(Expr a, Expr b) { return a == 0 || b == 0 ? 0 : a * b; }
Expr power_or_one(Expr a, Expr b) { return b == 0 ? 1 : pow(a, b); }

}  // namespace

Expr place_near_end(const Range& range, Side side, Expr t) {
  const std::optional<Expr> end = range.end[side];
  return !end ? (side == upper ? 1 : -1) / t : side == upper ? *end - t : *end + t;
}

Expr integrand_near_end(Expr integral, Side side, Expr t) {
  const Range range = range_of(integral, t).range;
  const Expr body = body_at(integral, place_near_end(range, side, t));
  return range.end[side] ? body : body / pow(t, 2);
}

EndAnalysis::EndAnalysis(Expr function, Expr t, Evaluator* outer)
    : t_(t), u_(unused_variable({function, t})), outer_(outer), form_{function} {
  form_ = form_of(function);
  needs_.push_back(form_.c);
}

Expr EndAnalysis::unknown(Signs signs) {
  // Until the form is found, `form_.c` is the function.
  Expr name = variable(u_->name + std::to_string(unknowns_.size()));
  while (contains({form_.c}, name)) {
    name = variable(name->name + "'");
  }
  return unknowns_.emplace(name, signs).first->first;
}

bool EndAnalysis::is_fixed(Expr e) const {
  return std::ranges::none_of(parts_of({e}), [&](Expr part) {
    return part == t_ || part == u_ || unknowns_.contains(part);
  });
}

Signs EndAnalysis::signs(Expr e) const {
  if (!e->has_variable) {
    return (outer_ != nullptr ? outer_->value(e) : Evaluator({}, 64).value(e)).signs;
  }
  return outer_ != nullptr && is_fixed(e) ? outer_->value(e).signs : any;
}

// Where all of `conditions` are true, e is continuous at 0 on its domain, with this value.
std::optional<Expr> EndAnalysis::at_zero(Expr e, const std::vector<Expr>& variables,
                                         std::vector<Fact>* conditions) const {
  std::map<Expr, std::optional<Expr>> values;
  const auto visit = [&](const auto& self, Expr part) -> std::optional<Expr> {
    const bool is_plain =
        part->op == Op::call ? is_continuous_call(part) : part->is_leaf() || part->is_strict();
    if (!is_plain && std::ranges::any_of(variables, [&](Expr x) { return contains({part}, x); })) {
      return std::nullopt;
    }
    if (!part->is_strict() || values.contains(part)) {
      return part->is_strict() ? values[part] : std::ranges::count(variables, part) > 0 ? 0 : part;
    }
    const std::optional<Expr> a = self(self, part->a);
    const std::optional<Expr> b = self(self, part->b);
    const Op op = part->op;
    const Signs exponent = a && b && op == Op::pow && *a == 0 ? signs(*b) : any;
    if (!a || !b || (op == Op::div && *b == 0) || exponent == negative) {
      return values[part] = std::nullopt;
    }
    const Expr whole = apply(*part, *a, *b);
    if (conditions != nullptr &&
        !is_total_operation(apply(*part, t_, part->a != part->b && (*b)->is_number() ? *b : t_))) {
      conditions->push_back({op == Op::div ? 1 / *b : whole});
    }
    const bool vanishes = (op == Op::sub && a == b) || (op == Op::mul && (*a == 0 || *b == 0)) ||
                          (op == Op::div && *a == 0) || exponent == positive;
    return values[part] = vanishes ? 0 : whole;
  };
  return visit(visit, e);
}

// The factor by which `form` is a multiple of the powers of `scale`.
Expr EndAnalysis::scaled(const Form& form, const Form& scale) {
  const Expr d = exact_difference(form.p, scale.p);
  const Expr k = exact_difference(form.q, scale.q);
  // t^(d/2) L^k is at most (2k/d)^k.
  return signs(d) == positive && signs(k) == positive
             ? form.c * unknown() * pow(t_, d / 2) * pow(2 * k / d, k)
             : form.c * power_or_one(t_, d) * power_or_one(u_, -k);
}

// 1 or -1, which is then needed to be the sign of c.
Expr EndAnalysis::sign_of_factor(Expr c) {
  const std::optional<Expr> start = at_zero(c, {t_, u_});
  const Expr sign = start && signs(*start) == positive ? 1 : -1;
  needs_.push_back(log(sign * c));
  return sign;
}

// By Taylor's theorem, a factor that is 0 at 0 is a power times a derivative somewhere between.
EndAnalysis::Form EndAnalysis::without_cancellation(Form form) {
  for (const Expr x : {t_, u_}) {
    std::vector slopes{form.c};
    while (slopes.size() <= max_cancelled_order && contains({slopes.back()}, x)) {
      const std::optional<Expr> start = at_zero(slopes.back(), {x});
      if (!start || signs(*start) != zero || !at_zero(derivative(slopes.back(), x), {x})) {
        break;
      }
      slopes.push_back(derivative(slopes.back(), x) / static_cast<int>(slopes.size()));
    }
    if (const int order = static_cast<int>(slopes.size()) - 1; order > 0) {
      const Expr between = unknown() * x;
      for (const Expr slope : slopes) {
        needs_.push_back(substitute(slope, {{x, between}}));
      }
      form = {needs_.back(), x == t_ ? form.p + order : form.p, x == t_ ? form.q : form.q - order};
    }
  }
  return form;
}

std::optional<EndAnalysis::Form> EndAnalysis::form_of_call(Expr e, const Form& a) {
  if (e->calls("log")) {
    // log(L)/L is at most the root of 1/L.
    return Form{u_ * log(a.c) - a.p + exact_multiple(a.q, unknown() * sqrt(u_)), 0, 1};
  }
  if (e->calls("cbrt")) {
    return Form{apply(*e, a.c), a.p / 3, a.q / 3};
  }
  if (signs(a.p) == positive && !(a.p->is_number() && a.p->number.is_integer()) &&
      e->part_count() == 1 && e->function->derivative != nullptr && apply(*e, 0) == 0) {
    // The mean value theorem.
    const Expr between = unknown() * scaled(a, {0});
    return Form{a.c * substitute(derivative(apply(*e, t_), t_), {{t_, between}}), a.p, a.q};
  }
  if (signs(a.p) != negative && (a.p != 0 || signs(a.q) != positive)) {
    return std::nullopt;
  }
  if (e->calls("sin") || e->calls("cos")) {
    needs_.push_back(a.c);
    return Form{2 * unknown() - 1};
  }
  if (e->function->rounding != 0) {
    return form_of(apply(e->function->rounding < 0 ? Op::sub : Op::add, e->a, unknown()));
  }
  if (e->calls("exp")) {
    // exp(-y) is at most (m/y)^m.
    const Expr sign = sign_of_factor(a.c);
    const Expr m = sign * power_for_exponential;
    const Expr small = unknown(positive) * pow(m / a.c, power_for_exponential);
    return Form{sign == 1 ? 1 / small : small, m * a.p, exact_multiple(m, a.q)};
  }
  if (!e->calls("atan") && !e->calls("erf")) {
    return std::nullopt;
  }
  // 1 - erf(y) is at most exp(-y^2).
  const Expr sign = -sign_of_factor(-a.c);
  return form_of(e->calls("atan") ? sign * pi_constant() / 2 - atan(1 / e->a)
                                  : sign - sign * unknown() * exp(-pow(e->a, 2)));
}

EndAnalysis::Form EndAnalysis::form_of_operation(Expr e) {
  if (e->op == Op::pow && contains({e->b}, t_)) {
    return form_of(exp(e->b * log(e->a)));
  }
  const Form a = form_of(e->a);
  const Form b = form_of(e->b);
  switch (e->op) {
    case Op::mul: return {a.c * b.c, a.p + b.p, a.q + b.q};
    case Op::div: return {a.c / b.c, exact_difference(a.p, b.p), exact_difference(a.q, b.q)};
    case Op::pow: return {pow(a.c, e->b), exact_multiple(a.p, e->b), exact_multiple(a.q, e->b)};
    default: break;
  }
  if (e->calls("acos") && a.p == 0 && at_zero(a.c, {t_, u_}) == Expr(1)) {
    return form_of(2 * call("asin", sqrt((1 - e->a) / 2)));
  }
  Form scale{0};
  if (e->op != Op::call || e->function->branches != nullptr) {
    scale = within(signs(a.p == b.p ? exact_difference(a.q, b.q) : b.p - a.p), nonnegative) ? a : b;
  } else if (const auto special = a.p == 0 && a.q == 0 ? std::nullopt : form_of_call(e, a)) {
    return *special;
  }
  const Expr left = scaled(a, scale);
  const Expr right = e->a == e->b ? left : scaled(b, scale);
  return without_cancellation({apply(*e, left, right), scale.p, scale.q});
}

EndAnalysis::Form EndAnalysis::form_of(Expr e) {
  if (!forms_.contains(e)) {
    Form form = e == t_ ? Form{1, 1} : Form{e};
    if (e->is_strict() && contains({e}, t_)) {
      form = form_of_operation(e);
    } else if (e->op == Op::choice && e->a->op == Op::compare && contains({e}, t_)) {
      const Expr sign = sign_of_factor(form_of(e->a->a).c);
      form = form_of(within(signs(sign), e->a->signs) ? e->b : e->c);
    }
    forms_[e] = form;
  }
  return forms_[e];
}

Value EndAnalysis::enclosure(const Interval& reach, bool integrated) {
  if (reach.low.sign() < 0 || Dyadic{1, -2} < reach.high) {
    return no_enclosure();
  }
  const Interval logarithms = max(-log(reach), whole_line(2));
  Evaluator near = *outer_;
  near.bind(t_, Value{hull(reach, {}), positive});
  near.bind(u_, Value{constant(1) / logarithms, positive});
  for (const auto& [name, allowed] : unknowns_) {
    near.bind(name, Value{{{}, {1}, reach.bits}, allowed});
  }
  if (!std::ranges::all_of(needs_, [&](Expr e) { return near.shows({e}); }) ||
      !near.shows({form_.p + form_.q})) {
    return no_enclosure();
  }
  const Value& c = near.value(form_.c);
  const Interval p = near.value(form_.p).interval + constant(integrated ? 1 : 0);
  const bool is_slow = integrated && signs_in(p) == zero;
  const Interval q = near.value(form_.q).interval + constant(is_slow ? 1 : 0);
  const Interval at_reach = c.interval * power(reach, p) * power(-log(reach), q);
  // The derivative of t^p L^q is t^(p - 1) L^q times this rate, and that of L^q is -q L^(q - 1)/t.
  const Interval rate = is_slow ? -q : p - q / logarithms;
  if (!integrated) {
    return {at_reach * exp(rate * Interval{infinity(-1), {}}), c.signs};
  }
  return signs_in(rate) == positive ? value_in(at_reach / rate) : no_enclosure();
}

std::optional<EndAnalysis::Leading> EndAnalysis::leading() {
  std::vector<Fact> all;
  std::optional<Expr> c;
  for (const Expr need : needs_) {
    if (!(c = at_zero(need, {t_, u_}, &all))) {
      return std::nullopt;
    }
  }
  Leading found{c && is_fixed(*c) ? c : std::nullopt, form_.p, form_.q, {}};
  for (const Fact& condition : all) {
    if (!is_fixed(condition.expr)) {
      return std::nullopt;
    }
    if (!condition.expr->is_number() &&
        std::ranges::count(found.conditions, condition.expr, &Fact::expr) == 0) {
      found.conditions.push_back(condition);
    }
  }
  return found;
}

}  // namespace proviso::verify
