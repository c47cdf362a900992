#pragma once

#include <optional>

#include "optimize/model.hpp"
#include "prove/search/search.hpp"

namespace proviso::optimize {

/// A problem that is linear but for convex and concave functions of linear terms, as one of measure
/// and conquer is. Tangents bound it in any number of unknowns, where boxes would be too many.
///
/// The objective may also be an unknown c >= 1 that is the base of all powers. With y = log c and
/// v = y*w for the other unknowns, c^e(w) is the exponential of a linear term in v and y.
class ConvexProblem {
 public:
  ConvexProblem(Model& model, const Deadline& deadline);

  /// About the best point with coordinates of at most this size, if the problem is of that kind.
  std::optional<Guess> best_within(const Rational& size, Budget& budget);
  /// Whether it is proved that no feasible point is below `level`.
  bool is_at_least(const Rational& level, Budget& budget);

 private:
  void take_logarithm(std::size_t base);

  proof::Search search_;
  /// Its claim's expression is the objective. It may lack constraints.
  proof::Goal goal_;
  /// The side that stands for the logarithm of its unknown.
  std::optional<std::size_t> base_;
};

}  // namespace proviso::optimize
