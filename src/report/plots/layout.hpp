#pragma once

#include <string>
#include <vector>

#include "report/plots/figure.hpp"
#include "survey/extent.hpp"

namespace proviso::report {

enum class Direction { across, up };

/// Round ticks with short labels. What all labels have in common moves into the axis's own.
Figure::Axis axis_for(const survey::Extent& extent, const Phrase& label, Direction direction);

/// The parts of `path` inside the frame, without the points that make no visible difference.
std::vector<Figure::Path> visible_parts(const Figure::Path& path);

/// Points along `paths`, about `gap` points apart.
std::vector<Figure::Spot> spots_along(const std::vector<Figure::Path>& paths, double gap);

/// Puts a label on the stroke at `index`, where it is furthest from all else. If it would still
/// cover something, it is left out, unless it is `needed`.
void label_stroke(Figure& figure, std::size_t index, const Phrase& text, bool needed);

/// Lines for Figure::heading. Items that do not fit in three lines give way to an ellipsis.
std::vector<Phrase> heading_lines(const std::vector<Phrase>& items);

}  // namespace proviso::report
