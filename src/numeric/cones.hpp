#pragma once

// Looks for cases in each of which a form has no negative coefficient: the successive difference
// substitution of Yang Lu, one pair of variables at a time. The search runs on doubles, so what it
// finds is a proposal.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "number/polynomial.hpp"

namespace proviso::cones {

/// A generator of the form, which is at least 0.
struct Axis {
  std::size_t generator = 0;
  bool positive = false;
};

/// A cone, and its two cases unless it needs none. In the first, axis `larger` is at least axis
/// `smaller` and becomes their difference. In the second, `smaller` becomes the opposite one.
struct Cone {
  std::size_t larger = 0;
  std::size_t smaller = 0;
  /// The place of the first case, which the second follows; 0 if there are none.
  std::size_t cases = 0;
};

struct Partition {
  /// The whole orthant comes first. Empty if the search failed.
  std::vector<Cone> cones{};
  /// Whether it failed for lack of work alone.
  bool out_of_work = false;
  /// In the units of Polynomial::work_done.
  std::int64_t work = 0;
};

/// Requires that `form` is homogeneous in the axes, and has no other generator. If `strict`, each
/// case also needs a term in its positive axes alone. The search stops after `max_work`.
Partition partition_for(const Polynomial& form, const std::vector<Axis>& axes, bool strict,
                        std::int64_t max_work);

}  // namespace proviso::cones
