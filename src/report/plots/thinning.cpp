#include "report/plots/thinning.hpp"

#include <fmt/format.h>

#include "report/plots/layout.hpp"

namespace proviso::report {
namespace {

// TeX Live gives pdflatex 5 million words. LaTeX and pgfplots take 1.4 million and each point about
// 165, so this many points leave a million for the paper.
constexpr std::size_t most_points = 15'000;
// What other things take, in points.
constexpr std::size_t marker_load = 3;
constexpr std::size_t text_load = 20;
// A line may move this many points, which is less than its width.
constexpr double most_slack = 0.5;
// Larger cells would show more undecided strips than region.
constexpr std::int64_t least_resolution = 64;

std::size_t load_of(const Figure& figure) {
  std::size_t load = text_load * (figure.labels.size() + figure.legend.size());
  for (const Figure::Area& area : figure.areas) {
    for (const Figure::Path& outline : area.outlines) {
      load += outline.size() / 2 + 2;
    }
  }
  for (const Figure::Stroke& stroke : figure.strokes) {
    for (const Figure::Path& path : stroke.paths) {
      load += path.size() + 1;
    }
  }
  for (const Figure::Markers& markers : figure.markers) {
    load += marker_load * markers.spots.size();
  }
  return load;
}

std::optional<Figure> thinned(const Figure& figure) {
  for (const double slack : {most_slack / 4, most_slack / 2, most_slack}) {
    Figure thin = figure;
    for (Figure::Stroke& stroke : thin.strokes) {
      for (Figure::Path& path : stroke.paths) {
        path = simplified(path, slack);
      }
    }
    if (load_of(thin) <= most_points) {
      return thin;
    }
  }
  return std::nullopt;
}

}  // namespace

Sized sized_for_pdflatex(const Figure& figure) {
  if (load_of(figure) <= most_points) {
    return {figure};
  }
  if (auto thin = thinned(figure)) {
    return {*std::move(thin), "the lines were thinned, to fit in pdflatex's memory"};
  }
  return {figure, fmt::format("with some {} points, the figure may be too large for pdflatex's "
                              "memory; use lualatex or SVG, or draw less",
                              load_of(figure))};
}

Sized region_for_pdflatex(survey::Region region, const BoundSystem& bound,
                          const std::vector<Mark>& marks) {
  Sized finest = sized_for_pdflatex(region_figure(region, bound, marks));
  while (load_of(finest.figure) > most_points && region.resolution > least_resolution) {
    region = region.coarsened();
    Sized coarse = sized_for_pdflatex(region_figure(region, bound, marks));
    if (load_of(coarse.figure) <= most_points) {
      return {std::move(coarse.figure),
              fmt::format("the region was thinned to {0} by {0} cells, to fit in pdflatex's memory",
                          region.resolution)};
    }
  }
  return finest;
}

}  // namespace proviso::report
