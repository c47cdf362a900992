// Marching squares, in the cells where enclosures leave the sign of a margin open.

#include <algorithm>
#include <map>

#include "survey/grid.hpp"

namespace proviso::survey {
namespace {

/// The share of the way from `above` to `below` at which the first margin turns negative. Margins
/// may differ in scale, so each is interpolated by itself.
double first_zero(const std::vector<double>& above, const std::vector<double>& below) {
  double share = 1;
  for (std::size_t i = 0; i < above.size(); ++i) {
    share = below[i] < 0 ? std::min(share, above[i] / (above[i] - below[i])) : share;
  }
  return share;
}

class BoundaryTracer {
 public:
  BoundaryTracer(const Grid& grid, const Deadline& deadline) : grid_(grid), deadline_(deadline) {}

  /// Looks for the zeros of the least of the margins of `tests`.
  void search(const Block& block, std::vector<const CellTest*> tests) {
    const Cell cell = grid_.cell(block);
    bool is_beyond = deadline_.passed();
    std::erase_if(tests, [&](const CellTest* test) {
      const Truth side = is_beyond ? Truth::nowhere : test->side(cell);
      is_beyond = side == Truth::nowhere;
      return side != Truth::unsettled;
    });
    if (is_beyond || tests.empty()) {
      return;
    }
    if (block.size > 1) {
      for (const Block& quarter : block.quarters()) {
        search(quarter, tests);
      }
    } else {
      cross(block, tests);
    }
  }

  std::vector<Path> paths() {
    std::vector<Path> all;
    // Paths with ends come first; what is left then are loops.
    for (const std::size_t neighbours : {1, 2}) {
      for (auto& [edge, crossing] : crossings_) {
        if (crossing.next.size() == neighbours) {
          all.push_back(follow(edge));
        }
      }
    }
    return all;
  }

 private:
  /// The middle of an edge of the grid, in half cells.
  using Edge = std::pair<std::int64_t, std::int64_t>;
  struct Crossing {
    Spot spot;
    std::vector<Edge> next;
  };

  void cross(const Block& block, const std::vector<const CellTest*>& tests) {
    static constexpr std::array<Edge, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    std::array<std::vector<double>, 5> heights;
    for (std::size_t i = 0; i < 4; ++i) {
      const Cell corner =
          grid_.cell({block.column + corners[i].first, block.row + corners[i].second, 0});
      for (const CellTest* test : tests) {
        const std::optional<double> height = test->height(corner);
        if (!height) {
          return;
        }
        heights[i].push_back(*height);
      }
    }
    heights[4] = heights[0];
    std::vector<Edge> crossed;
    for (std::size_t i = 0; i < 4; ++i) {
      const bool starts_below = std::ranges::min(heights[i]) < 0;
      if (starts_below == (std::ranges::min(heights[i + 1]) < 0)) {
        continue;
      }
      const double share = starts_below ? 1 - first_zero(heights[i + 1], heights[i])
                                        : first_zero(heights[i], heights[i + 1]);
      const auto along = [&](std::int64_t start, std::int64_t from, std::int64_t to) {
        return (static_cast<double>(start + from) + share * static_cast<double>(to - from)) /
               static_cast<double>(grid_.resolution);
      };
      const auto [from, to] = std::pair(corners[i], corners[i + 1]);
      crossed.emplace_back(2 * block.column + from.first + to.first,
                           2 * block.row + from.second + to.second);
      crossings_[crossed.back()].spot = {along(block.column, from.first, to.first),
                                         along(block.row, from.second, to.second)};
    }
    for (std::size_t i = 0; i < crossed.size(); ++i) {
      crossings_[crossed[i]].next.push_back(crossed[i ^ 1U]);
    }
  }

  /// Uses up the links that it walks along.
  Path follow(Edge edge) {
    Path path{crossings_[edge].spot};
    while (!crossings_[edge].next.empty()) {
      const Edge next = crossings_[edge].next.back();
      crossings_[edge].next.pop_back();
      std::erase(crossings_[next].next, edge);
      path.push_back(crossings_[next].spot);
      edge = next;
    }
    return path;
  }

  const Grid& grid_;
  const Deadline& deadline_;
  std::map<Edge, Crossing> crossings_;
};

}  // namespace

std::vector<Boundary> trace_boundaries(const std::vector<Requirement>& requirements,
                                       const Grid& grid, const Deadline& deadline) {
  std::vector<Boundary> boundaries;
  const Cell window = grid.cell(grid.whole());
  for (const Requirement& requirement : requirements) {
    for (std::size_t link = 0; link < requirement.claim.links.size(); ++link) {
      std::vector<const CellTest*> tests;
      for (const Requirement::Instance& instance : requirement.instances) {
        if (std::ranges::all_of(instance.guards, [&](const CellTest& guard) {
              return guard.on(window) == Truth::everywhere;
            })) {
          tests.push_back(&instance.links[link]);
        }
      }
      BoundaryTracer tracer(grid, deadline);
      tracer.search(grid.whole(), tests);
      if (std::vector<Path> paths = tracer.paths(); !paths.empty()) {
        boundaries.push_back({requirement.id, std::move(paths)});
      }
    }
  }
  return boundaries;
}

}  // namespace proviso::survey
