#include "export/coq/evident.hpp"

#include "export/coq/identity.hpp"
#include "expr/algebra.hpp"
#include "expr/function.hpp"
#include "kernel/kernel.hpp"

namespace proviso::coq {
namespace {

using proof::Edge;

// A root of higher degree is bounded through exp and log, as its power would be a long number.
constexpr int max_root_degree = 16;
constexpr int max_root_power = 128;

Signs signs_from(const std::optional<Rational>& end, Edge edge, bool open = false) {
  const int sign = !end ? -1 : edge == Edge::lower ? end->sign() : -end->sign();
  const Signs above = sign < 0 ? Signs::any : proof::inside(sign > 0 || open);
  return edge == Edge::lower ? above : negated(above);
}

// The signs of the operation in Coq, where x / 0 is 0.
Signs operation_signs(const Expr& node, Signs a, Signs b) {
  const Signs magnitude = magnitude_signs(a);
  switch (node.op()) {
    case Op::neg: return negated(a);
    case Op::call:
      return node.function().signs != nullptr ? node.function().signs(a, b) : Signs::any;
    case Op::add: return sum_signs(a, b);
    case Op::sub: return sum_signs(a, negated(b));
    case Op::mul:
    case Op::div: return product_signs(a, b);
    case Op::pow:
      if (const auto n = natural_of(node.operand(1))) {
        return *n % 2 == 0 ? magnitude : a;
      }
      return if_possible(a, Signs::negative, Signs::any) | (a & Signs::positive) |
             if_possible(a, Signs::zero,
                         if_possible(b, Signs::zero, Signs::positive) |
                             if_possible(b, Signs::nonzero, Signs::zero));
    default: return Signs::any;
  }
}

// Gives `signs` the lemma that it needs for the operation on x and y.
std::string sign_hint(const Expr& node, const std::string& x, const std::string& y) {
  const std::string name = name_of(node.operation());
  if (node.op() == Op::mul || node.op() == Op::div || has_corner(node)) {
    return fmt::format("pose proof ({}_cases {}). ", name,
                       node.operands().size() == 1 ? x : x + " " + y);
  }
  if (node.op() == Op::pow) {
    if (const auto n = natural_of(node.operand(1))) {
      return fmt::format("pose proof ({}_power_sign {} {} eq_refl). ", *n % 2 == 0 ? "even" : "odd",
                         *n - 1, x);
    }
    return fmt::format("pose proof (power_cases {} {}). ", x, y);
  }
  return node.calls(fn::cbrt) ? fmt::format("pose proof (cbrt_order {} 0). ", x)
         : node.calls(fn::atan)
             ? fmt::format("pose proof (atan_order {} 0). pose proof atan_0. ", x)
         : node.calls(fn::exp) ? fmt::format("pose proof (exp_pos {}). ", x)
                               : "";
}

// For the sine or cosine of a multiple of pi/2: the k for which it is cos(k*pi/2).
std::optional<Rational> quarter_turns(const Expr& node) {
  if ((!node.calls(fn::sin) && !node.calls(fn::cos)) || !node.is_constant()) {
    return std::nullopt;
  }
  Algebra algebra;
  const Expr turns = algebra.expr(algebra.ratio(2 * node.operand() / Expr::pi()));
  if (!turns.is_number() || !turns.number().is_integer()) {
    return std::nullopt;
  }
  return turns.number() - (node.calls(fn::sin) ? 1 : 0);
}

Term exponential_form(const Context& context, const Expr& power) {
  const Term logarithm = operation(context, fn::log, {term_of(context, power.operand(0))});
  return operation(context, fn::exp,
                   {operation(context, Op::mul, {term_of(context, power.operand(1)), logarithm})});
}

}  // namespace

std::string node_text(Step& step, const Expr& node) {
  const std::vector names{step(node.operands().front()), step(node.operands().back())};
  return operation_text(node.operation(), names, natural_of(node.operands().back()).has_value());
}

std::optional<Expr> Evaluation::stand_in_for(const Expr& expr) {
  const Expr& a = expr.operands().front();
  const Expr& b = expr.operands().back();
  if (const auto k = quarter_turns(expr)) {
    return Expr(!(*k / 2).is_integer() ? 0 : (*k / 4).is_integer() ? 1 : -1);
  }
  if (expr.is_constant() && bits_ > precisions[2]) {
    const Interval near = enclose(expr, bits_).value;
    if (const auto lower = near.lower();
        lower && near.is_point() && Algebra().equal(expr, *lower)) {
      return *lower;
    }
  }
  if (expr.op() == Op::mul && a == b) {
    return pow(a, 2);
  }
  if (expr.op() != Op::pow || natural_of(b)) {
    return expr.op() == Op::pow && b == 0 ? std::optional(Expr(1)) : std::nullopt;
  }
  const bool is_small = b.is_number() && abs(b.number().numerator()) <= max_root_power &&
                        b.number().denominator() <= max_root_degree;
  if (!is_small && value(a).signs == Signs::positive) {
    return exp(b * log(a));
  }
  return b.is_number() && b.number().sign() < 0 ? std::optional(1 / pow(a, -b)) : std::nullopt;
}

std::string Evaluation::stand_in_proof(const Expr& expr) {
  Node& node = nodes_.at(expr);
  if (!node.stand_in_proof.empty()) {
    return node.stand_in_proof;
  }
  const Expr other = node.stand_in.value_or(expr);
  const Expr& a = expr.operands().front();
  const Expr& b = expr.operands().back();
  Step step(context_);
  const std::string left = node_text(step, expr);
  if (expr.op() == Op::mul && a == b && !other.is_number()) {
    node.stand_in_proof = step.shows(fmt::format("{} = {} ^ 2", left, step(a)));
  } else if (expr.op() == Op::pow && b == 0) {
    node.stand_in_proof = step.shows(left + " = 1");
  } else if (const auto k = quarter_turns(expr)) {
    const Expr angle = (*k + (expr.calls(fn::sin) ? 1 : 0)) / 2 * Expr::pi();
    step.given(step(a) + " = " + context_.text(angle), identity_proof(context_, a, angle));
    node.stand_in_proof =
        step.shows(left + " = " + step(other),
                   fmt::format("apply ({}_quarter {} {}). lra", name_of(expr.operation()),
                               number_text(floor(*k / 2)), !(*k / 2).is_integer()));
  } else if (other.is_number()) {
    node.stand_in_proof = identity_proof(context_, expr, other);
  } else if (other.calls(fn::exp)) {
    give_sign(step, a, Signs::positive);
    const std::string law = step.shows(fmt::format("{} = exp ({} * ln {})", left, step(b), step(a)),
                                       "apply power_exp; lra");
    node.stand_in_proof = restated("", law, exponential_form(context_, expr)).proof;
  } else {
    node.stand_in_proof = inverse_power(context_, expr).proof;
  }
  return node.stand_in_proof;
}

const Evaluation::Value& Evaluation::value(const Expr& expr) {
  if (const auto known = nodes_.find(expr); known != nodes_.end()) {
    return known->second;
  }
  Node node;
  if (expr.op() == Op::variable) {
    const proof::Range& range = context_.variables.at(expr.name()).range;
    node.own_signs = signs_from(range.lower, Edge::lower, range.lower_open) &
                     signs_from(range.upper, Edge::upper, range.upper_open);
  } else if (!expr.operands().empty()) {
    const Signs a = value(expr.operands().front()).signs;
    const Signs b = value(expr.operands().back()).signs;
    node.stand_in = stand_in_for(expr);
    node.own_signs = node.stand_in ? value(*node.stand_in).signs : operation_signs(expr, a, b);
  }
  node.bounds = node.own_bounds = node.stand_in ? value(*node.stand_in).bounds : own_bounds(expr);
  node.signs = node.own_signs & signs_from(node.bounds.lower, Edge::lower) &
               signs_from(node.bounds.upper, Edge::upper);
  if (const auto known = context_.signs.find(expr); known != context_.signs.end()) {
    node.signs = node.signs & known->second.signs;
  }
  if (!overlap(node.signs, Signs::negative) && node.bounds.lower < Rational(0)) {
    node.bounds.lower = 0;
  }
  if (!overlap(node.signs, Signs::positive) && node.bounds.upper.value_or(1).sign() > 0) {
    node.bounds.upper = 0;
  }
  const Node& stored = nodes_.emplace(expr, std::move(node)).first->second;
  if (stored.signs == Signs::none) {
    throw Absurd{sign_proof(expr, Signs::none)};
  }
  return stored;
}

std::string Evaluation::give_sign(Step& step, const Expr& expr, Signs signs) {
  std::string x = step(expr);
  if (signs != Signs::any && !expr.is_number()) {
    step.given(sign_text(x, signs), sign_proof(expr, signs));
  }
  return x;
}

std::string Evaluation::own_sign_proof(const Expr& expr, Signs wanted) {
  Step step(context_);
  if (expr.op() == Op::variable) {
    const Context::Variable& variable = context_.variables.at(expr.name());
    step.given(range_text(step(expr), variable.range), variable.in_range);
    return step.shows(sign_text(step(expr), wanted));
  }
  if (const std::optional<Expr>& other = nodes_.at(expr).stand_in) {
    return sign_of_text(context_, {"", *other, stand_in_proof(expr)}, wanted,
                        sign_proof(*other, wanted));
  }
  // Asks no more of the operands than is needed, as a strict sign may take a bound to prove.
  const Expr& a = expr.operands().front();
  const Expr& b = expr.operands().back();
  Signs of_a = value(a).signs;
  Signs of_b = value(b).signs;
  for (const Signs more : {Signs::any, Signs::zero}) {
    of_a = within(operation_signs(expr, of_a | more, of_b), wanted) ? of_a | more : of_a;
    of_b = within(operation_signs(expr, of_a, of_b | more), wanted) && !b.is_number() ? of_b | more
                                                                                      : of_b;
  }
  // One lemma then serves for all numbers of a sign.
  const bool natural = expr.op() == Op::pow && natural_of(b);
  const auto operand = [&](const Expr& part, Signs signs) {
    std::string name = step.variable(context_.text(part));
    if (signs != Signs::any) {
      step.given(sign_text(name, signs), sign_proof(part, signs));
    }
    return name;
  };
  const std::string x = operand(a, of_a);
  const std::string y = natural ? step(b) : expr.operands().size() == 2 ? operand(b, of_b) : x;
  return step.shows(sign_text(operation_text(expr.operation(), std::vector{x, y}, natural), wanted),
                    sign_hint(expr, x, y) + "signs");
}

std::string Evaluation::sign_proof(const Expr& expr, Signs wanted) {
  if (wanted == Signs::any) {
    return "I";
  }
  Node& node = nodes_.at(expr);
  std::string& proof = node.sign_proofs[wanted];
  if (!proof.empty()) {
    return proof;
  }
  const auto found = context_.signs.find(expr);
  const Context::Sign known = found == context_.signs.end() ? Context::Sign{} : found->second;
  if (known.signs == wanted) {
    return proof = known.proof;
  }
  if (expr.is_number() && wanted == Signs::positive && expr.number().sign() > 0) {
    const std::string above = expr.number().numerator().to_string();
    const std::string below = expr.number().denominator().to_string();
    return proof = context_.script.named(
               below == "1" ? fmt::format("(positive_integer {})", above)
                            : fmt::format("(positive_fraction {} {})", above, below));
  }
  // Drops the reasons that are not needed, from the dearest.
  Signs reasons[] = {signs_from(node.own_bounds.lower, Edge::lower),
                     signs_from(node.own_bounds.upper, Edge::upper), node.own_signs, known.signs};
  for (Signs& reason : reasons) {
    const Signs kept = std::exchange(reason, Signs::any);
    reason = within(reasons[0] & reasons[1] & reasons[2] & reasons[3], wanted) ? Signs::any : kept;
  }
  if ((reasons[0] & reasons[1] & reasons[3]) == Signs::any && wanted != Signs::none) {
    return proof = own_sign_proof(expr, wanted);
  }
  Step step(context_);
  const std::string x = step(expr);
  if (reasons[0] != Signs::any && !expr.is_number()) {
    step.given(number_text(node.own_bounds.lower.value_or(0)) + " <= " + x,
               own_bound_proof(expr, Edge::lower));
  }
  if (reasons[1] != Signs::any && !expr.is_number()) {
    step.given(x + " <= " + number_text(node.own_bounds.upper.value_or(0)),
               own_bound_proof(expr, Edge::upper));
  }
  if (reasons[2] != Signs::any) {
    step.given(sign_text(x, reasons[2]), own_sign_proof(expr, reasons[2]));
  }
  if (reasons[3] != Signs::any) {
    step.given(sign_text(x, known.signs), known.proof);
  }
  return proof = step.shows(sign_text(x, wanted));
}

std::string Evaluation::bound_proof(const Expr& expr, Edge edge) {
  Node& node = nodes_.at(expr);
  if (node.bounds.at(edge) == node.own_bounds.at(edge)) {
    return own_bound_proof(expr, edge);
  }
  return sign_proof(expr, edge == Edge::lower ? Signs::nonnegative : Signs::nonpositive);
}

std::optional<std::string> evident_sign(const Context& context, const Fact& fact) {
  if (const auto known = context.signs.find(fact.expr);
      known != context.signs.end() && known->second.signs == fact.signs) {
    return known->second.proof;
  }
  for (const Precision bits : precisions) {
    Evaluation evaluation(context, bits);
    if (fact.signs == Signs::any || within(evaluation.value(fact.expr).signs, fact.signs)) {
      return evaluation.sign_proof(fact.expr, fact.signs);
    }
  }
  return std::nullopt;
}

std::string sign_proof(const Context& context, const Fact& fact) {
  if (auto proof = evident_sign(context, fact)) {
    return *std::move(proof);
  }
  // The kernel also accepts anything from facts that are evidently never all true.
  for (const Precision bits : precisions) {
    Evaluation evaluation(context, bits);
    for (const auto& [expr, known] : context.signs) {
      evaluation.value(expr);
    }
  }
  throw Unsupported("its proof has a bound that Coq would not reproduce");
}

std::string sign_proof(const Context& context, const Term& term, Signs signs) {
  return sign_of_text(context, term, signs, sign_proof(context, Fact{term.value, signs}));
}

std::optional<std::string> evident_integer(const Context& context, const Expr& expr) {
  const Operation& op = expr.operation();
  if (op == Op::number && expr.number().is_integer()) {
    return fmt::format("(integer_number {})", number_text(expr.number()));
  }
  if (op == Op::variable && !context.variables.at(expr.name()).is_integer.empty()) {
    return context.variables.at(expr.name()).is_integer;
  }
  if (is_rounding(expr)) {
    return fmt::format("(integer_{} {})", name_of(op), context.text(expr.operand()));
  }
  const bool natural = op == Op::pow && natural_of(expr.operand(1));
  if (!natural && op != Op::neg && op != Op::add && op != Op::sub && op != Op::mul &&
      !has_corner(expr)) {
    return std::nullopt;
  }
  context.script.charge(0);
  std::string proof = fmt::format("(integer_{}", name_of(op));
  proof += natural ? " " + context.text(expr.operand(1)) : "";
  for (const Expr& operand : expr.operands().first(natural ? 1 : expr.operands().size())) {
    const auto part = evident_integer(context, operand);
    if (!part) {
      return std::nullopt;
    }
    proof += " " + *part;
  }
  return proof + ")";
}

std::string integer_proof(const Context& context, const Expr& expr) {
  if (auto proof = evident_integer(context, expr)) {
    return *std::move(proof);
  }
  throw Unsupported("its proof needs an integer that Coq would not see to be one");
}

}  // namespace proviso::coq
