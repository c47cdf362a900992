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

bool is_beside_feasible_cell(const survey::Region& region, const Figure::Spot& spot) {
  constexpr std::int64_t reach = 2;
  const auto size = static_cast<double>(region.resolution);
  bool found = false;
  for (std::int64_t right = -reach; right <= reach; ++right) {
    for (std::int64_t up = -reach; up <= reach; ++up) {
      found = found ||
              region.at(static_cast<std::int64_t>(spot.x * size) + right,
                        static_cast<std::int64_t>(spot.y * size) + up) == Feasibility::feasible;
    }
  }
  return found;
}

/// Conditions that say the same share a line, and its label names them all.
bool is_same_line(const std::vector<Figure::Path>& a, const std::vector<Figure::Path>& b) {
  return std::ranges::equal(spots_along(a, 10), spots_along(b, 10),
                            [](const auto& p, const auto& q) {
                              return std::abs(p.x - q.x) + std::abs(p.y - q.y) < 1e-3;
                            });
}

struct BoundaryLine {
  std::string label;
  std::vector<Figure::Path> paths;
  /// The points at which it is the edge of the feasible region, a point apart.
  std::vector<Figure::Spot> shore{};
};

/// Those with the longest shores come first.
std::vector<BoundaryLine> boundary_lines(const survey::Region& region) {
  std::vector<BoundaryLine> lines;
  for (const survey::Boundary& boundary : region.boundaries) {
    BoundaryLine line{boundary.id.empty() ? "assumed" : abbreviated(boundary.id, 24), {}};
    for (const Figure::Path& path : boundary.paths) {
      std::ranges::move(visible_parts(path), std::back_inserter(line.paths));
    }
    const auto same = std::ranges::find_if(
        lines, [&](const BoundaryLine& other) { return is_same_line(other.paths, line.paths); });
    if (same != lines.end()) {
      same->label += same->label == line.label ? "" : ", " + line.label;
      continue;
    }
    std::ranges::copy_if(spots_along(line.paths, 1), std::back_inserter(line.shore),
                         [&](const auto& spot) { return is_beside_feasible_cell(region, spot); });
    lines.push_back(std::move(line));
  }
  std::ranges::stable_sort(lines, std::greater(),
                           [](const auto& line) { return line.shore.size(); });
  // A line that only passes through a corner of the region does not bound it.
  constexpr double near = 2;
  std::vector<Figure::Spot> taken;
  for (BoundaryLine& line : lines) {
    std::erase_if(line.shore, [&](const Figure::Spot& spot) {
      return std::ranges::any_of(
          taken, [&](const auto& other) { return points_between(spot, other) < near; });
    });
    std::ranges::copy(line.shore, std::back_inserter(taken));
  }
  return lines;
}

void add_boundaries(Figure& figure, const std::vector<BoundaryLine>& lines) {
  const Figure::Pen strong{Figure::ink, 0.9};
  const Figure::Pen faint{"707070", 0.6};
  std::size_t bounding = 0;
  for (const BoundaryLine& line : lines) {
    figure.strokes.push_back({line.shore.empty() ? faint : strong, line.paths});
    bounding += line.shore.empty() ? 0 : 1;
  }
  if (bounding > 0) {
    figure.legend.push_back({.text = "bounding condition", .pen = strong});
  }
  if (bounding < lines.size()) {
    figure.legend.push_back({.text = bounding > 0 ? "other condition" : "condition", .pen = faint});
  }
}

void label_boundaries(Figure& figure, const std::vector<BoundaryLine>& lines) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const BoundaryLine& line = lines[i];
    // Of equally good places the first wins, and the middle of the shore looks best.
    std::vector<Figure::Spot> candidates(line.shore.begin() + std::ssize(line.shore) / 2,
                                         line.shore.end());
    std::ranges::copy(spots_along(line.paths, 2), std::back_inserter(candidates));
    place_label(figure, {abbreviated(line.label, 40), candidates, {i}, true});
  }
}

/// A legend is filled row by row. This puts the fills under each other.
void read_downwards(Figure& figure) {
  const std::vector<Figure::Key> keys = figure.legend;
  const bool has_two_columns = figure.legend_columns() == 2;
  for (std::size_t i = 0; has_two_columns && i < keys.size(); ++i) {
    figure.legend[i] = keys[i / 2 + (i % 2) * ((keys.size() + 1) / 2)];
  }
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
  add_caveats(figure, bound, region.complete);

  for (const auto& [kind, fill, text] :
       {std::tuple(Feasibility::feasible, feasible_fill, "proved feasible"),
        {Feasibility::infeasible, infeasible_fill, "proved infeasible"},
        {Feasibility::undecided, undecided_fill, "undecided"}}) {
    if (std::vector<Figure::Path> outlines = outlines_of(region, kind); !outlines.empty()) {
      figure.areas.push_back({fill, std::move(outlines)});
    }
    figure.legend.push_back({text, fill});
  }
  const std::vector<BoundaryLine> lines = boundary_lines(region);
  add_boundaries(figure, lines);
  add_chosen_point(figure, region);
  add_marks(figure, marks, x, region.window[0], Direction::across);
  add_marks(figure, marks, y, region.window[1], Direction::up);
  label_boundaries(figure, lines);
  read_downwards(figure);
  return figure;
}

}  // namespace proviso::report
