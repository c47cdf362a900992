#include <algorithm>
#include <numeric>

#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

// Products of more inequalities are added only while there are at most this many in all.
constexpr std::size_t max_products = 130;
// Past these, one step of the semidefinite program takes seconds.
constexpr std::size_t max_basis = 130;
constexpr std::size_t max_entries = 40'000;

/// The generators with an odd exponent, one bit for each.
using Parity = std::uint32_t;

Parity parity_of(const Monomial& monomial) {
  Parity parity = 0;
  for (std::size_t i = 0; i < Polynomial::max_generators; ++i) {
    parity |= static_cast<Parity>(monomial.exponent(i) % 2) << i;
  }
  return parity;
}

/// A change of signs that keeps every constraint can be taken to keep each sum of squares too. So
/// two monomials share a square only if their parities differ by a sum of parities that occur in
/// the problem (Löfberg, 2009).
class SignSymmetries {
 public:
  explicit SignSymmetries(const PolynomialSystem& problem) {
    for (const Inequality& inequality : problem.inequalities) {
      admit(inequality.value);
    }
    for (const Polynomial& equality : problem.equalities) {
      admit(equality);
    }
  }

  [[nodiscard]] Parity class_of(const Monomial& monomial) const {
    Parity parity = parity_of(monomial);
    for (const Parity known : occurring_) {
      parity = std::min(parity, parity ^ known);
    }
    return parity;
  }

 private:
  void admit(const Polynomial& polynomial) {
    for (const auto& term : terms_of(polynomial)) {
      if (const Parity parity = class_of(term.first); parity != 0) {
        occurring_.push_back(parity);
      }
    }
  }

  std::vector<Parity> occurring_;
};

bool is_nowhere_zero(const PolynomialSystem& problem, const Polynomial& polynomial) {
  if (polynomial.size() != 1) {
    return false;
  }
  for (std::size_t i = 0; i < problem.variables; ++i) {
    const auto makes_positive = [&](const Inequality& inequality) {
      return inequality.strict && inequality.value == Polynomial::generator(i);
    };
    if (polynomial.degree(i) > 0 && std::ranges::none_of(problem.inequalities, makes_positive)) {
      return false;
    }
  }
  return true;
}

// The products of distinct inequalities up to this degree, without their bases.
Blocks products_for(const PolynomialSystem& problem, const Ideal& ideal, std::int64_t degree) {
  std::vector<Polynomial> values;
  values.reserve(problem.inequalities.size());
  for (const Inequality& inequality : problem.inequalities) {
    values.push_back(ideal.divide(inequality.value).remainder);
  }
  Blocks products{{{}, Polynomial(1), {}}};
  for (std::size_t first = 0; first < products.size();) {
    const std::size_t end = products.size();
    for (std::size_t known = first; known < end; ++known) {
      const GramBlock shorter = products[known];
      for (std::size_t i = known == 0 ? 0 : shorter.factors.back() + 1; i < values.size(); ++i) {
        if (shorter.weight.total_degree() + values[i].total_degree() > degree) {
          continue;
        }
        products.push_back({shorter.factors, shorter.weight * values[i], {}});
        products.back().factors.push_back(i);
      }
      if (known > 0 && products.size() > max_products) {
        products.resize(end);
        return products;
      }
    }
    first = end;
  }
  return products;
}

// A power of the norm, times the denial if that is strict: the one term that is sure to be
// positive in a homogeneous identity.
std::optional<GramBlock> anchor_for(const PolynomialSystem& problem, const Ideal& ideal,
                                    std::int64_t degree) {
  GramBlock anchor{{}, Polynomial(1), {Polynomial(1)}};
  if (problem.inequalities.front().strict) {
    anchor.factors.push_back(0);
    anchor.weight = problem.inequalities.front().value;
  }
  const std::int64_t missing = degree - anchor.weight.total_degree();
  const std::int64_t power = missing / problem.norm->total_degree();
  if (power <= 0 || missing % problem.norm->total_degree() != 0) {
    return std::nullopt;
  }
  anchor.factors.insert(anchor.factors.end(), static_cast<std::size_t>(power),
                        problem.inequalities.size());
  anchor.weight = ideal.divide(anchor.weight * pow(*problem.norm, power)).remainder;
  return anchor;
}

// The number of monomials of at most this degree.
double count_monomials(std::size_t variables, std::int64_t degree) {
  double count = 1;
  for (std::size_t i = 1; i <= variables; ++i) {
    count *= 1 + static_cast<double>(degree) / static_cast<double>(i);
  }
  return count;
}

}  // namespace

Blocks blocks_for(const PolynomialSystem& problem, const Ideal& ideal, std::int64_t degree) {
  // Equalities and symmetries may thin the monomials out, but not without end.
  if (count_monomials(problem.variables - (problem.norm ? 1 : 0), degree / 2) > 8 * max_basis) {
    return {};
  }
  const SignSymmetries symmetries(problem);
  Blocks blocks;
  std::size_t entries = 0;
  for (const GramBlock& product : products_for(problem, ideal, degree)) {
    const std::int64_t room = degree - product.weight.total_degree();
    const Polynomial weight = ideal.divide(product.weight).remainder;
    if (weight.is_zero() || (problem.norm && room % 2 != 0)) {
      continue;
    }
    std::map<Parity, std::vector<Polynomial>> bases;
    for (std::int64_t own = room / 2; own >= (problem.norm ? room / 2 : 0); --own) {
      for (const Monomial& monomial : monomials_of(problem.variables, own)) {
        if (ideal.is_reduced(monomial)) {
          bases[symmetries.class_of(monomial)].push_back(monomial.polynomial());
        }
      }
    }
    for (auto& [parity, basis] : bases) {
      entries += basis.size() * (basis.size() + 1) / 2;
      if (basis.size() > max_basis || entries > max_entries) {
        return {};
      }
      std::stable_partition(basis.begin(), basis.end(), [&](const Polynomial& monomial) {
        return !is_nowhere_zero(problem, monomial);
      });
      blocks.push_back({product.factors, weight, std::move(basis)});
    }
  }
  if (auto anchor = problem.norm ? anchor_for(problem, ideal, degree) : std::nullopt) {
    blocks.push_back(*std::move(anchor));
  }
  return blocks;
}

bool can_be_positive(const PolynomialSystem& problem, const Blocks& blocks) {
  const auto is_strict = [&](std::size_t factor) {
    return factor == problem.inequalities.size() || problem.inequalities[factor].strict;
  };
  return std::ranges::any_of(blocks, [&](const GramBlock& block) {
    return std::ranges::all_of(block.factors, is_strict) &&
           std::ranges::any_of(block.basis, [&](const Polynomial& member) {
             return is_nowhere_zero(problem, member);
           });
  });
}

}  // namespace proviso::squares
