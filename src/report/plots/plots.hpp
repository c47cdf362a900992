#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/plots/figure.hpp"
#include "survey/curves.hpp"
#include "survey/region.hpp"

namespace proviso::report {

/// A line across a plot, at which `name` has `value`.
struct Mark {
  std::string name;
  syntax::Node written;
  Rational value;
};

struct CurveView {
  /// Fitted to the values if it is not set.
  std::optional<survey::Extent> y{};
  bool logarithmic = false;
};

/// `bound` is the system that was surveyed, whose other names the heading gives.
Figure region_figure(const survey::Region& region, const BoundSystem& bound,
                     const std::vector<Mark>& marks = {});
Figure curves_figure(const survey::Curves& curves, const BoundSystem& bound, const CurveView& view,
                     const std::vector<Mark>& marks = {});

}  // namespace proviso::report
