#include "report/plots/layout.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace proviso::report {
namespace {

using Spot = Figure::Spot;

Spot spot_between(const Spot& from, const Spot& to, double share) {
  return {from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

/// Douglas and Peucker's simplification. Appends all that it keeps but the first point.
void append_simplified(Figure::Path& kept, std::span<const Spot> path, double slack) {
  const Spot along{path.back().x - path[0].x, path.back().y - path[0].y};
  const double square = along.x * along.x + along.y * along.y;
  std::size_t furthest = 0;
  double distance = slack;
  for (std::size_t i = 1; i + 1 < path.size(); ++i) {
    const double dot = (path[i].x - path[0].x) * along.x + (path[i].y - path[0].y) * along.y;
    const double share = square > 0 ? std::clamp(dot / square, 0.0, 1.0) : 0;
    if (const double off = points_between(path[i], spot_between(path[0], path.back(), share));
        off > distance) {
      distance = off;
      furthest = i;
    }
  }
  if (furthest == 0) {
    kept.push_back(path.back());
    return;
  }
  append_simplified(kept, path.first(furthest + 1), slack);
  append_simplified(kept, path.subspan(furthest), slack);
}

/// Liang and Barsky's clipping: the shares of the segment between which it is inside the frame.
std::pair<double, double> shares_inside(const Spot& from, const Spot& to) {
  constexpr double slack = 1e-9;
  double enter = 0;
  double leave = 1;
  for (const auto& [start, change] : {std::pair(from.x, to.x - from.x), {from.y, to.y - from.y}}) {
    if (change == 0) {
      leave = start < -slack || start > 1 + slack ? -1 : leave;
      continue;
    }
    const double at_zero = (-slack - start) / change;
    const double at_one = (1 + slack - start) / change;
    enter = std::max(enter, std::min(at_zero, at_one));
    leave = std::min(leave, std::max(at_zero, at_one));
  }
  return {enter, leave};
}

/// The gap between a box about `centre` and another about `other`; negative if they overlap.
double gap_between(const Spot& centre, const Spot& other, double half_widths, double half_heights) {
  return std::max(std::abs(other.x - centre.x) * Figure::width - half_widths,
                  std::abs(other.y - centre.y) * Figure::height - half_heights);
}

double half_label_width(const Phrase& text) {
  return phrase_width(text, Figure::small_font_size) / 2 + 1.5;
}

}  // namespace

double points_between(const Spot& from, const Spot& to) {
  return std::hypot((to.x - from.x) * Figure::width, (to.y - from.y) * Figure::height);
}

Figure::Path simplified(const Figure::Path& path, double slack) {
  Figure::Path kept{path[0]};
  append_simplified(kept, path, slack);
  return kept;
}

std::vector<Figure::Path> visible_parts(const Figure::Path& path) {
  constexpr double invisible = 0.03;
  std::vector<Figure::Path> parts;
  bool is_drawing = false;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const auto [enter, leave] = shares_inside(path[i - 1], path[i]);
    if (enter <= leave) {
      if (!is_drawing) {
        parts.push_back({spot_between(path[i - 1], path[i], enter)});
      }
      parts.back().push_back(spot_between(path[i - 1], path[i], leave));
    }
    is_drawing = enter <= leave && leave == 1;
  }
  for (Figure::Path& part : parts) {
    for (Spot& spot : part) {
      spot = {std::clamp(spot.x, 0.0, 1.0), std::clamp(spot.y, 0.0, 1.0)};
    }
    part = simplified(part, invisible);
  }
  return parts;
}

std::vector<Spot> spots_along(const std::vector<Figure::Path>& paths, double gap) {
  std::vector<Spot> spots;
  for (const Figure::Path& path : paths) {
    double ahead = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const double length = points_between(path[i - 1], path[i]);
      while (ahead < length) {
        spots.push_back(spot_between(path[i - 1], path[i], ahead / length));
        ahead += gap;
      }
      ahead -= length;
    }
  }
  return spots;
}

void place_label(Figure& figure, const LabelWish& wish) {
  constexpr double half_height = 5;
  constexpr double ample = 8;
  constexpr std::size_t most_candidates = 200;
  const double half_width = half_label_width(wish.text);
  std::vector<Spot> others;
  for (std::size_t i = 0; i < figure.strokes.size(); ++i) {
    if (std::ranges::count(wish.strokes, i) == 0) {
      std::ranges::copy(spots_along(figure.strokes[i].paths, 3), std::back_inserter(others));
    }
  }
  const Spot least{(half_width + 1) / Figure::width, (half_height + 1) / Figure::height};
  const std::vector<Spot>& candidates = wish.candidates;
  std::optional<std::pair<double, Spot>> best;
  for (std::size_t i = 0; i < candidates.size(); i += 1 + candidates.size() / most_candidates) {
    const Spot spot{std::max(least.x, std::min(candidates[i].x, 1 - least.x)),
                    std::clamp(candidates[i].y, least.y, 1 - least.y)};
    double room = ample;
    for (const Spot& other : others) {
      room = std::min(room, gap_between(spot, other, half_width, half_height));
    }
    // To cover a line is a pity, but to cover a label or a marker loses it.
    const auto avoid = [&](double gap) { room = std::min(room, gap < 0 ? gap - 2 * ample : gap); };
    for (const Figure::Label& other : figure.labels) {
      avoid(gap_between(spot, other.spot, half_width + half_label_width(other.text),
                        2 * half_height));
    }
    for (const Figure::Markers& markers : figure.markers) {
      for (const Spot& other :
           markers.shape == Figure::Shape::ring ? markers.spots : Figure::Path()) {
        avoid(gap_between(spot, other, half_width + 3, half_height + 3));
      }
    }
    const double to_frame = std::min(std::min(spot.x, 1 - spot.x) * Figure::width - half_width,
                                     std::min(spot.y, 1 - spot.y) * Figure::height - half_height);
    const double score =
        room + std::min(to_frame, ample) / 10 - points_between(spot, candidates[i]);
    if ((wish.needed || room > 0.5) && (!best || score > best->first)) {
      best = {score, spot};
    }
  }
  if (best) {
    figure.labels.push_back({best->second, wish.text, Figure::ink});
  }
}

std::vector<Phrase> heading_lines(const std::vector<Phrase>& items) {
  constexpr std::size_t most_lines = 3;
  const auto fits = [](const Phrase& line) {
    return phrase_width(line, Figure::small_font_size) <= Figure::width + 40;
  };
  std::vector<Phrase> lines;
  bool is_cut = false;
  for (const Phrase& item : items) {
    if (!lines.empty() && fits(lines.back() + ", " + item)) {
      lines.back() += ", " + item;
    } else if (lines.size() < most_lines && fits(item)) {
      lines.push_back(item);
    } else {
      is_cut = true;
    }
  }
  if (is_cut && !lines.empty()) {
    lines.back() += ", …";
  }
  return lines;
}

bool Figure::has_legend_beside() const { return legend.size() > 6 && widest_key() < 70; }

std::size_t Figure::legend_columns() const {
  constexpr std::size_t rows_beside = 22;
  if (has_legend_beside()) {
    return (legend.size() + rows_beside - 1) / rows_beside;
  }
  const auto fitting = static_cast<std::size_t>((width + 50) / (widest_key() + 30));
  return std::max<std::size_t>(std::min(fitting, legend.size()), 1);
}

double Figure::widest_key() const {
  double widest = 0;
  for (const Key& key : legend) {
    widest = std::max(widest, phrase_width(key.text, small_font_size));
  }
  return widest;
}

}  // namespace proviso::report
