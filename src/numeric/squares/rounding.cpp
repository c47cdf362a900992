// A point well inside the cone stays inside when it is rounded and some entries are then corrected
// to meet the equations exactly (Peyrl and Parrilo, 2008). An exact factorisation of a large matrix
// has very long numbers. So such a matrix gives up all but a multiple of the identity as squares
// with rounded roots, and what is left is diagonally dominant (Magron and Safey El Din, 2018).

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "number/equations.hpp"
#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

// Up to this size, an exact factorisation is short and has fewer squares.
constexpr std::size_t max_factored = 6;
// The grid of the rounding is so many binary digits below the depth: coarse first, for short
// proofs.
constexpr std::array<int, 4> grid_digits{0, 4, 10, 20};

Rational on_grid(double value, double step) {
  return Rational::from_double(std::round(value / step) * step);
}

/// A block's sum of squares in the making: `squares`, and the form of `rest` in `basis`.
struct Draft {
  std::vector<Polynomial> basis;
  std::vector<Square> squares{};
  /// Only the entries on and below the diagonal count.
  Matrix<Rational> rest{};

  void round(const Matrix<double>& matrix, double depth, double step) {
    const std::size_t size = basis.size();
    rest.assign(size, std::vector<Rational>(size));
    if (size > max_factored) {
      take_squares(matrix, std::ldexp(1, std::ilogb(depth) - 1), step);
      return;
    }
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        rest[i][j] = on_grid(matrix[i][j], step);
      }
    }
  }

  // Cholesky's factorisation of matrix - kept * I.
  void take_squares(Matrix<double> matrix, double kept, double step) {
    for (std::size_t k = 0; k < basis.size(); ++k) {
      rest[k][k] = Rational::from_double(kept);
      const double pivot = std::max(matrix[k][k] - kept, kept);
      Polynomial root = on_grid(std::sqrt(pivot), step) * basis[k];
      for (std::size_t i = k + 1; i < basis.size(); ++i) {
        root = root + on_grid(matrix[i][k] / std::sqrt(pivot), step) * basis[i];
        for (std::size_t j = k + 1; j <= i; ++j) {
          matrix[i][j] -= matrix[i][k] * matrix[j][k] / pivot;
        }
      }
      squares.push_back({1, std::move(root)});
    }
  }

  /// What one unit in this entry of `rest` adds.
  [[nodiscard]] Polynomial unit(std::size_t i, std::size_t j) const {
    return Polynomial(i == j ? 1 : 2) * basis[i] * basis[j];
  }

  [[nodiscard]] Polynomial value() const {
    Polynomial total;
    for (const Square& square : squares) {
      total = total + square.coefficient * pow(square.root, 2);
    }
    for (std::size_t i = 0; i < basis.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        total = rest[i][j].is_zero() ? total : total + rest[i][j] * unit(i, j);
      }
    }
    return total;
  }

  /// Turns `rest` into squares. False if it is not seen to be positive definite.
  bool finish() { return basis.size() > max_factored ? take_binomials() : factor_exactly(); }

  bool take_binomials() {
    for (std::size_t i = 0; i < basis.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (const Rational& entry = rest[i][j]; !entry.is_zero()) {
          squares.push_back({abs(entry), basis[i] + Polynomial(entry.sign()) * basis[j]});
          rest[i][i] -= abs(entry);
          rest[j][j] -= abs(entry);
        }
      }
    }
    for (std::size_t i = 0; i < basis.size(); ++i) {
      if (rest[i][i].sign() <= 0) {
        return false;
      }
      squares.push_back({rest[i][i], basis[i]});
    }
    return true;
  }

  bool factor_exactly() {
    for (std::size_t k = 0; k < basis.size(); ++k) {
      if (rest[k][k].sign() <= 0) {
        return false;
      }
      Polynomial root = basis[k];
      for (std::size_t i = k + 1; i < basis.size(); ++i) {
        const Rational factor = rest[i][k] / rest[k][k];
        root = root + factor * basis[i];
        for (std::size_t j = k + 1; j <= i; ++j) {
          rest[i][j] -= factor * rest[j][k];
        }
      }
      squares.push_back({rest[k][k], std::move(root)});
    }
    return true;
  }
};

// The same square, with coprime integers in its root and a positive one first.
Square tidied(const Square& square) {
  const std::vector<Polynomial::Term> terms = square.root.terms();
  Rational content;
  for (const Polynomial::Term& term : terms) {
    content = gcd(content, term.coefficient);
  }
  content *= terms.front().coefficient.sign();
  return {square.coefficient * content * content, (1 / content) * square.root};
}

// The coefficients of these monomials in the remainder of `polynomial`.
std::vector<Rational> coordinates(const Polynomial& polynomial,
                                  const std::map<Monomial, std::size_t>& numbers, Ideal& ideal,
                                  Budget& budget) {
  std::vector<Rational> values(numbers.size());
  for (const auto& [monomial, coefficient] : terms_of(polynomial)) {
    const Terms& remainder = ideal.remainder(monomial);
    budget.spend(static_cast<std::int64_t>(4 + 2 * remainder.size()));
    for (const auto& [reduced, factor] : remainder) {
      if (const auto number = numbers.find(reduced); number != numbers.end()) {
        values[number->second] += coefficient * factor;
      }
    }
  }
  return values;
}

std::vector<Draft> scaled_drafts(const Blocks& blocks, const Equations& equations) {
  std::vector<Draft> drafts(blocks.size());
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (std::size_t j = 0; j < blocks[i].basis.size(); ++j) {
      drafts[i].basis.push_back(Rational::from_double(equations.scales[i][j]) * blocks[i].basis[j]);
    }
  }
  return drafts;
}

std::vector<Summand> summands_of(const Blocks& blocks, const std::vector<Draft>& drafts) {
  std::vector<Summand> summands;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (summands.empty() || summands.back().factors != blocks[i].factors) {
      summands.push_back({blocks[i].factors, {}});
    }
    for (const Square& square : drafts[i].squares) {
      if (!square.root.is_zero()) {
        summands.back().squares.push_back(tidied(square));
      }
    }
  }
  return summands;
}

}  // namespace

std::optional<std::vector<Summand>> rounded(const Blocks& blocks, const Equations& equations,
                                            const numeric::ConePoint& point, Ideal& ideal,
                                            Budget& budget) {
  const std::vector<Draft> blank = scaled_drafts(blocks, equations);
  const std::size_t count = equations.monomials.size();
  std::map<Monomial, std::size_t> numbers;
  for (std::size_t i = 0; i < count; ++i) {
    numbers.emplace(equations.monomials[i], i);
  }
  std::vector<LinearEquation> effects(count);
  for (std::size_t k = 0; k < count; ++k) {
    const auto& pivot = equations.pivots[k];
    const Polynomial unit = blank[pivot.block].unit(pivot.row, pivot.column);
    const std::vector<Rational> column =
        coordinates(blocks[pivot.block].weight * unit, numbers, ideal, budget);
    for (std::size_t i = 0; i < count; ++i) {
      if (!column[i].is_zero()) {
        effects[i].entries.push_back({static_cast<int>(k), column[i]});
      }
    }
  }
  const bool is_large = std::ranges::max(equations.cone.sizes) > max_factored;
  for (const int digits : std::span(grid_digits).subspan(is_large ? 2 : 0)) {
    std::vector<Draft> drafts = blank;
    Polynomial total;
    for (std::size_t i = 0; i < drafts.size(); ++i) {
      drafts[i].round(point.matrices[i], point.depth,
                      std::ldexp(1, std::ilogb(point.depth) - digits));
      total = total + blocks[i].weight * drafts[i].value();
    }
    const std::vector<Rational> totals = coordinates(total, numbers, ideal, budget);
    for (std::size_t i = 0; i < count; ++i) {
      effects[i].total = totals[i];
    }
    const auto excess = solve_equations(effects, static_cast<int>(count), budget);
    if (!excess) {
      break;
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto& pivot = equations.pivots[i];
      drafts[pivot.block].rest[pivot.row][pivot.column] -= excess->unknowns[i];
    }
    if (std::ranges::all_of(drafts, &Draft::finish)) {
      return summands_of(blocks, drafts);
    }
  }
  return std::nullopt;
}

}  // namespace proviso::squares
