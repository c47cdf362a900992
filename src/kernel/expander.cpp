#include "kernel/expander.hpp"

#include <algorithm>
#include <iterator>

#include "support/error.hpp"

namespace proviso::proof {
namespace {

// Repeated squaring would otherwise double these for ever.
constexpr std::size_t max_monomial_degree = 256;
constexpr std::int64_t max_coefficient_bits = 1 << 20;

void add_monomial(SparsePolynomial& sum, const Monomial& monomial, const Rational& coefficient) {
  const auto entry = sum.try_emplace(monomial).first;
  entry->second += coefficient;
  if (entry->second.is_zero()) {
    sum.erase(entry);
  }
}

SparsePolynomial constant_polynomial(const Rational& value) {
  return value.is_zero() ? SparsePolynomial{} : SparsePolynomial{{Monomial{}, value}};
}

}  // namespace

void add_multiple(SparsePolynomial& sum, const Rational& weight, const SparsePolynomial& term) {
  for (const auto& [monomial, coefficient] : term) {
    add_monomial(sum, monomial, weight * coefficient);
  }
}

SparsePolynomial Expander::times(const SparsePolynomial& a, const SparsePolynomial& b) {
  if (a.size() * b.size() > max_pairs) {
    throw TooLarge("a product has too many terms");
  }
  SparsePolynomial result;
  Monomial merged;
  for (const auto& [first, x] : a) {
    for (const auto& [second, y] : b) {
      const std::int64_t bits = x.bits() + y.bits();
      if (first.size() + second.size() > max_monomial_degree || bits > max_coefficient_bits) {
        throw TooLarge("a product has too large a term");
      }
      merged.clear();
      std::merge(first.begin(), first.end(), second.begin(), second.end(),
                 std::back_inserter(merged));
      add_monomial(result, merged, x * y);
      work_ += 2 + bits / 64;
    }
  }
  return result;
}

SparsePolynomial Expander::power(const SparsePolynomial& base, std::int64_t exponent) {
  SparsePolynomial result = constant_polynomial(1);
  for (; exponent > 0; --exponent) {
    result = times(result, base);
  }
  return result;
}

SparsePolynomial Expander::as_atom(const Expr& expr) {
  const auto [entry, is_new] = numbers_.emplace(expr, static_cast<int>(atoms_.size()));
  if (is_new) {
    atoms_.push_back(expr);
  }
  return {{Monomial{entry->second}, 1}};
}

SparsePolynomial Expander::reciprocal(const Expr& expr) {
  const Expr inverse = 1 / expr;
  if (inverse.is_number()) {
    return constant_polynomial(inverse.number());
  }
  expand(expr);
  return as_atom(inverse);
}

std::optional<Expr> Expander::divisor(int number) const {
  return atoms_[number].op() == Op::div ? std::optional(atoms_[number].operand(1)) : std::nullopt;
}

SparsePolynomial Expander::compute(const Expr& expr) {
  const Op op = expr.op();
  if (op == Op::number) {
    return constant_polynomial(expr.number());
  }
  if (op == Op::neg || op == Op::add || op == Op::sub) {
    SparsePolynomial sum = op == Op::neg ? SparsePolynomial{} : expand(expr.operand(0));
    add_multiple(sum, op == Op::add ? 1 : -1, expand(expr.operands().back()));
    return sum;
  }
  if (op == Op::mul || op == Op::div) {
    const SparsePolynomial& first = expand(expr.operand(0));
    return op == Op::mul ? times(first, expand(expr.operand(1)))
                         : times(first, reciprocal(expr.operand(1)));
  }
  if (op == Op::pow && expr.operand(1).is_number()) {
    if (const Rational& n = expr.operand(1).number(); n.is_integer() && abs(n) <= max_power) {
      return n.sign() < 0 ? power(reciprocal(expr.operand(0)), -*n.to_int64())
                          : power(expand(expr.operand(0)), *n.to_int64());
    }
  }
  return as_atom(expr);
}

const SparsePolynomial& Expander::expand(const Expr& expr) {
  if (const auto known = expansions_.find(expr); known != expansions_.end()) {
    return known->second;
  }
  SparsePolynomial result = compute(expr);
  work_ += 2 + std::ssize(result);
  return expansions_.emplace(expr, std::move(result)).first->second;
}

Expr Expander::expr(const Monomial& monomial) const {
  Expr result = 1;
  for (auto run = monomial.begin(); run != monomial.end();) {
    const auto next = std::upper_bound(run, monomial.end(), *run);
    result = result * pow(atoms_[*run], next - run);
    run = next;
  }
  return result;
}

SparsePolynomial Expander::without(const SparsePolynomial& polynomial, int atom,
                                   std::int64_t degree) {
  std::vector<SparsePolynomial> by_power(degree + 1);
  for (const auto& [monomial, coefficient] : polynomial) {
    Monomial rest = monomial;
    const std::size_t count = std::erase(rest, atom);
    by_power[count].emplace(std::move(rest), coefficient);
  }
  SparsePolynomial result;
  for (const SparsePolynomial& part : by_power) {
    result = times(result, expand(*divisor(atom)));
    add_multiple(result, 1, part);
  }
  return result;
}

Expander::Quotient Expander::cleared(SparsePolynomial polynomial) {
  Quotient result{std::move(polynomial), constant_polynomial(1)};
  for (;;) {
    // The last reciprocal, and its degree.
    std::pair<int, std::int64_t> last{-1, 0};
    for (const SparsePolynomial* part : {&result.above, &result.below}) {
      for (const auto& term : *part) {
        for (const int atom : term.first) {
          if (atoms_[atom].op() == Op::div) {
            last = std::max(last, {atom, std::count(term.first.begin(), term.first.end(), atom)});
          }
        }
      }
    }
    if (last.first < 0) {
      return result;
    }
    result = {without(result.above, last.first, last.second),
              without(result.below, last.first, last.second)};
  }
}

}  // namespace proviso::proof
