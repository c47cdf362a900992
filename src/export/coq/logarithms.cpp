#include "export/coq/logarithms.hpp"

#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "expr/function.hpp"

namespace proviso::coq {

Term logarithm_term(const Context& context, const Expr& product) {
  const std::string text = "(ln " + context.text(product) + ")";
  const auto positive = [&](std::size_t index) {
    return sign_proof(context, Fact{product.operand(index), Signs::positive});
  };
  const auto inner = [&](std::size_t index) {
    return logarithm_term(context, product.operand(index));
  };
  const auto by = [&](const std::string& law, Op op, const Term& a, const Term& b) {
    return restated(text, context.script.named(law), operation(context, op, {a, b}));
  };
  switch (product.op()) {
    case Op::mul:
    case Op::div: {
      const bool times = product.op() == Op::mul;
      const std::string first = positive(0);
      const std::string law =
          fmt::format("({} _ _ {} {})", times ? "ln_mult" : "log_div", first, positive(1));
      const Term left = inner(0);
      return by(law, times ? Op::add : Op::sub, left, inner(1));
    }
    case Op::pow: {
      const Term exponent = term_of(context, product.operand(1));
      const std::string law = natural_of(exponent.value)
                                  ? fmt::format("(log_pow {} _ {})", exponent.text, positive(0))
                                  : fmt::format("(log_power _ {} {})", exponent.text, positive(0));
      return by(law, Op::mul, exponent, inner(0));
    }
    default: break;
  }
  if (product.calls(fn::cbrt)) {
    const std::string law = fmt::format("(log_cbrt _ {})", positive(0));
    return by(law, Op::div, inner(0), term_of(context, 3));
  }
  if (product.calls(fn::exp)) {
    return {text, product.operand(), fmt::format("(ln_exp {})", context.text(product.operand()))};
  }
  return operation(context, fn::log, {term_of(context, product)});
}

Term expanded_logarithm(const Context& context, const proof::Expand& rule) {
  Term form = term_of(context, 1);
  Term total{"(ln 1)", 0, "ln_1"};
  std::string positive = "Rlt_0_1";
  for (const auto& [base, power] : rule.factors) {
    const Term exponent = term_of(context, power);
    const std::string base_positive = sign_proof(context, Fact{base, Signs::positive});
    const Term factor = operation(context, Op::pow, {term_of(context, base), exponent});
    const std::string law = context.script.named(
        fmt::format("(log_factor {} {} {})", exponent.text, positive, base_positive));
    const Term share = operation(context, Op::mul, {exponent, logarithm_term(context, base)});
    form = operation(context, Op::mul, {form, factor});
    total = restated("(ln " + form.text + ")", "(proj2 " + law + ")",
                     operation(context, Op::add, {total, share}));
    positive = "(proj1 " + law + ")";
  }
  const std::string same = equation_of(with_value(context, form, rule.node.operand()));
  return restated(context.text(rule.node), fmt::format("(f_equal ln (eq_sym {}))", same), total);
}

}  // namespace proviso::coq
