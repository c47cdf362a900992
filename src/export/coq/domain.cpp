#include "export/coq/domain.hpp"

#include <algorithm>

#include "export/coq/evident.hpp"
#include "expr/function.hpp"

namespace proviso::coq {
namespace {

const Context::Power* recorded_power(const Context& context, const Expr& base,
                                     const Expr& exponent) {
  const auto found =
      std::find_if(context.powers.begin(), context.powers.end(), [&](const Context::Power& power) {
        return power.base == base && power.exponent == exponent;
      });
  return found == context.powers.end() ? nullptr : &*found;
}

std::string evident_power(const Context& context, const Expr& base, const Expr& exponent) {
  if (const Context::Power* known = recorded_power(context, base, exponent)) {
    return known->proof;
  }
  Step step(context);
  const std::string x = step(base);
  const std::string y = step(exponent);
  const std::string conclusion = fmt::format("power_defined {} {}", x, y);
  const auto has = [&](const Expr& expr, Signs signs) {
    const auto proof = evident_sign(context, {expr, signs});
    return proof && !step.given(sign_text(step(expr), signs), *proof).empty();
  };
  if (has(base, Signs::positive)) {
    return step.shows(conclusion, "now left");
  }
  if (const auto integer = evident_integer(context, exponent)) {
    step.given("integer " + y, *integer);
    if (has(exponent, Signs::nonnegative) || has(base, Signs::nonzero)) {
      return step.shows(conclusion, "apply power_defined_integer; auto");
    }
  } else if (has(base, Signs::nonnegative) && has(exponent, Signs::nonnegative)) {
    return step.shows(conclusion, "apply power_defined_nonnegative; assumption");
  }
  throw Unsupported("its proof has a power that Coq would not see to have a value");
}

// Moves `power_defined` between the terms' texts and their values.
std::string moved_power(const Context& context, const Term& base, const Term& exponent,
                        const std::string& proof, bool to_value) {
  if (base.proof.empty() && exponent.proof.empty()) {
    return proof;
  }
  return context.script.named(fmt::format("(proj{} (power_defined_same {} {}) {})",
                                          to_value ? 1 : 2, equation_of(base),
                                          equation_of(exponent), proof));
}

}  // namespace

Signs base_signs(const Rational& exponent) {
  return (exponent.is_integer() ? Signs::any : Signs::nonnegative) &
         (exponent.sign() < 0 ? Signs::nonzero : Signs::any);
}

std::vector<Requirement> requirements_of(const Expr& expr) {
  std::vector<Requirement> all;
  for (const Expr& node : subexpressions(expr)) {
    Requirement own;
    if (node.op() == Op::div) {
      own = {node.operand(1), Signs::nonzero};
    } else if (const std::optional<Fact> domain = domain_of(node)) {
      own = {domain->expr, domain->signs};
    } else if (node.op() == Op::pow && node.operand(1).is_number()) {
      own = {node.operand(0), base_signs(node.operand(1).number())};
    } else if (node.op() == Op::pow) {
      own = {node.operand(0), Signs::positive, node.operand(1)};
    }
    const Signs evident =
        own.operand.is_number() ? signs_of(own.operand.number().sign()) : Signs::any;
    if (!within(evident, own.signs) && std::find(all.begin(), all.end(), own) == all.end()) {
      all.push_back(own);
    }
  }
  return all;
}

std::string requirement_text(const Context& context, const Requirement& requirement) {
  const std::string x = context.text(requirement.operand);
  return requirement.exponent
             ? fmt::format("power_defined {} {}", x, context.text(*requirement.exponent))
             : sign_text(x, requirement.signs);
}

bool is_recorded(const Context& context, const Requirement& requirement) {
  const auto known = context.signs.find(requirement.operand);
  return (known != context.signs.end() && within(known->second.signs, requirement.signs)) ||
         (requirement.exponent &&
          recorded_power(context, requirement.operand, *requirement.exponent) != nullptr);
}

void record(Context& context, const Requirement& requirement, const std::string& proof) {
  const auto& [operand, signs, exponent] = requirement;
  if (!exponent) {
    context.learn({operand, signs}, proof);
    // The derivative of abs(a) divides by abs(a), and Coq's lemma for it asks that a is not 0.
    if (operand.calls(fn::abs) && signs == Signs::nonzero) {
      context.learn({operand.operand(), signs}, fmt::format("(abs_nonzero {})", proof));
    }
  } else if (!exponent->is_number()) {
    context.powers.push_back({operand, *exponent, context.script.named(proof)});
  } else if (const Signs allowed = base_signs(exponent->number()); allowed != Signs::any) {
    Step step(context);
    const std::string x = step(operand);
    const std::string y = step(*exponent);
    step.given(fmt::format("power_defined {} {}", x, y), proof);
    const std::string no_integer = fmt::format("destruct (not_integer {} {} ltac:(lra) i)",
                                               number_text(floor(exponent->number())), y);
    context.learn({operand, allowed},
                  step.shows(sign_text(x, allowed),
                             fmt::format("destruct H0 as [|[|[? i]]]; [lra | lra | {}]",
                                         exponent->number().is_integer() ? "lra" : no_integer)));
  }
}

std::string requirement_proof(const Context& context, const Requirement& requirement) {
  return requirement.exponent ? evident_power(context, requirement.operand, *requirement.exponent)
                              : sign_proof(context, Fact{requirement.operand, requirement.signs});
}

std::string power_defined_proof(const Context& context, const Term& base, const Term& exponent) {
  return moved_power(context, base, exponent, evident_power(context, base.value, exponent.value),
                     false);
}

void require_value(Context& context, const Expr& expr) {
  for (const Requirement& requirement : requirements_of(expr)) {
    if (!is_recorded(context, requirement)) {
      record(context, requirement, requirement_proof(context, requirement));
    }
  }
}

void carry_forward(Context& context, Rewriting& rewriting, const Fact& fact) {
  std::vector<Requirement> all = requirements_of(fact.expr);
  all.push_back({fact.expr, fact.signs});
  for (const Requirement& old : all) {
    const Term operand = rewriting(old.operand);
    const std::optional<Term> exponent =
        old.exponent ? std::optional(rewriting(*old.exponent)) : std::nullopt;
    const Requirement moved{operand.value, old.signs,
                            exponent ? std::optional(exponent->value) : std::nullopt};
    if (old.signs != Signs::any && !is_recorded(context, moved)) {
      const std::string proof = requirement_proof(context, old);
      record(context, moved,
             exponent ? moved_power(context, operand, *exponent, proof, true)
                      : sign_of_value(context, operand, old.signs, proof));
    }
  }
}

void carry_back(Context& context, Rewriting& rewriting, const Fact& fact) {
  std::vector<Requirement> all = requirements_of(fact.expr);
  all.push_back({fact.expr, fact.signs});
  for (const Requirement& old : all) {
    if (old.signs != Signs::any && !is_recorded(context, old)) {
      const Term operand = rewriting(old.operand);
      record(context, old,
             old.exponent ? power_defined_proof(context, operand, rewriting(*old.exponent))
                          : sign_proof(context, operand, old.signs));
    }
  }
}

}  // namespace proviso::coq
