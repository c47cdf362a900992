#pragma once

// pdflatex holds a whole figure in its memory, which is fixed.

#include <string>
#include <vector>

#include "report/plots/plots.hpp"

namespace proviso::report {

struct Sized {
  Figure figure;
  /// How it was thinned, or that it is too large all the same. Empty if it was small enough.
  std::string notice{};
};

/// The figure, with fewer points on its lines if pdflatex needs that.
Sized sized_for_pdflatex(const Figure& figure);

/// As region_figure, with fewer points and then with larger cells if pdflatex needs that.
Sized region_for_pdflatex(survey::Region region, const BoundSystem& bound,
                          const std::vector<Mark>& marks);

}  // namespace proviso::report
