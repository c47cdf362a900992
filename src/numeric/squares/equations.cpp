#include <algorithm>
#include <cmath>

#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

using GramEntry = numeric::MatrixCone::Term;
using RoughTerms = std::vector<std::pair<Monomial, double>>;

// A sum this much smaller than its terms is taken to be 0.
constexpr double cancelled = 1e-12;
// An equation that elimination shrinks this much is taken to follow from the others.
constexpr double dependent = 1e-9;

RoughTerms rough_terms(const Terms& terms) {
  RoughTerms rough;
  rough.reserve(terms.size());
  for (const auto& [monomial, coefficient] : terms) {
    rough.emplace_back(monomial, coefficient.approximate());
  }
  return rough;
}

// The inverse of the monomial's coefficient in a power of 1 + x + y + ..., but for a constant
// factor. Expanded products have coefficients of about those sizes.
double balance_of(const Monomial& monomial, int degree) {
  double product = 1;
  const auto times_factorial = [&](int n) {
    for (int k = 2; k <= n; ++k) {
      product *= k;
    }
  };
  times_factorial(degree - monomial.degree);
  std::for_each(monomial.reversed.begin(), monomial.reversed.end(), times_factorial);
  return product;
}

/// Multiplies polynomials modulo the ideal, on doubles, and numbers the monomials that come up.
class Expander {
 public:
  /// Pairs of a monomial's number and its coefficient.
  using Column = std::vector<std::pair<std::size_t, double>>;

  Expander(Ideal& ideal, std::vector<Monomial>& monomials) : ideal_(ideal), monomials_(monomials) {}

  Column product(const RoughTerms& a, const RoughTerms& b) {
    std::map<std::size_t, std::pair<double, double>> sums;
    for (const auto& [x, of_x] : a) {
      for (const auto& [y, of_y] : b) {
        for (const auto& [number, factor] : reduced(x * y)) {
          auto& [sum, magnitude] = sums[number];
          sum += of_x * of_y * factor;
          magnitude += std::abs(of_x * of_y * factor);
          ++products_;
        }
      }
    }
    Column column;
    for (const auto& [number, sum] : sums) {
      if (std::abs(sum.first) > cancelled * sum.second) {
        column.emplace_back(number, sum.first);
      }
    }
    return column;
  }

  std::int64_t take_work() { return std::exchange(products_, 0) / 2; }

 private:
  const Column& reduced(const Monomial& monomial) {
    const auto [known, is_new] = reduced_.try_emplace(monomial);
    if (is_new) {
      for (const auto& [part, coefficient] : rough_terms(ideal_.remainder(monomial))) {
        const auto [place, is_first] = numbers_.try_emplace(part, monomials_.size());
        if (is_first) {
          monomials_.push_back(part);
        }
        known->second.emplace_back(place->second, coefficient);
        products_ += 20;
      }
    }
    return known->second;
  }

  Ideal& ideal_;
  std::vector<Monomial>& monomials_;
  std::map<Monomial, std::size_t> numbers_;
  std::map<Monomial, Column> reduced_;
  std::int64_t products_ = 0;
};

// Scales the bases so that their weighted squares are about equally large, and each equation so
// that its largest coefficient is 1.
void balance(Equations& equations) {
  int degree = 0;
  for (const Monomial& monomial : equations.monomials) {
    degree = std::max<int>(degree, monomial.degree);
  }
  Matrix<double>& scales = equations.scales;
  for (const std::size_t size : equations.cone.sizes) {
    scales.emplace_back(size);
  }
  for (std::size_t i = 0; i < equations.monomials.size(); ++i) {
    const double unit = balance_of(equations.monomials[i], degree);
    for (const GramEntry& entry : equations.cone.equations[i]) {
      if (double& size = scales[entry.block][entry.row]; entry.row == entry.column) {
        size = std::max(size, std::abs(entry.coefficient) * unit);
      }
    }
  }
  for (std::vector<double>& block : scales) {
    for (double& size : block) {
      size = std::isnormal(size) ? std::ldexp(1, -std::ilogb(size) / 2) : 1;
    }
  }
  for (std::vector<GramEntry>& equation : equations.cone.equations) {
    double largest = 0;
    for (GramEntry& entry : equation) {
      entry.coefficient *= scales[entry.block][entry.row] * scales[entry.block][entry.column];
      largest = std::max(largest, std::abs(entry.coefficient));
    }
    for (GramEntry& entry : equation) {
      entry.coefficient /= largest;
    }
  }
}

}  // namespace

Equations::Equations(const Blocks& blocks, Ideal& ideal, Budget& budget) {
  Expander expander(ideal, monomials);
  for (const GramBlock& block : blocks) {
    const std::size_t number = cone.sizes.size();
    cone.sizes.push_back(block.basis.size());
    std::vector<RoughTerms> basis;
    for (std::size_t row = 0; row < block.basis.size() && !budget.exhausted(); ++row) {
      basis.push_back(rough_terms(terms_of(block.basis[row])));
      const RoughTerms weighted = rough_terms(terms_of(block.weight * block.basis[row]));
      for (std::size_t column = 0; column <= row; ++column) {
        const Expander::Column product = expander.product(weighted, basis[column]);
        cone.equations.resize(monomials.size());
        for (const auto& [monomial, coefficient] : product) {
          cone.equations[monomial].push_back(
              {number, row, column, row == column ? coefficient : 2 * coefficient});
        }
      }
      budget.spend(expander.take_work() + static_cast<std::int64_t>(4 * weighted.size() + row));
    }
  }
  balance(*this);
}

// A diagonal entry is never negative, and if it is 0 then so is its row.
bool Equations::drop_idle(Blocks& blocks) const {
  bool dropped = false;
  const auto is_live = [&](const GramEntry& entry) {
    const std::vector<Polynomial>& basis = blocks[entry.block].basis;
    return !basis[entry.row].is_zero() && !basis[entry.column].is_zero();
  };
  for (bool again = true; std::exchange(again, false);) {
    for (const std::vector<GramEntry>& equation : cone.equations) {
      const auto first = std::ranges::find_if(equation, is_live);
      const auto is_like_first = [&](const GramEntry& entry) {
        return !is_live(entry) ||
               (entry.row == entry.column && (entry.coefficient > 0) == (first->coefficient > 0));
      };
      if (first != equation.end() && std::all_of(first, equation.end(), is_like_first)) {
        for (const GramEntry& entry : equation) {
          if (is_live(entry)) {
            blocks[entry.block].basis[entry.row] = Polynomial();
          }
        }
        dropped = again = true;
      }
    }
  }
  for (GramBlock& block : blocks) {
    std::erase(block.basis, Polynomial());
  }
  std::erase_if(blocks, [](const GramBlock& block) { return block.basis.empty(); });
  return dropped;
}

// Gauss's elimination, each row's pivot being its largest entry.
void Equations::keep_independent(Budget& budget) {
  std::vector<GramEntry> entries;
  std::vector<std::size_t> starts;
  for (std::size_t block = 0; block < cone.sizes.size(); ++block) {
    starts.push_back(entries.size());
    for (std::size_t row = 0; row < cone.sizes[block]; ++row) {
      for (std::size_t column = 0; column <= row; ++column) {
        entries.push_back({block, row, column});
      }
    }
  }
  std::vector<std::pair<std::size_t, Expander::Column>> eliminated;
  for (std::size_t i = 0; i < monomials.size() && !budget.exhausted(); ++i) {
    std::vector<double> row(entries.size());
    for (const GramEntry& entry : cone.equations[i]) {
      row[starts[entry.block] + entry.row * (entry.row + 1) / 2 + entry.column] = entry.coefficient;
    }
    std::size_t products = 3 * row.size();
    for (const auto& [pivot, earlier] : eliminated) {
      if (const double factor = row[pivot]; factor != 0) {
        products += earlier.size();
        for (const auto& [place, value] : earlier) {
          row[place] -= factor * value;
        }
      }
    }
    budget.spend(static_cast<std::int64_t>(products / 200));
    const auto largest = std::ranges::max_element(row, {}, [](double x) { return std::abs(x); });
    if (!(std::abs(*largest) > dependent)) {
      continue;
    }
    auto& [pivot, sparse] = eliminated.emplace_back(largest - row.begin(), Expander::Column());
    for (std::size_t place = 0; place < row.size(); ++place) {
      if (row[place] != 0) {
        sparse.emplace_back(place, row[place] / *largest);
      }
    }
    std::swap(cone.equations[pivots.size()], cone.equations[i]);
    monomials[pivots.size()] = monomials[i];
    pivots.push_back(entries[pivot]);
  }
  cone.equations.resize(pivots.size());
  monomials.resize(pivots.size());
}

}  // namespace proviso::squares
