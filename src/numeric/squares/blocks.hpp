#pragma once

// The steps of find_identity. The unknowns are one Gram matrix G for each block, which stands for
// weight * (basis' G basis). A program that has a point with every G positive definite can be
// rounded, so most steps serve to shrink the bases until it has one (facial reduction).

#include <optional>
#include <vector>

#include "numeric/semidefinite.hpp"
#include "numeric/squares/ideal.hpp"
#include "numeric/squares/squares.hpp"

namespace proviso::squares {

using numeric::Matrix;

struct GramBlock {
  /// As in a Summand.
  std::vector<std::size_t> factors;
  /// Their product, divided by the equalities.
  Polynomial weight;
  /// Monomials that are nowhere 0 come last.
  std::vector<Polynomial> basis;
};
using Blocks = std::vector<GramBlock>;

/// The blocks for an identity of this degree, parted by the problem's sign symmetries. None if
/// there would be too many unknowns. (layout.cpp)
Blocks blocks_for(const PolynomialSystem& problem, const Ideal& ideal, std::int64_t degree);

/// Whether some block can still give a term that is plainly positive. (layout.cpp)
bool can_be_positive(const PolynomialSystem& problem, const Blocks& blocks);

/// Keeps of each basis what vanishes, to the order needed, at the zeros of the claim that have
/// simple coordinates. (zeros.cpp)
void vanish_at_zeros(const PolynomialSystem& problem, Ideal& ideal, Blocks& blocks, Budget& budget);

/// That the blocks add up to 0, as one equation for each monomial. (equations.cpp)
struct Equations {
  Equations(const Blocks& blocks, Ideal& ideal, Budget& budget);

  /// Drops what the equations force to have the square 0, which leaves half of the Newton polytope.
  /// If it drops any, it returns true and the equations must be made again.
  bool drop_idle(Blocks& blocks) const;

  /// Keeps a largest independent set of equations, and chooses `pivots`.
  void keep_independent(Budget& budget);

  /// In terms of the bases times `scales`, which are powers of 2 that balance the entries.
  numeric::MatrixCone cone;
  Matrix<double> scales;
  /// For each equation, its monomial, and an entry that can be solved for.
  std::vector<Monomial> monomials;
  std::vector<numeric::MatrixCone::Term> pivots;
};

/// Shrinks each basis to the range of its singular matrix, if that is plainly spanned by rational
/// vectors. Returns whether any shrank. (faces.cpp)
bool shrink_to_face(Blocks& blocks, const Equations& equations, const numeric::ConePoint& point);

/// An exact identity near a point of positive depth. (rounding.cpp)
std::optional<std::vector<Summand>> rounded(const Blocks& blocks, const Equations& equations,
                                            const numeric::ConePoint& point, Ideal& ideal,
                                            Budget& budget);

}  // namespace proviso::squares
