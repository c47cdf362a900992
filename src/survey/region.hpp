#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "prove/decide.hpp"
#include "survey/extent.hpp"

namespace proviso::survey {

/// What was proved of every point of a closed cell: that all conditions hold, or that some
/// condition or assumption is false or has no value.
enum class Feasibility : std::uint8_t { undecided, feasible, infeasible };

/// A place in a plot, from (0, 0) at the lower left to (1, 1) at the upper right.
struct Spot {
  double x = 0;
  double y = 0;
};
using Path = std::vector<Spot>;

/// About where one link of a condition turns false. It is for the eye, and decides no cell.
struct Boundary {
  /// Empty for an assumption.
  std::string id;
  std::vector<Path> paths;
};

struct RegionRequest {
  std::array<AxisRequest, 2> axes;
  /// Magnifies about the chosen point, or else the middle.
  Rational zoom = 1;
  /// Cells along a side, raised to a power of 2; 0 lets the cost of a cell choose.
  std::int64_t resolution = 0;
};

struct Region {
  std::array<std::string, 2> names;
  std::array<Extent, 2> window;
  std::int64_t resolution = 0;
  /// Row by row from the lower left.
  std::vector<Feasibility> cells{};
  std::vector<Boundary> boundaries{};
  /// The values that the system gives the two names.
  std::optional<std::array<Rational, 2>> chosen{};
  /// The conditions that do not depend on the axes and do not hold.
  std::vector<std::pair<std::string, Verdict>> obstacles{};
  /// Whether other variables have too many values for enclosures alone, which makes it slow.
  bool needs_prover = false;
  /// False if the deadline cut the work short.
  bool complete = true;

  /// Undecided outside the window.
  [[nodiscard]] Feasibility at(std::int64_t column, std::int64_t row) const;
  /// With half the resolution. Four cells that differ make one that is undecided.
  [[nodiscard]] Region coarsened() const;
};

/// An axis without a range is fitted to the feasible region. Throws InputError.
Region map_region(const AxisNames& names, const RegionRequest& request, ProveOptions options);

/// The least power of 10 at which a zoom shows the chosen point clear of every boundary; 1 if none
/// up to a million does.
Rational telling_zoom(const AxisNames& names, RegionRequest request, const ProveOptions& options);

}  // namespace proviso::survey
