#include "numeric/squares/ideal.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "support/error.hpp"

namespace proviso::squares {
namespace {

Monomial quotient_of(Monomial a, const Monomial& b) {
  a.degree -= b.degree;
  for (std::size_t i = 0; i < a.reversed.size(); ++i) {
    a.reversed[i] -= b.reversed[i];
  }
  return a;
}

void add_term(Terms& terms, const Monomial& monomial, const Rational& coefficient) {
  const auto place = terms.try_emplace(monomial).first;
  if ((place->second += coefficient).is_zero()) {
    terms.erase(place);
  }
}

Polynomial polynomial_of(const Terms& terms) {
  Polynomial total;
  for (const auto& [monomial, coefficient] : terms) {
    total = total + coefficient * monomial.polynomial();
  }
  return total;
}

}  // namespace

bool Monomial::divides(const Monomial& other) const {
  return std::equal(reversed.begin(), reversed.end(), other.reversed.begin(), std::less_equal());
}

Polynomial Monomial::polynomial() const {
  Polynomial product(1);
  for (std::size_t i = 0; i < reversed.size(); ++i) {
    if (exponent(i) > 0) {
      product = product * pow(Polynomial::generator(i), exponent(i));
    }
  }
  return product;
}

Monomial operator*(const Monomial& a, const Monomial& b) {
  Monomial product = a;
  product.degree += b.degree;
  for (std::size_t i = 0; i < a.reversed.size(); ++i) {
    product.reversed[i] += b.reversed[i];
  }
  return product;
}

std::vector<Monomial> monomials_of(std::size_t variables, std::int64_t degree) {
  if (variables == 0) {
    return std::vector<Monomial>(degree == 0 ? 1 : 0);
  }
  std::vector<Monomial> monomials;
  for (std::int64_t last = degree; last >= 0; --last) {
    for (Monomial monomial : monomials_of(variables - 1, degree - last)) {
      monomial.degree = static_cast<std::uint8_t>(degree);
      monomial.reversed[monomial.reversed.size() - variables] = static_cast<std::uint8_t>(last);
      monomials.push_back(monomial);
    }
  }
  return monomials;
}

Terms terms_of(const Polynomial& polynomial) {
  if (polynomial.total_degree() > Monomial::max_degree) {
    throw TooLarge("the degree is too high for sums of squares");
  }
  Terms terms;
  for (Polynomial::Term& term : polynomial.terms()) {
    Monomial monomial;
    std::transform(term.exponents.rbegin(), term.exponents.rend(), monomial.reversed.begin(),
                   [](std::int64_t exponent) { return static_cast<std::uint8_t>(exponent); });
    monomial.degree = static_cast<std::uint8_t>(
        std::accumulate(monomial.reversed.begin(), monomial.reversed.end(), 0));
    terms.emplace(monomial, std::move(term.coefficient));
  }
  return terms;
}

// Each equality is first divided by those of lower degree, which is Gauss's elimination on the
// linear ones.
Ideal::Ideal(const std::vector<Polynomial>& equalities) : count_(equalities.size()) {
  std::vector<std::size_t> order(count_);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    return equalities[i].total_degree() < equalities[j].total_degree();
  });
  for (const std::size_t index : order) {
    Division division = divide(equalities[index]);
    if (division.remainder.is_zero()) {
      continue;
    }
    const Polynomial scale(1 / terms_of(division.remainder).rbegin()->second);
    for (Polynomial& quotient : division.quotients) {
      quotient = -scale * quotient;
    }
    division.quotients[index] = scale;
    divisors_.push_back({terms_of(scale * division.remainder), std::move(division.quotients)});
  }
}

const Ideal::Divisor* Ideal::divisor_of(const Monomial& monomial) const {
  const auto found = std::find_if(divisors_.begin(), divisors_.end(), [&](const Divisor& divisor) {
    return divisor.leading().divides(monomial);
  });
  return found == divisors_.end() ? nullptr : &*found;
}

Ideal::Division Ideal::divide(const Polynomial& dividend) const {
  Division division{std::vector<Polynomial>(count_), dividend};
  if (divisors_.empty()) {
    return division;
  }
  Terms rest = terms_of(dividend);
  Terms kept;
  std::vector<Terms> quotients(divisors_.size());
  while (!rest.empty()) {
    const auto [leading, coefficient] = *rest.rbegin();
    const Divisor* divisor = divisor_of(leading);
    if (divisor == nullptr) {
      kept.insert(rest.extract(leading));
      continue;
    }
    const Monomial shift = quotient_of(leading, divisor->leading());
    quotients[static_cast<std::size_t>(divisor - divisors_.data())].emplace(shift, coefficient);
    for (const auto& [monomial, factor] : divisor->terms) {
      add_term(rest, shift * monomial, -coefficient * factor);
    }
  }
  division.remainder = polynomial_of(kept);
  for (std::size_t i = 0; i < divisors_.size(); ++i) {
    const Polynomial quotient = polynomial_of(quotients[i]);
    for (std::size_t j = 0; j < count_; ++j) {
      division.quotients[j] = division.quotients[j] + quotient * divisors_[i].multiples[j];
    }
  }
  return division;
}

const Terms& Ideal::remainder(const Monomial& monomial) {
  if (const auto known = remainders_.find(monomial); known != remainders_.end()) {
    return known->second;
  }
  Terms terms;
  if (const Divisor* divisor = divisor_of(monomial)) {
    const Monomial shift = quotient_of(monomial, divisor->leading());
    for (auto lower = std::next(divisor->terms.rbegin()); lower != divisor->terms.rend(); ++lower) {
      for (const auto& [reduced, coefficient] : remainder(shift * lower->first)) {
        add_term(terms, reduced, -lower->second * coefficient);
      }
    }
  } else {
    terms.emplace(monomial, 1);
  }
  return remainders_.emplace(monomial, std::move(terms)).first->second;
}

bool Ideal::is_reduced(const Monomial& monomial) const { return divisor_of(monomial) == nullptr; }

bool Ideal::is_linear() const {
  return std::all_of(divisors_.begin(), divisors_.end(),
                     [](const Divisor& divisor) { return divisor.leading().degree <= 1; });
}

}  // namespace proviso::squares
