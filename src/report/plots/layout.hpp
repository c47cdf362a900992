#pragma once

#include <string>
#include <vector>

#include "report/plots/figure.hpp"
#include "survey/extent.hpp"

namespace proviso::report {

enum class Direction { across, up };

/// Round ticks with short labels. What all labels have in common moves into the axis's own.
Figure::Axis axis_for(const survey::Extent& extent, const Phrase& label, Direction direction);

/// Some of the points of a path that is not empty, on a line that stays within `slack` points of
/// it.
Figure::Path simplified(const Figure::Path& path, double slack);

/// The parts of `path` inside the frame, without the points that make no visible difference.
std::vector<Figure::Path> visible_parts(const Figure::Path& path);

/// Points along `paths`, about `gap` points apart.
std::vector<Figure::Spot> spots_along(const std::vector<Figure::Path>& paths, double gap);

/// The length of a line on the page, in points.
double points_between(const Figure::Spot& from, const Figure::Spot& to);

struct LabelWish {
  Phrase text;
  std::vector<Figure::Spot> candidates;
  /// The indices of the strokes that it names, and may cover.
  std::vector<std::size_t> strokes;
  /// Whether to place it even where it covers something else.
  bool needed = false;
};

/// Puts the label at the candidate that is furthest from all else.
void place_label(Figure& figure, const LabelWish& wish);

/// Lines for Figure::heading. Items that do not fit in three lines give way to an ellipsis.
std::vector<Phrase> heading_lines(const std::vector<Phrase>& items);

}  // namespace proviso::report
