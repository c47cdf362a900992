#pragma once

#include "report/plots/layout.hpp"
#include "report/plots/plots.hpp"

/// What plots of every kind have.
namespace proviso::report {

/// The variables and parameters outside sections, but for the axes.
std::vector<Phrase> heading_items(const BoundSystem& bound, const std::vector<std::string>& axes);

/// Draws those of `marks` that are on the axis `name`, and enters them in the legend.
void add_marks(Figure& figure, const std::vector<Mark>& marks, const std::string& name,
               const survey::Extent& extent, Direction direction);

}  // namespace proviso::report
