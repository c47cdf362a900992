#include <algorithm>
#include <cmath>
#include <map>

#include "report/numbers.hpp"
#include "report/plots/parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

using survey::Feasibility;

// From Okabe and Ito's palette for colour-blind readers. They differ in lightness too.
constexpr const char* feasible_fill = "A6D5F3";
constexpr const char* infeasible_fill = "EDEDED";
constexpr const char* undecided_fill = "E69F00";

/// The outlines of the cells of one kind, which take far less room than the cells.
std::vector<Figure::Path> outlines_of(const survey::Region& region, Feasibility kind) {
  using Corner = std::pair<std::int64_t, std::int64_t>;
  const std::int64_t size = region.resolution;
  const auto is_in = [&](std::int64_t column, std::int64_t row) {
    return column >= 0 && row >= 0 && column < size && row < size && region.at(column, row) == kind;
  };
  // Each edge has the inside on its left, so as many leave a corner as reach it.
  std::multimap<Corner, Corner> edges;
  for (std::int64_t y = 0; y <= size; ++y) {
    for (std::int64_t x = 0; x <= size; ++x) {
      const auto add = [&](bool forward, Corner to) {
        edges.emplace(forward ? Corner{x, y} : to, forward ? to : Corner{x, y});
      };
      if (is_in(x, y) != is_in(x, y - 1)) {
        add(is_in(x, y), {x + 1, y});
      }
      if (is_in(x, y) != is_in(x - 1, y)) {
        add(!is_in(x, y), {x, y + 1});
      }
    }
  }
  std::vector<Figure::Path> outlines;
  while (!edges.empty()) {
    std::vector<Corner> loop;
    for (auto edge = edges.begin(); edge != edges.end();) {
      loop.push_back(edge->first);
      const Corner next = edge->second;
      edges.erase(edge);
      edge = next == loop[0] ? edges.end() : edges.find(next);
    }
    Figure::Path& outline = outlines.emplace_back();
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Corner& before = loop[(i + loop.size() - 1) % loop.size()];
      const Corner& after = loop[(i + 1) % loop.size()];
      if (before.first != after.first && before.second != after.second) {
        outline.push_back({static_cast<double>(loop[i].first) / static_cast<double>(size),
                           static_cast<double>(loop[i].second) / static_cast<double>(size)});
      }
    }
  }
  return outlines;
}

bool borders_feasible_cells(const survey::Region& region, const std::vector<Figure::Path>& paths) {
  constexpr std::int64_t reach = 2;
  const auto size = static_cast<double>(region.resolution);
  return std::ranges::any_of(spots_along(paths, 1), [&](const Figure::Spot& spot) {
    bool found = false;
    for (std::int64_t right = -reach; right <= reach; ++right) {
      for (std::int64_t up = -reach; up <= reach; ++up) {
        found = found || region.at(static_cast<std::int64_t>(spot.x * size) + right,
                                   static_cast<std::int64_t>(spot.y * size) + up) ==
                             Feasibility::feasible;
      }
    }
    return found;
  });
}

/// Conditions that say the same share a line, and its label names them all.
bool is_same_line(const std::vector<Figure::Path>& a, const std::vector<Figure::Path>& b) {
  return std::ranges::equal(spots_along(a, 10), spots_along(b, 10), [](const auto& p, const auto& q) {
    return std::abs(p.x - q.x) + std::abs(p.y - q.y) < 1e-3;
  });
}

/// Returns the label of each stroke.
std::vector<std::string> add_boundaries(Figure& figure, const survey::Region& region) {
  const Figure::Pen strong{Figure::ink, 0.9};
  const Figure::Pen faint{"808080", 0.5};
  std::vector<std::string> labels;
  for (const survey::Boundary& boundary : region.boundaries) {
    std::vector<Figure::Path> paths;
    for (const Figure::Path& path : boundary.paths) {
      std::ranges::move(visible_parts(path), std::back_inserter(paths));
    }
    const std::string label = boundary.id.empty() ? "assumed" : abbreviated(boundary.id, 24);
    const auto same = std::ranges::find_if(
        figure.strokes, [&](const Figure::Stroke& stroke) { return is_same_line(stroke.paths, paths); });
    if (same != figure.strokes.end()) {
      std::string& shared = labels[static_cast<std::size_t>(same - figure.strokes.begin())];
      shared += shared == label ? "" : ", " + label;
      continue;
    }
    figure.strokes.push_back({borders_feasible_cells(region, paths) ? strong : faint, paths});
    labels.push_back(label);
  }
  const auto has_stroke = [&](const Figure::Pen& pen) {
    return std::ranges::any_of(figure.strokes,
                               [&](const auto& stroke) { return stroke.pen.colour == pen.colour; });
  };
  if (has_stroke(strong)) {
    figure.legend.push_back({.text = "bounding condition", .pen = strong});
  }
  if (has_stroke(faint)) {
    figure.legend.push_back(
        {.text = has_stroke(strong) ? "other condition" : "condition", .pen = faint});
  }
  return labels;
}

void add_chosen_point(Figure& figure, const survey::Region& region) {
  if (!region.chosen) {
    return;
  }
  const Figure::Spot spot{region.window[0].place((*region.chosen)[0]),
                          region.window[1].place((*region.chosen)[1])};
  if (std::min(spot.x, spot.y) >= 0 && std::max(spot.x, spot.y) <= 1) {
    figure.markers.push_back({Figure::Shape::ring, Figure::ink, {spot}});
    figure.legend.push_back({.text = "chosen point", .shape = Figure::Shape::ring});
  }
}

}  // namespace

Figure region_figure(const survey::Region& region, const BoundSystem& bound,
                     const std::vector<Mark>& marks) {
  const auto& [x, y] = region.names;
  Figure figure{.description = "The values of " + x + " and " + y + " at which the conditions hold",
                .x = axis_for(region.window[0], Phrase::name(x), Direction::across),
                .y = axis_for(region.window[1], Phrase::name(y), Direction::up)};
  figure.heading = heading_lines(heading_items(bound, {x, y}));
  std::vector<Phrase> obstacles;
  for (const auto& [id, verdict] : region.obstacles) {
    obstacles.emplace_back((id.empty() ? "an assumption" : "condition " + id) +
                           (verdict == Verdict::fails ? " " : " is ") + name_of(verdict) +
                           " throughout");
  }
  std::ranges::copy(heading_lines(obstacles), std::back_inserter(figure.heading));

  for (const auto& [kind, fill, text] :
       {std::tuple(Feasibility::feasible, feasible_fill, "proved feasible"),
        {Feasibility::infeasible, infeasible_fill, "proved infeasible"},
        {Feasibility::undecided, undecided_fill, "undecided"}}) {
    if (std::vector<Figure::Path> outlines = outlines_of(region, kind); !outlines.empty()) {
      figure.areas.push_back({fill, std::move(outlines)});
    }
    figure.legend.push_back({text, fill});
  }
  const std::vector<std::string> labels = add_boundaries(figure, region);
  add_chosen_point(figure, region);
  add_marks(figure, marks, x, region.window[0], Direction::across);
  add_marks(figure, marks, y, region.window[1], Direction::up);
  for (const bool strong : {true, false}) {
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if ((figure.strokes[i].pen.colour == Figure::ink) == strong) {
        label_stroke(figure, i, abbreviated(labels[i], 40), true);
      }
    }
  }
  return figure;
}

}  // namespace proviso::report
