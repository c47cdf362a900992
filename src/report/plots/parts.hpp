#pragma once

#include "report/plots/layout.hpp"
#include "report/plots/plots.hpp"

/// What plots of every kind have.
namespace proviso::report {

/// The variables and parameters outside sections, but for the axes.
std::vector<Phrase> heading_items(const BoundSystem& bound, const std::vector<std::string>& axes);

/// Says under the heading what the figure leaves out: by the system's `bound`, and by the time
/// running out unless it is `complete`.
void add_caveats(Figure& figure, const BoundSystem& bound, bool complete);
/// Adds a sentence under the heading, on as many lines as it needs.
void add_note(Figure& figure, const std::string& sentence);

/// Draws those of `marks` that are on the axis `name`, and enters them in the legend.
void add_marks(Figure& figure, const std::vector<Mark>& marks, const std::string& name,
               const survey::Extent& extent, Direction direction);

}  // namespace proviso::report
