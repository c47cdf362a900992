#pragma once

#include <optional>
#include <vector>

#include "optimize/model.hpp"

namespace proviso::optimize {

/// What the linear forms suggest for a box.
struct Advice {
  /// Where the objective may be least.
  std::optional<Guess> lowest;
  /// For each unknown, how much cutting its side should help; 0 if no row mentions it.
  std::vector<double> urgency;
};

/// Narrows `box` without losing a point that meets the `open` rows, and drops from `open` those
/// that all of it meets. Nothing if it has no such point.
///
/// It propagates the rows, and then sums their linear forms with multipliers from a linear program.
/// Any multipliers give a valid bound (Neumaier and Shcherbina, 2004), and good ones give one whose
/// error is of second order in the width, so boxes do not pile up around the optimum.
std::optional<Advice> contract(Model& model, Sides& box, Model::Rows& open);

/// Holds every point that meets those constraints of the problem which come from no condition.
Sides ranges_within_bounds(Problem problem);

}  // namespace proviso::optimize
