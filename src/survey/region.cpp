#include "survey/region.hpp"

#include <algorithm>
#include <bit>

#include "survey/grid.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

constexpr std::int64_t draft_resolution = 32;
constexpr std::int64_t boundary_resolution = 128;

/// The part of each side that holds the chosen point and every cell not proved infeasible.
std::optional<std::array<Extent, 2>> occupied_part(const Region& draft) {
  std::array<std::int64_t, 2> first{draft.resolution, draft.resolution};
  std::array<std::int64_t, 2> last{};
  for (std::int64_t row = 0; row < draft.resolution; ++row) {
    for (std::int64_t column = 0; column < draft.resolution; ++column) {
      if (draft.at(column, row) != Feasibility::infeasible) {
        first = {std::min(first[0], column), std::min(first[1], row)};
        last = {std::max(last[0], column + 1), std::max(last[1], row + 1)};
      }
    }
  }
  if (last[0] == 0) {
    return std::nullopt;
  }
  std::array<Extent, 2> part;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    part[axis] = {draft.window[axis].at(first[axis], draft.resolution),
                  draft.window[axis].at(last[axis], draft.resolution)};
    if (draft.chosen) {
      part[axis].lower = std::min(part[axis].lower, (*draft.chosen)[axis]);
      part[axis].upper = std::max(part[axis].upper, (*draft.chosen)[axis]);
    }
  }
  return part;
}

/// Shrinks the loose sides of the window until the region fills a good part of it.
void fit_window(Region& region, std::array<bool, 2> loose,
                const std::vector<Requirement>& requirements, const ProveOptions& options) {
  constexpr int most_rounds = 40;
  region.resolution = draft_resolution;
  bool shrank = loose[0] || loose[1];
  for (int round = 0; round < most_rounds && shrank; ++round) {
    region.cells = classify(requirements, Grid(region.window, region.resolution),
                            {region.names[0], region.names[1]}, Proving::enclosures_only, options);
    const std::optional<std::array<Extent, 2>> part = occupied_part(region);
    shrank = false;
    for (std::size_t axis = 0; part && axis < 2; ++axis) {
      Extent& side = region.window[axis];
      const auto& [lower, upper, logarithmic, integer] = (*part)[axis];
      const Rational room = (upper - lower) * Rational(2, 5);
      const Extent fitted =
          Extent{std::max(side.lower, lower - room), std::min(side.upper, upper + room)}.rounded();
      if (loose[axis]) {
        shrank = shrank || 3 * (fitted.upper - fitted.lower) < 2 * (side.upper - side.lower);
        side = fitted;
      }
    }
  }
}

Extent magnified(const Extent& side, const std::optional<Rational>& chosen, const Rational& zoom) {
  const Rational centre = chosen.value_or(side.at(1, 2));
  if (!side.logarithmic) {
    const Rational reach = (side.upper - side.lower) / (2 * zoom);
    return Extent{centre - reach, centre + reach}.rounded();
  }
  const Precision bits = side.precision() + static_cast<Precision>(zoom.bits());
  const Rational reach =
      pow(Interval(side.upper / side.lower, bits), Interval(1 / (2 * zoom), bits))
          .upper()
          .value_or(2);
  if (centre.sign() <= 0) {
    throw InputError("--zoom cannot centre a logarithmic axis on a value that is not positive");
  }
  return Extent{centre / reach, centre * reach, true}.rounded();
}

}  // namespace

Feasibility Region::at(std::int64_t column, std::int64_t row) const {
  const bool is_inside = column >= 0 && row >= 0 && column < resolution && row < resolution;
  return is_inside ? cells[static_cast<std::size_t>(row * resolution + column)]
                   : Feasibility::undecided;
}

Region Region::coarsened() const {
  Region coarse = *this;
  coarse.resolution /= 2;
  coarse.cells.clear();
  for (std::int64_t row = 0; row < resolution; row += 2) {
    for (std::int64_t column = 0; column < resolution; column += 2) {
      const std::array others{at(column + 1, row), at(column, row + 1), at(column + 1, row + 1)};
      const bool agree = std::ranges::count(others, at(column, row)) == std::ssize(others);
      coarse.cells.push_back(agree ? at(column, row) : Feasibility::undecided);
    }
  }
  return coarse;
}

Region map_region(const AxisNames& names, const RegionRequest& request, ProveOptions options) {
  const std::vector<std::string> axes{request.axes[0].name, request.axes[1].name};
  if (axes[0] == axes[1]) {
    throw InputError("--x and --y need two different names");
  }
  Region region{{axes[0], axes[1]}, {names.extent(request.axes[0]), names.extent(request.axes[1])}};
  const std::array values{names.value(axes[0]), names.value(axes[1])};
  if (values[0] && values[1]) {
    region.chosen = {*values[0], *values[1]};
  }
  for (const std::string& axis : axes) {
    const auto depends = [&](const BoundCondition& condition) {
      return mentions(condition.claim, axis);
    };
    const auto declares = [&](const Declaration& declared) { return declared.name == axis; };
    if (std::ranges::none_of(names.free.conditions, depends) &&
        std::ranges::none_of(names.free.system->declarations, declares)) {
      throw InputError("no condition depends on '" + axis + "', and the file does not declare it");
    }
  }
  options.margins = false;
  const std::vector<Requirement> requirements = requirements_of(names.free, axes, options);

  for (const Requirement& requirement : requirements) {
    region.needs_prover = region.needs_prover || !requirement.exhaustive;
    if (requirement.constant) {
      region.obstacles.emplace_back(requirement.id, *requirement.constant);
    }
  }

  const auto is_loose = [&](std::size_t axis) {
    return request.axes[axis].range.empty() && values[axis] && !region.window[axis].logarithmic;
  };
  fit_window(region, {is_loose(0), is_loose(1)}, requirements, options);
  for (std::size_t axis = 0; axis < 2 && request.zoom != 1; ++axis) {
    region.window[axis] = magnified(region.window[axis], values[axis], request.zoom);
  }

  // The boundaries are cheap, and a plot cut short is of no use without them.
  region.boundaries = trace_boundaries(requirements, Grid(region.window, boundary_resolution),
                                       options.deadline.share(2));
  const std::int64_t asked = request.resolution > 0 ? request.resolution
                             : region.needs_prover  ? 256
                                                    : 512;
  region.resolution = static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(asked)));
  region.cells = classify(requirements, Grid(region.window, region.resolution), axes,
                          Proving::with_prover, options);
  region.complete = !options.deadline.passed();
  return region;
}

Rational telling_zoom(const AxisNames& names, RegionRequest request, const ProveOptions& options) {
  constexpr std::int64_t clearance = 2;
  request.resolution = 2 * draft_resolution;
  for (request.zoom = 1; request.zoom <= 1'000'000; request.zoom *= 10) {
    const Region draft = map_region(names, request, options);
    if (!draft.chosen || !draft.complete) {
      break;
    }
    const auto index = [&](std::size_t axis) {
      return static_cast<std::int64_t>(draft.window[axis].place((*draft.chosen)[axis]) *
                                       static_cast<double>(draft.resolution));
    };
    const std::array middle{index(0), index(1)};
    bool is_clear = true;
    for (std::int64_t right = -clearance; right <= clearance; ++right) {
      for (std::int64_t up = -clearance; up <= clearance; ++up) {
        is_clear =
            is_clear && draft.at(middle[0] + right, middle[1] + up) != Feasibility::undecided;
      }
    }
    if (is_clear) {
      return request.zoom;
    }
  }
  return 1;
}

}  // namespace proviso::survey
