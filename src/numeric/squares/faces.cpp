// Every point of the cone has its range inside that of a point of greatest rank. Elimination with
// the largest diagonal entry as pivot shows the rank, and gives the range in reduced echelon form,
// whose entries are rational if the range has any rational basis. That finds the zeros that have
// no simple coordinates, irrational ones among them.

#include <algorithm>
#include <cmath>
#include <functional>

#include "numeric/squares/blocks.hpp"

namespace proviso::squares {
namespace {

// The diagonal averages 1. A pivot above this is not 0, and none is known better than the next.
constexpr double surely_nonzero = 1e-3;
constexpr double pivot_noise = 1e-10;
// The pivots that are 0 lie at least this factor below the others.
constexpr double least_rank_gap = 30;
// A fraction within t of a number is no chance if its denominator q has q^2 t below this.
constexpr double chance = 0.02;

struct Echelon {
  /// The pivots' sizes, in decreasing order.
  std::vector<double> pivots;
  /// A basis of the range, by the index at which it is 1 and the others are 0.
  std::map<std::size_t, std::vector<double>> rows;
};

Echelon echelon_above(Matrix<double> matrix, double least_pivot) {
  Echelon echelon;
  while (echelon.rows.size() < matrix.size()) {
    std::size_t best = matrix.size();
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      if (!echelon.rows.contains(i) &&
          (best == matrix.size() || matrix[i][i] > matrix[best][best])) {
        best = i;
      }
    }
    const double pivot = matrix[best][best];
    if (pivot <= least_pivot) {
      break;
    }
    for (double& entry : matrix[best]) {
      entry /= pivot;
    }
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      const double factor = i == best ? 0 : matrix[i][best];
      for (std::size_t j = 0; j < matrix.size(); ++j) {
        matrix[i][j] -= factor * matrix[best][j];
      }
    }
    echelon.pivots.push_back(pivot);
    echelon.rows[best];
  }
  for (auto& [index, row] : echelon.rows) {
    row = std::move(matrix[index]);
  }
  return echelon;
}

/// A place between two pivots at which the rank may end.
struct RankGap {
  double below = 0;
  double above = 0;
};

// The widest come first.
std::vector<RankGap> rank_gaps(const numeric::ConePoint& point) {
  const double noise = std::max(pivot_noise, std::abs(point.depth));
  std::vector<double> pivots{noise};
  for (const Matrix<double>& matrix : point.matrices) {
    std::ranges::copy(echelon_above(matrix, noise).pivots, std::back_inserter(pivots));
  }
  std::ranges::sort(pivots);
  std::vector<RankGap> gaps;
  for (std::size_t i = 1; i < pivots.size() && pivots[i - 1] < surely_nonzero; ++i) {
    if (pivots[i] > least_rank_gap * pivots[i - 1]) {
      gaps.push_back({pivots[i - 1], pivots[i]});
    }
  }
  std::ranges::stable_sort(gaps, {}, [](const RankGap& gap) { return gap.below / gap.above; });
  return gaps;
}

// The basis that the echelon form gives, if each entry is within `tolerance` of a simple fraction.
std::optional<std::vector<Polynomial>> rational_basis(const std::vector<Polynomial>& basis,
                                                      const std::vector<double>& scales,
                                                      const Echelon& echelon, double tolerance) {
  std::vector<Polynomial> smaller;
  for (const auto& [index, row] : echelon.rows) {
    Polynomial& member = smaller.emplace_back(basis[index]);
    for (std::size_t j = 0; j < row.size(); ++j) {
      if (echelon.rows.contains(j) || std::abs(row[j]) <= tolerance) {
        continue;
      }
      const double scale = scales[j] / scales[index];
      const Rational entry = simplest_between(Rational::from_double((row[j] - tolerance) * scale),
                                              Rational::from_double((row[j] + tolerance) * scale));
      const double denominator = entry.denominator().approximate();
      if (denominator * denominator * tolerance * scale > chance) {
        return std::nullopt;
      }
      member = member + entry * basis[j];
    }
  }
  return smaller;
}

// The range is known to between the ratio across the gap and its square root.
bool shrink_block(GramBlock& block, const std::vector<double>& scales, const Matrix<double>& matrix,
                  const RankGap& gap) {
  const Echelon echelon = echelon_above(matrix, std::sqrt(gap.below * gap.above));
  const double loosest = std::min(chance, 30 * std::sqrt(gap.below / gap.above));
  for (double tolerance = 1e-8; echelon.rows.size() < matrix.size() && tolerance <= loosest;) {
    if (auto smaller = rational_basis(block.basis, scales, echelon, tolerance)) {
      block.basis = *std::move(smaller);
      return true;
    }
    tolerance *= 4;
  }
  return false;
}

}  // namespace

bool shrink_to_face(Blocks& blocks, const Equations& equations, const numeric::ConePoint& point) {
  for (const RankGap& gap : rank_gaps(point)) {
    bool shrank = false;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      shrank = shrink_block(blocks[i], equations.scales[i], point.matrices[i], gap) || shrank;
    }
    if (shrank) {
      std::erase_if(blocks, [](const GramBlock& block) { return block.basis.empty(); });
      return true;
    }
  }
  return false;
}

}  // namespace proviso::squares
