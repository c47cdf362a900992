#include "expr/calculus/ends.hpp"

#include <algorithm>
#include <array>

#include "expr/binder.hpp"
#include "expr/binder_enclosure.hpp"
#include "expr/derivative.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"

namespace proviso::calculus {
namespace {

// exp(-y) counts as a multiple of y to the minus this.
constexpr int power_for_exponential = 256;
constexpr int max_cancelled_order = 6;

Expr exact_difference(const Expr& a, const Expr& b) { return a == b ? 0 : a - b; }
Expr exact_product(const Expr& a, const Expr& b) { return a == 0 || b == 0 ? 0 : a * b; }
Expr exact_power(const Expr& a, const Expr& b) { return b == 0 ? 1 : pow(a, b); }

Expr applied_like(const Expr& node, const Expr& a, const Expr& b) {
  const std::array parts{a, b};
  return Expr::apply(node.operation(), std::span(parts).first(node.operands().size()));
}

bool is_call_of(const Expr& node, std::string_view name) {
  return node.op() == Op::call && node.function().name == name;
}

/// The values of L from that at `reach` on.
Interval logarithms_within(const Interval& reach) {
  return max(-log(reach), Interval::whole(reach.precision()));
}

Interval scale_at(const Interval& t, const Interval& p, const Interval& q) {
  return pow(t, p) * pow(-log(t), q);
}

}  // namespace

Expr place_near_end(const Variable& range, bool upper, const Expr& t) {
  const std::optional<End>& end = upper ? range.upper : range.lower;
  return !end ? (upper ? 1 : -1) / t : upper ? end->value - t : end->value + t;
}

Expr integrand_near_end(const Expr& integral, bool upper, const std::string& t) {
  const Variable range = range_of(integral, t);
  const Expr body = body_at(integral, place_near_end(range, upper, Expr::variable(t)));
  return (upper ? range.upper : range.lower) ? body : body / pow(Expr::variable(t), 2);
}

EndAnalysis::EndAnalysis(const Expr& function, const std::string& t, SignsOf signs)
    : t_(Expr::variable(t)), u_(Expr::variable(t + ".")), signs_(std::move(signs)) {
  form_ = form_of(function);
  spend_on_binder(100 * std::ssize(forms_));
}

Expr EndAnalysis::unknown(bool positive) {
  const std::string name = u_.name() + std::to_string(unknowns_.size());
  return unknowns_.emplace_back(Expr::variable(name), positive).first;
}

bool EndAnalysis::is_fixed(const Expr& expr) const {
  return std::ranges::none_of(expr.variables(), [&](const std::string& name) {
    return name == t_.name() || name.starts_with(u_.name());
  });
}

Signs EndAnalysis::signs(const Expr& expr) const {
  return expr.is_number() ? signs_of(expr.number().sign())
         : is_fixed(expr) ? signs_(expr)
                          : Signs::any;
}

// Where all of `conditions` are true, `expr` is continuous at 0 on its domain, with this value.
std::optional<Expr> EndAnalysis::at_zero(const Expr& expr, const std::vector<Expr>& variables,
                                         std::vector<Fact>* conditions) const {
  std::unordered_map<Expr, Expr> values;
  for (const Expr& node : subexpressions(expr)) {
    Expr value = std::ranges::count(variables, node) > 0 ? 0 : node;
    if (!node.operands().empty()) {
      const Expr a = values.at(node.operands().front());
      const Expr b = values.at(node.operands().back());
      const Op op = node.op();
      if ((op == Op::div && b == 0) || (op == Op::pow && a == 0 && signs(b) == Signs::negative)) {
        return std::nullopt;
      }
      const bool vanishes = (op == Op::sub && a == b) || (op == Op::mul && (a == 0 || b == 0)) ||
                            (op == Op::div && a == 0) ||
                            (op == Op::pow && a == 0 && signs(b) == Signs::positive);
      const Expr whole = applied_like(node, a, b);
      value = vanishes ? 0 : whole;
      if (conditions != nullptr && !is_total(applied_like(node, t_, b.is_number() ? b : t_))) {
        conditions->push_back({op == Op::div ? 1 / b : whole});
      }
    }
    const bool moves = std::ranges::any_of(
        variables, [&](const Expr& variable) { return node.mentions(variable.name()); });
    if (moves &&
        (node.is_opaque() ||
         (node.op() == Op::call && node.function().continuity == Function::Continuity::unknown))) {
      return std::nullopt;
    }
    values.emplace(node, value);
  }
  return values.at(expr);
}

// The factor by which `form` is a multiple of the powers of `scale`.
Expr EndAnalysis::scaled(const Form& form, const Form& scale) {
  const Expr d = exact_difference(form.p, scale.p);
  const Expr k = exact_difference(form.q, scale.q);
  if (signs(d) == Signs::positive && signs(k) == Signs::positive) {
    // t^(d/2) L^k is at most (2k/d)^k.
    return form.c * unknown() * pow(t_, d / 2) * pow(2 * k / d, k);
  }
  return form.c * exact_power(t_, d) * exact_power(u_, -k);
}

// 1 or -1, which is then needed to be the sign of c. It is -1 unless c seems positive.
Expr EndAnalysis::sign_of_factor(const Form& form) {
  const std::optional<Expr> start = at_zero(form.c, {t_, u_});
  Expr sign = start && signs(*start) == Signs::positive ? 1 : -1;
  needs_.push_back(log(sign * form.c));
  return sign;
}

// By Taylor's theorem, a factor that is 0 at 0 is a power times a derivative somewhere between.
EndAnalysis::Form EndAnalysis::without_cancellation(Form form) {
  for (const Expr& variable : {t_, u_}) {
    std::vector derivatives{form.c};
    while (derivatives.size() <= max_cancelled_order &&
           derivatives.back().mentions(variable.name())) {
      const std::optional<Expr> start = at_zero(derivatives.back(), {variable});
      const std::optional<Expr> next = start && signs(*start) == Signs::zero
                                           ? derivative(derivatives.back(), variable.name())
                                           : std::nullopt;
      if (!next || !at_zero(*next, {variable})) {
        break;
      }
      derivatives.push_back(*next / derivatives.size());
    }
    if (const Expr order = derivatives.size() - 1; order != 0) {
      const Expr between = unknown() * variable;
      for (const Expr& each : derivatives) {
        needs_.push_back(substitute(each, {{variable, between}}));
      }
      form = {needs_.back(), variable == t_ ? form.p + order : form.p,
              variable == t_ ? form.q : form.q - order};
    }
  }
  return form;
}

// For a call whose operand `a` does not just tend to a number.
std::optional<EndAnalysis::Form> EndAnalysis::form_of_call(const Expr& node, const Form& a) {
  const Expr& operand = node.operand();
  if (node.calls(fn::log)) {
    // log(L)/L is at most the root of 1/L.
    return Form{u_ * log(a.c) - a.p + exact_product(a.q, unknown() * sqrt(u_)), 0, 1};
  }
  if (node.calls(fn::cbrt)) {
    return Form{cbrt(a.c), a.p / 3, a.q / 3};
  }
  if (signs(a.p) == Signs::positive && !(a.p.is_number() && a.p.number().is_integer()) &&
      node.operands().size() == 1 && node.function()(0) == 0) {
    // The mean value theorem.
    if (const std::optional<Expr> slope = derivative(node.function()(t_), t_.name())) {
      const Expr between = unknown() * scaled(a, {0});
      return Form{a.c * substitute(*slope, {{t_, between}}), a.p, a.q};
    }
  }
  if (signs(a.p) != Signs::negative && (a.p != 0 || signs(a.q) != Signs::positive)) {
    return std::nullopt;
  }
  if (node.calls(fn::sin) || node.calls(fn::cos)) {
    needs_.push_back(a.c);
    return Form{2 * unknown() - 1};
  }
  if (is_rounding(node)) {
    return form_of(rounds_down(node) ? operand - unknown() : operand + unknown());
  }
  if (node.calls(fn::exp)) {
    // exp(-y) is at most (m/y)^m.
    const Expr sign = sign_of_factor(a);
    const Expr m = sign * power_for_exponential;
    const Expr small = unknown(true) * pow(m / a.c, power_for_exponential);
    return Form{sign == 1 ? 1 / small : small, m * a.p, exact_product(m, a.q)};
  }
  if (!node.calls(fn::atan) && !is_call_of(node, "erf")) {
    return std::nullopt;
  }
  const Expr sign = -sign_of_factor({-a.c});
  return form_of(node.calls(fn::atan) ? sign * Expr::pi() / 2 - atan(1 / operand)
                                      : sign - sign * unknown() * exp(-pow(operand, 2)));
}

EndAnalysis::Form EndAnalysis::form_of_operation(const Expr& node) {
  const Expr& first = node.operands().front();
  const Expr& last = node.operands().back();
  if (node.op() == Op::pow && last.mentions(t_.name())) {
    return form_of(exp(last * log(first)));
  }
  const Form a = form_of(first);
  const Form b = form_of(last);
  switch (node.op()) {
    case Op::mul: return {a.c * b.c, a.p + b.p, a.q + b.q};
    case Op::div: return {a.c / b.c, exact_difference(a.p, b.p), exact_difference(a.q, b.q)};
    case Op::pow: return {pow(a.c, last), exact_product(a.p, last), exact_product(a.q, last)};
    default: break;
  }
  if (is_call_of(node, "acos") && a.p == 0 && at_zero(a.c, {t_, u_}) == Expr(1)) {
    return form_of(2 * (*find_function("asin"))(sqrt((1 - first) / 2)));
  }
  Form scale{0};
  if (node.op() != Op::call || has_corner(node)) {
    const Expr lead = a.p == b.p ? exact_difference(a.q, b.q) : b.p - a.p;
    scale = within(signs(lead), Signs::nonnegative) ? a : b;
  } else if (const auto special = a.p == 0 && a.q == 0 ? std::nullopt : form_of_call(node, a)) {
    return *special;
  }
  const Expr left = scaled(a, scale);
  const Expr right = first == last ? left : scaled(b, scale);
  return without_cancellation({applied_like(node, left, right), scale.p, scale.q});
}

EndAnalysis::Form EndAnalysis::form_of(const Expr& expr) {
  if (const auto known = forms_.find(expr); known != forms_.end()) {
    return known->second;
  }
  Form form{expr};
  if (expr == t_) {
    form = {1, 1};
  } else if (expr.mentions(t_.name()) && !expr.is_opaque()) {
    form = form_of_operation(expr);
  } else if (expr.mentions(t_.name()) && expr.op() == Op::choice &&
             expr.parts()[0].op() == Op::truth) {
    const Expr& test = expr.parts()[0];
    const Expr sign = sign_of_factor(form_of(test.parts()[0]));
    form = form_of(expr.parts()[overlap(signs(sign), test.operation().signs) ? 1 : 2]);
  }
  return forms_.emplace(expr, form).first->second;
}

std::optional<std::vector<Enclosure>> EndAnalysis::enclose_form(const Setting& setting,
                                                                const Interval& reach) {
  if (!within(compare(reach, setting.number(Rational(1, 4))), Signs::nonpositive)) {
    return std::nullopt;
  }
  const Interval zero(setting.bits);
  Setting box =
      setting.with(t_.name(), {hull(zero, reach), Signs::positive})
          .with(u_.name(), {setting.number(1) / logarithms_within(reach), Signs::positive});
  for (const auto& [variable, positive] : unknowns_) {
    box.names.push_back(variable.name());
    box.values.push_back(
        {Interval(0, 1, setting.bits), positive ? Signs::positive : Signs::nonnegative});
  }
  if (!evaluator_) {
    std::vector roots{form_.c, form_.p, form_.q};
    roots.insert(roots.end(), needs_.begin(), needs_.end());
    evaluator_.emplace(roots, box.names);
  }
  spend_on_binder(100 + 10 * static_cast<std::int64_t>(evaluator_->size()));
  std::vector<Enclosure> found = (*evaluator_)(box.values, setting.bits);
  const auto has_value = [](const Enclosure& each) { return each.defined == Defined::everywhere; };
  return std::ranges::all_of(found, has_value) ? std::optional(std::move(found)) : std::nullopt;
}

// The derivative of log(t^p L^q) in log t is p - q/L.
Enclosure EndAnalysis::values(const Setting& setting, const Interval& reach) {
  const auto found = enclose_form(setting, reach);
  if (!found) {
    return setting.unknown();
  }
  const Interval& p = (*found)[1].value;
  const Interval& q = (*found)[2].value;
  const Interval below(std::nullopt, 0, setting.bits);
  const Interval values =
      (*found)[0].value * scale_at(reach, p, q) * exp((p - q / logarithms_within(reach)) * below);
  return {values, (*found)[0].signs & values.signs()};
}

// The derivative of t^s L^q is t^(s - 1) L^q (s - q/L).
Enclosure EndAnalysis::area(const Setting& setting, const Interval& reach) {
  const auto found = enclose_form(setting, reach);
  if (!found) {
    return setting.unknown();
  }
  const Interval s = (*found)[1].value + setting.number(1);
  const bool is_slow = s.signs() == Signs::zero;
  const Interval q = (*found)[2].value + setting.number(is_slow ? 1 : 0);
  const Interval rate = is_slow ? -q : s - q / logarithms_within(reach);
  return rate.signs() == Signs::positive
             ? enclosure_of((*found)[0].value * scale_at(reach, s, q) / rate)
             : setting.unknown();
}

// The limit of c, which may hold unknowns.
std::optional<EndAnalysis::Limit> EndAnalysis::leading_factor() {
  std::vector<Fact> all;
  std::optional<Expr> value;
  std::vector exprs = needs_;
  exprs.push_back(form_.c);
  for (const Expr& each : exprs) {
    if (!(value = at_zero(each, {t_, u_}, &all))) {
      return std::nullopt;
    }
  }
  Limit result{value.value_or(0), {}};
  for (const Fact& condition : all) {
    if (!is_fixed(condition.expr)) {
      return std::nullopt;
    }
    if (!condition.expr.is_number() && std::ranges::count(result.conditions, condition) == 0) {
      result.conditions.push_back(condition);
    }
  }
  return result;
}

std::optional<EndAnalysis::Limit> EndAnalysis::limit() {
  std::optional<Limit> found = leading_factor();
  if (found && (form_.p != 0 || form_.q != 0)) {
    found->value = 0;
    found->conditions.push_back({form_.p != 0 ? form_.p : -form_.q, Signs::positive});
  }
  return found && is_fixed(found->value) ? found : std::nullopt;
}

std::optional<std::vector<Fact>> EndAnalysis::convergence() {
  std::optional<Limit> found = leading_factor();
  if (!found) {
    return std::nullopt;
  }
  found->conditions.push_back({form_.p != -1 ? form_.p + 1 : -1 - form_.q, Signs::positive});
  return found->conditions;
}

std::optional<std::vector<Fact>> EndAnalysis::divergence() {
  std::optional<Limit> found = leading_factor();
  if (!found || !is_fixed(found->value)) {
    return std::nullopt;
  }
  const Expr excess = form_.p != -1 ? form_.p + 1 : -1 - form_.q;
  found->conditions.push_back({found->value, Signs::nonzero});
  found->conditions.push_back(
      {excess, form_.p == -1 || form_.q == 0 ? Signs::nonpositive : Signs::negative});
  return found->conditions;
}

}  // namespace proviso::calculus
