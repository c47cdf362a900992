#include "expr/algebra.hpp"

#include <algorithm>

#include "expr/function.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

Ratio lowest_terms(Ratio ratio) {
  if (ratio.below.is_zero()) {
    throw TooLarge("a denominator is identically 0");
  }
  cancel(ratio.above, ratio.below);
  return ratio;
}

Ratio ratio_sum(const Ratio& a, const Ratio& b) {
  if (a.below == b.below) {
    return lowest_terms({a.above + b.above, a.below});
  }
  return lowest_terms({a.above * b.below + b.above * a.below, a.below * b.below});
}

Ratio ratio_power(const Ratio& base, std::int64_t exponent) {
  if (exponent < 0) {
    return lowest_terms({pow(base.below, -exponent), pow(base.above, -exponent)});
  }
  return {pow(base.above, exponent), pow(base.below, exponent)};
}

bool is_small_power(const Expr& expr) {
  return expr.op() == Op::pow && expr.operand(1).is_number() &&
         abs(expr.operand(1).number().numerator()) <= Algebra::max_power &&
         expr.operand(1).number().denominator() <= Algebra::max_root;
}

}  // namespace

Ratio Algebra::ratio(const Expr& expr) { return reduced(plain_ratio(expr)); }

bool Algebra::equal(const Expr& a, const Expr& b) {
  if (a == b) {
    return true;
  }
  const Ratio first = plain_ratio(a);
  const Ratio second = plain_ratio(b);
  return reduced({first.above * second.below - second.above * first.below}).above.is_zero();
}

Ratio Algebra::plain_ratio(const Expr& expr) {
  if (const auto known = ratios_.find(expr); known != ratios_.end()) {
    return known->second;
  }
  Ratio result = convert(expr);
  return ratios_.emplace(expr, std::move(result)).first->second;
}

Ratio Algebra::convert(const Expr& expr) {
  if (expr.is_number()) {
    return {expr.number()};
  }
  if (is_small_power(expr)) {
    return convert_power(expr);
  }
  const Op op = expr.op();
  if (!is_field_operation(op)) {
    return {atom(expr)};
  }
  const Ratio a = plain_ratio(expr.operands().front());
  const Ratio b = plain_ratio(expr.operands().back());
  switch (op) {
    case Op::neg: return {-a.above, a.below};
    case Op::add: return ratio_sum(a, b);
    case Op::sub: return ratio_sum(a, {-b.above, b.below});
    case Op::mul: return lowest_terms({a.above * b.above, a.below * b.below});
    case Op::div: return lowest_terms({a.above * b.below, a.below * b.above});
    default: throw std::logic_error("not an operation of a field");
  }
}

Ratio Algebra::convert_power(const Expr& expr) {
  const Rational& exponent = expr.operand(1).number();
  Ratio result = ratio_power(plain_ratio(expr.operand(0)), *floor(exponent).to_int64());
  if (!exponent.is_integer()) {
    const Expr root = pow(expr.operand(0), 1 / exponent.denominator());
    const Polynomial value = root.is_number() ? Polynomial(root.number()) : atom(root);
    const Rational rest = (exponent - floor(exponent)) * exponent.denominator();
    result.above = result.above * pow(value, *rest.to_int64());
  }
  return result;
}

Polynomial Algebra::atom(const Expr& expr) {
  // An atom that `expand` made has operands that were not converted, and they may hold `expr`.
  const auto same_operands = [&](const Expr& other) {
    return std::equal(
        other.operands().begin(), other.operands().end(), expr.operands().begin(),
        [&](const Expr& a, const Expr& b) { return ratios_.contains(a) && equal(a, b); });
  };
  for (const Expr& operand : expr.operands()) {
    plain_ratio(operand);
  }
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    const Expr other = atoms_[i];
    if (other == expr || (other.operation() == expr.operation() && !expr.operands().empty() &&
                          same_operands(other))) {
      return Polynomial::generator(i);
    }
  }
  std::optional<Law> law;
  if (expr.calls(fn::sin)) {
    const Ratio square = plain_ratio(1 - pow(cos(expr.operand()), 2));
    law = Law{0, 2, square};
  } else if (expr.calls(fn::cbrt)) {
    law = Law{0, 3, plain_ratio(expr.operand())};
  } else if (is_small_power(expr)) {
    law = Law{0, *expr.operand(1).number().denominator().to_int64(), plain_ratio(expr.operand())};
  }
  if (law) {
    law->generator = atoms_.size();
    laws_.push_back(*std::move(law));
  }
  return new_atom(expr);
}

Polynomial Algebra::new_atom(const Expr& expr) {
  Polynomial generator = Polynomial::generator(atoms_.size());
  atoms_.push_back(expr);
  return generator;
}

Ratio Algebra::reduced(Ratio ratio) const {
  bool changed = false;
  // A law's value holds earlier atoms only, so one pass from the last is enough.
  for (auto law = laws_.rbegin(); law != laws_.rend(); ++law) {
    const std::size_t root = law->generator;
    const std::int64_t most =
        std::max(ratio.above.degree(root), ratio.below.degree(root)) / law->degree;
    if (most == 0) {
      continue;
    }
    changed = true;
    for (Polynomial* part : {&ratio.above, &ratio.below}) {
      Polynomial rewritten;
      for (std::int64_t power = part->degree(root); power >= 0; --power) {
        const Polynomial coefficient = part->coefficient(root, power);
        if (!coefficient.is_zero()) {
          const std::int64_t whole = power / law->degree;
          rewritten =
              rewritten + coefficient * pow(Polynomial::generator(root), power % law->degree) *
                              pow(law->value.above, whole) * pow(law->value.below, most - whole);
        }
      }
      *part = std::move(rewritten);
    }
  }
  return changed ? lowest_terms(std::move(ratio)) : ratio;
}

Polynomial Algebra::expand(const Expr& expr) {
  if (expr.is_number()) {
    return expr.number();
  }
  if (const auto known = expansions_.find(expr); known != expansions_.end()) {
    return known->second;
  }
  const auto combine = [&]() -> Polynomial {
    const Op op = expr.op();
    if (op == Op::neg) {
      return -expand(expr.operand());
    }
    if (op == Op::add || op == Op::sub || op == Op::mul) {
      const Polynomial a = expand(expr.operand(0));
      const Polynomial b = expand(expr.operand(1));
      return op == Op::add ? a + b : op == Op::sub ? a - b : a * b;
    }
    if (op == Op::div && expr.operand(1).is_number() && !expr.operand(1).number().is_zero()) {
      return expand(expr.operand(0)) * Polynomial(1 / expr.operand(1).number());
    }
    if (is_small_power(expr) && expr.operand(1).number().is_integer() &&
        expr.operand(1).number().sign() >= 0) {
      return pow(expand(expr.operand(0)), *expr.operand(1).number().to_int64());
    }
    return new_atom(expr);
  };
  Polynomial result = combine();
  return expansions_.emplace(expr, std::move(result)).first->second;
}

std::optional<std::size_t> Algebra::generator_of(const Expr& atom) const {
  const auto found = std::find(atoms_.begin(), atoms_.end(), atom);
  return found == atoms_.end() ? std::nullopt
                               : std::optional(static_cast<std::size_t>(found - atoms_.begin()));
}

std::vector<std::size_t> Algebra::generators_in(const Polynomial& polynomial) const {
  std::vector<std::size_t> generators;
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    if (polynomial.degree(i) > 0) {
      generators.push_back(i);
    }
  }
  return generators;
}

Expr Algebra::expr(const Polynomial::Term& term) const {
  Expr result = term.coefficient;
  for (std::size_t i = 0; i < atoms_.size(); ++i) {
    if (term.exponents.at(i) > 0) {
      result = result * pow(atoms_[i], term.exponents.at(i));
    }
  }
  return result;
}

Expr Algebra::expr(const Polynomial& polynomial) const {
  std::vector<Expr> terms;
  for (const Polynomial::Term& term : polynomial.terms()) {
    terms.push_back(expr(term));
  }
  return sum(terms);
}

Expr Algebra::expr(const Ratio& ratio) const { return expr(ratio.above) / expr(ratio.below); }

}  // namespace proviso
