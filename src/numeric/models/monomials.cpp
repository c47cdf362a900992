#include "numeric/models/monomials.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>
#include <span>
#include <utility>

#include "support/invariant.hpp"

namespace proviso::numeric {

bool Monomials::fit(std::size_t variables, std::size_t order) {
  std::size_t count = 1;
  for (std::size_t k = 1; k <= order && count <= max_count; ++k) {
    count = count * (variables + k) / k;
  }
  return count <= max_count;
}

Monomials::Monomials(std::size_t variables, std::size_t order)
    : variables_(variables), starts_{0, 1}, multiples_(variables) {
  invariant(fit(variables, order), "a byte can number the monomials");
  using Exponents = std::vector<int>;
  std::vector<Exponents> all{Exponents(variables)};
  std::map<Exponents, std::uint8_t> index{{all[0], 0}};
  for (std::size_t degree = 1; degree <= order; ++degree) {
    for (std::size_t lower = starts_[degree - 1]; lower < starts_[degree]; ++lower) {
      for (std::size_t i = 0; i < variables; ++i) {
        Exponents next = all[lower];
        ++next[i];
        const auto [entry, is_new] = index.emplace(next, static_cast<std::uint8_t>(all.size()));
        multiples_[i].push_back({entry->second, static_cast<std::uint8_t>(next[i])});
        if (is_new) {
          all.push_back(std::move(next));
        }
      }
    }
    starts_.push_back(all.size());
  }
  // A monomial's products are those of its quotient by a variable, times that variable.
  products_.resize(all.size());
  for (std::size_t j = 0; j < all.size(); ++j) {
    products_[0].push_back(static_cast<std::uint8_t>(j));
    squares_.push_back(std::ranges::all_of(all[j], [](int e) { return e % 2 == 0; }) ? 1 : 0);
  }
  for (std::size_t degree = 1; degree <= order; ++degree) {
    for (std::size_t lower = starts_[degree - 1]; lower < starts_[degree]; ++lower) {
      for (const std::vector<Multiple>& times_variable : multiples_) {
        std::vector<std::uint8_t>& row = products_[times_variable[lower].monomial];
        for (std::size_t j = row.size(); j < starts_[order - degree + 1]; ++j) {
          row.push_back(times_variable[products_[lower][j]].monomial);
        }
      }
    }
  }
}

const Monomials& Monomials::of(std::size_t variables, std::size_t order) {
  static std::mutex mutex;
  static std::map<std::pair<std::size_t, std::size_t>, Monomials> made;
  const std::lock_guard lock(mutex);
  return made.try_emplace({variables, order}, variables, order).first->second;
}

double Monomials::bend(const Coefficients& p, std::size_t variable) const {
  double total = 0;
  for (const Multiple& term : std::span(multiples_[variable]).subspan(1)) {
    total += term.monomial < p.size() ? term.exponent * std::abs(p[term.monomial]) : 0;
  }
  return total;
}

}  // namespace proviso::numeric
