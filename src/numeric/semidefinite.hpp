#pragma once

// Semidefinite programs, on doubles. What they find is a proposal, and proves nothing.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/budget.hpp"

namespace proviso::numeric {

template <typename T>
using Matrix = std::vector<std::vector<T>>;

/// The lists of symmetric positive semidefinite matrices, of these sizes, that meet the equations.
struct MatrixCone {
  /// coefficient * matrices[block][row][column], where row >= column.
  struct Term {
    std::size_t block = 0;
    std::size_t row = 0;
    std::size_t column = 0;
    double coefficient = 0;
  };

  std::vector<std::size_t> sizes;
  /// The terms of each add up to 0. They are in order, and the equations are independent.
  std::vector<std::vector<Term>> equations;
};

/// Matrices that meet the equations, and whose diagonal entries average 1.
struct ConePoint {
  std::vector<Matrix<double>> matrices;
  /// Their least eigenvalue.
  double depth = 0;
};

/// The point of greatest depth, or one of nearly that depth if it is well inside. If the cone has
/// no inside, the depth is about 0 and the matrices have the greatest rank that any point has.
/// Nothing if the cone seems to be {0}, or if `budget`, in the units of Polynomial::work_done, runs
/// out. Safe to call from several threads.
std::optional<ConePoint> deepest_point(const MatrixCone& cone, Budget& budget);

/// About what deepest_point spends.
std::int64_t expected_work(const MatrixCone& cone);

}  // namespace proviso::numeric
