#include "audit/power_laws.hpp"

#include <algorithm>
#include <unordered_map>

#include "expr/algebra.hpp"
#include "expr/function.hpp"
#include "support/error.hpp"

namespace proviso::audit {
namespace {

class PowerLaws {
 public:
  explicit PowerLaws(const std::vector<Variable>& variables) {
    for (const Variable& variable : variables) {
      const End lower = variable.lower.value_or(End{-1});
      positive_[Expr::variable(variable.name)] =
          lower.value.is_number() && lower.value.number().sign() >= (lower.open ? 0 : 1);
    }
  }

  /// False also if that does not show in its form.
  bool is_positive(const Expr& expr) {
    if (const auto known = positive_.find(expr); known != positive_.end()) {
      return known->second;
    }
    switch (expr.op()) {
      case Op::number: return expr.number().sign() > 0;
      case Op::pi: return true;
      case Op::call: return expr.calls(fn::exp);
      case Op::pow: return positive_[expr] = is_positive(expr.operand(0));
      case Op::add:
      case Op::mul:
      case Op::div:
        return positive_[expr] = is_positive(expr.operand(0)) && is_positive(expr.operand(1));
      default: return false;
    }
  }

  /// Equal to `expr` wherever that has a value, if each new variable is its exponential.
  Expr rewritten(const Expr& expr) {
    if (expr.operands().empty()) {
      return expr;
    }
    if (const auto known = rewritten_.find(expr); known != rewritten_.end()) {
      return known->second;
    }
    Expr result;
    const bool is_power = expr.op() == Op::pow && is_positive(expr.operand(0)) &&
                          !(expr.operand(1).is_number() && expr.operand(1).number().is_integer());
    if (expr.calls(fn::log)) {
      result = logarithm(expr.operand());
    } else if (expr.calls(fn::exp) || is_power) {
      result = exponential(logarithm(expr));
    } else {
      std::vector<Expr> operands;
      for (const Expr& operand : expr.operands()) {
        operands.push_back(rewritten(operand));
      }
      result = Expr::apply(expr.operation(), operands);
    }
    return rewritten_[expr] = result;
  }

  /// Writes each exponential as t^L, with L chosen so that all its powers in `pair` are whole.
  void make_powers_whole(Pair& pair) const {
    std::vector<Expr> sides;
    for (const auto* links : {&pair.first, &pair.second}) {
      for (const Comparison& link : *links) {
        sides.insert(sides.end(), {link.left, link.right});
      }
    }
    const std::vector<Expr> parts = subexpressions(sides);
    Substitution whole;
    for (const Exponential& entry : exponentials_) {
      const Expr root = Expr::variable(entry.variable.name() + "'");
      pair.variables.push_back({root.name(), false, End{0, true}, {}, {}});
      whole.emplace_back(entry.variable, pow(root, entry.denominator));
      if (entry.exponent.calls(fn::log) && entry.exponent.operand().op() == Op::variable) {
        whole.emplace_back(entry.exponent.operand(), pow(root, entry.denominator));
      }
      for (const Expr& part : parts) {
        if (part.op() == Op::pow && part.operand(0) == entry.variable &&
            part.operand(1).is_number()) {
          whole.emplace_back(part, pow(root, part.operand(1) * entry.denominator));
        }
      }
    }
    for (auto* links : {&pair.first, &pair.second}) {
      for (Comparison& link : *links) {
        link = {substitute(link.left, whole), link.relation, substitute(link.right, whole)};
      }
    }
  }

 private:
  /// variable = exp(exponent), which occurs to powers that are multiples of 1/denominator.
  struct Exponential {
    Expr exponent;
    Expr variable;
    Rational denominator = 1;
  };

  Expr logarithm(const Expr& expr) {
    if (const auto known = logarithms_.find(expr); known != logarithms_.end()) {
      return known->second;
    }
    Expr result;
    if (expr.calls(fn::exp)) {
      result = rewritten(expr.operand());
    } else if (expr.op() == Op::pow && is_positive(expr)) {
      result = rewritten(expr.operand(1)) * logarithm(expr.operand(0));
    } else if ((expr.op() == Op::mul || expr.op() == Op::div) && is_positive(expr)) {
      const Expr second = logarithm(expr.operand(1));
      result = logarithm(expr.operand(0)) + (expr.op() == Op::mul ? second : -second);
    } else if (expr.is_number() && is_positive(expr)) {
      result = integer_logarithm(expr.number().numerator()) -
               integer_logarithm(expr.number().denominator());
    } else {
      result = log(rewritten(expr));
    }
    return logarithms_[expr] = result;
  }

  static Expr integer_logarithm(Rational number) {
    Expr result;
    for (const int prime : {2, 3, 5, 7}) {
      int count = 0;
      for (; count < Algebra::max_power && (number / prime).is_integer(); ++count) {
        number /= prime;
      }
      result = count == 0 ? result : result + count * log(Expr(prime));
    }
    return result + log(Expr(number));
  }

  Expr exponential(const Expr& exponent) {
    Expr result = 1;
    for (Polynomial::Term term : algebra_.expand(exponent).terms()) {
      const Rational power = term.coefficient;
      term.coefficient = 1;
      const Expr monomial = algebra_.expr(term);
      if (monomial.calls(fn::log) && monomial.operand().is_number()) {
        result = result * pow(monomial.operand(), power);
        continue;
      }
      auto found =
          std::find_if(exponentials_.begin(), exponentials_.end(),
                       [&](const Exponential& entry) { return entry.exponent == monomial; });
      if (found == exponentials_.end()) {
        // No name in a paper starts with #.
        found = exponentials_.insert(
            found, {monomial, Expr::variable("#" + std::to_string(exponentials_.size()))});
      }
      found->denominator = lcm(found->denominator, power.denominator());
      result = result * pow(found->variable, power);
    }
    return result;
  }

  Algebra algebra_;
  std::unordered_map<Expr, bool> positive_;
  std::unordered_map<Expr, Expr> rewritten_;
  std::unordered_map<Expr, Expr> logarithms_;
  std::vector<Exponential> exponentials_;
};

}  // namespace

std::optional<Pair> with_power_laws(const Pair& pair, bool take_logarithms) {
  try {
    PowerLaws laws(pair.variables);
    Pair result = pair;
    bool has_changed = false;
    for (auto* links : {&result.first, &result.second}) {
      for (Comparison& link : *links) {
        const Expr before = link.margin();
        if (take_logarithms && laws.is_positive(link.left) && laws.is_positive(link.right)) {
          link = {log(link.left), link.relation, log(link.right)};
        }
        link = {laws.rewritten(link.left), link.relation, laws.rewritten(link.right)};
        has_changed = has_changed || link.margin() != before;
      }
    }
    laws.make_powers_whole(result);
    return has_changed ? std::optional(std::move(result)) : std::nullopt;
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace proviso::audit
