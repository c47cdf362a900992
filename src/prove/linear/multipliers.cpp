#include "prove/linear/multipliers.hpp"

#include <algorithm>
#include <utility>

namespace proviso::proof::arithmetic {
namespace {

/// target = a * target - b * source, without the entries that become 0.
template <typename Key>
void cross_subtract(std::map<Key, Polynomial>& target, const Polynomial& a, const Polynomial& b,
                    const std::map<Key, Polynomial>& source) {
  for (auto& entry : target) {
    entry.second = entry.second * a;
  }
  for (const auto& [key, value] : source) {
    target[key] = target[key] - b * value;
  }
  std::erase_if(target, [](const auto& entry) { return entry.second.is_zero(); });
}

}  // namespace

std::map<Monomial, Polynomial> Multipliers::by_unknown(const SparsePolynomial& polynomial) {
  std::map<Monomial, Polynomial> coefficients;
  for (const auto& [monomial, value] : polynomial) {
    Monomial unknown;
    Polynomial term(value);
    for (const int number : monomial) {
      const Expr& atom = system_.expander().atom(number);
      if (!parameters_.fix(atom)) {
        unknown.push_back(number);
        continue;
      }
      const auto generator =
          static_cast<std::size_t>(std::ranges::find(atoms_, atom) - atoms_.begin());
      term = term * Polynomial::generator(generator);
      if (generator == atoms_.size()) {
        atoms_.push_back(atom);
      }
    }
    coefficients[unknown] = coefficients[unknown] + term;
  }
  return coefficients;
}

Multipliers::Sum Multipliers::sum_of(Id id) {
  const Expander::Quotient quotient = system_.expander().cleared(system_.polynomial_of(id));
  return {{{id, by_unknown(quotient.below)[{}]}}, by_unknown(quotient.above)};
}

Cancellation::Term Multipliers::factored(std::optional<Id> given, const Polynomial& polynomial) {
  const Factorization product = factorize(polynomial);
  Cancellation::Term result{given, product.constant};
  for (const auto& [factor, exponent] : product.factors) {
    std::vector<Polynomial::Term> terms = factor.terms();
    std::vector<Expr> summands;
    for (const Polynomial::Term& term : terms) {
      Expr summand = term.coefficient;
      for (std::size_t i = 0; i < atoms_.size(); ++i) {
        summand =
            term.exponents.at(i) == 0 ? summand : summand * pow(atoms_[i], term.exponents.at(i));
      }
      summands.push_back(summand);
    }
    const Expr expr = sum(summands);
    const Multiplier& multiplier =
        multipliers_.try_emplace(expr, Multiplier{expr, std::move(terms)}).first->second;
    result.multipliers.insert(result.multipliers.end(), exponent, &multiplier);
  }
  return result;
}

// Gaussian elimination without fractions, each time of the unknown that the fewest sums have.
std::optional<Cancellation> Multipliers::eliminate(const Ids& givens) {
  std::vector<Sum> sums;
  sums.reserve(givens.size());
  for (const Id id : givens) {
    sums.push_back(sum_of(id));
  }
  while (!sums.empty()) {
    std::map<Monomial, std::vector<std::size_t>> users;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      for (const auto& entry : sums[i].coefficients) {
        users[entry.first].push_back(i);
      }
    }
    users.erase(Monomial{});
    if (users.empty()) {
      break;
    }
    const auto& [unknown, rows] =
        *std::ranges::min_element(users, {}, [](const auto& entry) { return entry.second.size(); });
    const Sum& pivot = sums[rows.front()];
    for (std::size_t i = 1; i < rows.size(); ++i) {
      Sum& other = sums[rows[i]];
      Polynomial a = pivot.coefficients.at(unknown);
      Polynomial b = other.coefficients.at(unknown);
      cancel(b, a);
      cross_subtract(other.weights, a, b, pivot.weights);
      cross_subtract(other.coefficients, a, b, pivot.coefficients);
    }
    sums.erase(sums.begin() + static_cast<std::ptrdiff_t>(rows.front()));
  }
  if (sums.empty()) {
    return std::nullopt;
  }
  Cancellation result;
  for (const auto& [id, weight] : sums.front().weights) {
    result.terms.push_back(factored(id, weight));
  }
  for (const auto& rest : sums.front().coefficients) {
    result.terms.push_back(factored(std::nullopt, -rest.second));
  }
  for (const Multiplier* common : std::vector(result.terms.front().multipliers)) {
    const auto has_it = [&](const Cancellation::Term& term) {
      return std::ranges::count(term.multipliers, common) > 0;
    };
    if (std::ranges::all_of(result.terms, has_it)) {
      for (Cancellation::Term& term : result.terms) {
        term.multipliers.erase(std::ranges::find(term.multipliers, common));
      }
    }
  }
  return result;
}

const Cancellation* Multipliers::cancelling(Ids givens) {
  std::ranges::sort(givens);
  auto known = known_.find(givens);
  if (known == known_.end()) {
    std::optional<Cancellation> found = eliminate(givens);
    known = known_.emplace(std::move(givens), std::move(found)).first;
  }
  return known->second ? &*known->second : nullptr;
}

}  // namespace proviso::proof::arithmetic
