#include "export/coq/terms.hpp"

#include <algorithm>

#include "expr/function.hpp"

namespace proviso::coq {
namespace {

std::string chained(const std::string& first, const std::string& second) {
  return first.empty() || second.empty() ? first + second
                                         : fmt::format("(eq_trans {} {})", first, second);
}

Term plain_power(const Context& context, const Expr& base, const Expr& exponent) {
  return operation(context, Op::pow, {term_of(context, base), term_of(context, exponent)});
}

// Proves power base exponent = root, for numbers and a positive fraction as the exponent.
std::string exact_root_proof(const Context& context, const Rational& base, const Rational& exponent,
                             const Rational& root) {
  const auto p = natural_of(exponent.numerator());
  const auto q = natural_of(exponent.denominator());
  if (!p || !q || *p * base.bits() > max_number_bits) {
    throw Unsupported("it has a power with too large an exponent");
  }
  const std::string x = number_text(base);
  const std::string y = number_text(exponent);
  const std::string r = number_text(root);
  return Step(context).shows(
      fmt::format("power {} {} = {}", x, y, r),
      fmt::format("destruct (root_order {} {} {} {} {} {}); numbers", *p - 1, *q - 1, x, y, x, r));
}

// Proves that `power a b`, or a ^ b if `natural`, is `value`, to which it folds.
std::string power_fold(const Context& context, const Expr& a, const Expr& b, const Expr& value,
                       bool natural) {
  Step step(context);
  const std::string y = step(b);
  if (a.op() == Op::pow && value != a && (value.op() != Op::pow || value.operand(0) != a)) {
    const Term merged = plain_power(context, a.operand(0), a.operand(1) * b);
    const std::string x = context.text(a);
    const auto unfolded = [&](const Expr& base, const Expr& exponent) {
      const auto n = natural_of(exponent);
      return fmt::format("rewrite <- (power_natural {0} {1} {0}) by numbers. ", n.value_or(0),
                         context.text(base));
    };
    const std::string tactic =
        (natural ? unfolded(a, b) : "") +
        (natural_of(a.operand(1)) ? unfolded(a.operand(0), a.operand(1)) : "") +
        "apply power_power; lra";
    const std::string text = operation_text(Op::pow, std::vector{x, y}, natural);
    return chained(step.shows(text + " = " + merged.text, tactic), merged.proof);
  }
  const std::string x = step(a);
  if (natural) {
    return step.shows(fmt::format("{} ^ {} = {}", x, y, step(value)));
  }
  if (natural_of(b)) {
    return chained(
        step.shows(fmt::format("power {0} {1} = {0} ^ {1}", x, y), "now apply power_natural"),
        operation(context, Op::pow, {term_of(context, a), term_of(context, b)}, true).proof);
  }
  if (b.number().sign() > 0) {
    return exact_root_proof(context, a.number(), b.number(), value.number());
  }
  const Term inverse =
      operation(context, Op::div, {term_of(context, 1), plain_power(context, a, -b)});
  return chained(
      step.shows(fmt::format("power {} {} = {}", x, y, inverse.text), "apply power_inverse; lra"),
      inverse.proof);
}

// Proves that the operation on `operands` is `value`, to which it folds.
std::string fold_proof(const Context& context, const Operation& op,
                       const std::vector<Expr>& operands, const Expr& value, bool natural) {
  const Expr& a = operands.front();
  const Expr& b = operands.back();
  if (op == Op::pow) {
    return power_fold(context, a, b, value, natural);
  }
  if (op == Op::neg && !a.is_number()) {
    return fmt::format("(Ropp_involutive {})", context.text(value));
  }
  Step step(context);
  if (op == Op::div && b.calls(fn::log)) {
    const Term power = plain_power(context, b.operand(), value);
    step.given(power.text + " = " + context.text(power.value), equation_of(power));
    return step.shows(fmt::format("{} / {} = {}", context.text(a), context.text(b), step(value)),
                      "apply log_quotient; lra");
  }
  const std::vector names{step(a), step(b)};
  const std::string& x = names.front();
  const std::string result = step(value);
  const std::string name = name_of(op);
  std::string tactic = "lra";
  if (op == fn::abs || op == fn::min || op == fn::max) {
    tactic = fmt::format("pose proof ({}_cases {}). lra", name,
                         op == fn::abs ? x : x + " " + names.back());
  } else if (op == fn::floor || op == fn::ceil) {
    tactic = fmt::format("apply {}_is; [apply integer_number | lra]", name);
  } else if (op == fn::cbrt) {
    tactic = fmt::format("pose proof (cbrt_order {} {}). signs", x, result);
  } else if (op.op == Op::call) {
    tactic = op == fn::log ? "exact ln_1" : fmt::format("exact {}_0", name);
  }
  return step.shows(operation_text(op, names) + " = " + result, tactic);
}

std::string congruence_proof(const Context& context, const Operation& op,
                             const std::vector<Term>& operands, bool natural) {
  Step step(context);
  std::vector<std::string> before;
  std::vector<std::string> after;
  for (const Term& operand : operands) {
    const bool is_exponent = natural && !before.empty();
    before.push_back(is_exponent ? operand.text : step.variable(operand.text));
    after.push_back(operand.proof.empty() ? before.back() : step.variable("_"));
    if (!operand.proof.empty()) {
      step.given(before.back() + " = " + after.back(), operand.proof);
    }
  }
  return step.shows(
      operation_text(op, before, natural) + " = " + operation_text(op, after, natural),
      "congruence");
}

std::string moved_sign(const Context& context, const Term& term, Signs signs,
                       const std::string& proof, bool to_value) {
  if (term.proof.empty() || signs == Signs::any) {
    return proof;
  }
  Step step(context);
  const std::string text = step.variable("_");
  const std::string value = step.variable("_");
  step.given(text + " = " + value, term.proof);
  step.given(sign_text(to_value ? text : value, signs), proof);
  return step.shows(sign_text(to_value ? value : text, signs));
}

}  // namespace

Term term_of(const Context& context, const Expr& expr) { return {context.text(expr), expr}; }

Term operation(const Context& context, const Operation& op, const std::vector<Term>& operands,
               bool natural) {
  std::vector<std::string> texts;
  std::vector<Expr> values;
  std::vector<std::string> value_texts;
  for (const Term& operand : operands) {
    texts.push_back(operand.text);
    values.push_back(operand.value);
    value_texts.push_back(operand.proof.empty() ? operand.text : context.text(operand.value));
  }
  Term result{operation_text(op, texts, natural), Expr::apply(op, values)};
  if (texts != value_texts) {
    result.proof = congruence_proof(context, op, operands, natural);
  }
  const std::string unfolded = operation_text(op, value_texts, natural);
  const bool is_fraction = op == Op::div && result.value.is_number() &&
                           unfolded == "(" + result.value.number().numerator().to_string() + " / " +
                                           result.value.number().denominator().to_string() + ")" &&
                           !result.value.number().is_integer();
  if (is_fraction && result.proof.empty()) {
    return term_of(context, result.value);
  }
  if (!is_fraction && unfolded != context.text(result.value)) {
    result.proof = context.script.named(
        chained(result.proof, fold_proof(context, op, values, result.value, natural)));
  }
  return result;
}

Term restated(const std::string& text, const std::string& proof, const Term& equal) {
  return {text, equal.value, chained(proof, equal.proof)};
}

std::string equation_of(const Term& term) {
  return term.proof.empty() ? fmt::format("(@eq_refl R {})", term.text) : term.proof;
}

std::string sign_of_value(const Context& context, const Term& term, Signs signs,
                          const std::string& proof) {
  return moved_sign(context, term, signs, proof, true);
}

std::string sign_of_text(const Context& context, const Term& term, Signs signs,
                         const std::string& proof) {
  return moved_sign(context, term, signs, proof, false);
}

Term Rewriting::operator()(const Expr& expr) {
  if (const auto known = done_.find(expr); known != done_.end()) {
    return known->second;
  }
  if (expr.operands().empty()) {
    return term_of(context_, expr);
  }
  std::vector<Term> operands;
  for (const Expr& operand : expr.operands()) {
    operands.push_back((*this)(operand));
  }
  const bool natural = expr.op() == Op::pow && natural_of(expr.operand(1));
  if (natural) {
    operands.back() = term_of(context_, expr.operand(1));
  }
  return done_[expr] = operation(context_, expr.operation(), operands, natural);
}

}  // namespace proviso::coq
