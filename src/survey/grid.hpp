#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "survey/region.hpp"
#include "survey/requirements.hpp"

namespace proviso::survey {

/// A square of a grid's cells.
struct Block {
  std::int64_t column = 0;
  std::int64_t row = 0;
  std::int64_t size = 0;

  [[nodiscard]] std::array<Block, 4> quarters() const {
    const std::int64_t half = size / 2;
    return {Block{column, row, half}, Block{column + half, row, half},
            Block{column, row + half, half}, Block{column + half, row + half, half}};
  }
};

/// A window cut into resolution × resolution cells, for a power of 2.
struct Grid {
  Grid(const std::array<Extent, 2>& window, std::int64_t cells_per_side)
      : resolution(cells_per_side), bits(std::max(window[0].precision(), window[1].precision())) {
    for (std::int64_t i = 0; i <= resolution; ++i) {
      across.push_back(window[0].at(i, resolution));
      up.push_back(window[1].at(i, resolution));
      rough.push_back({FastInterval(across.back(), bits), FastInterval(up.back(), bits)});
    }
  }

  [[nodiscard]] Block whole() const { return {0, 0, resolution}; }
  /// A block of size 0 is a corner.
  [[nodiscard]] Cell cell(const Block& block) const {
    const std::int64_t right = block.column + block.size;
    const std::int64_t top = block.row + block.size;
    return {
        {hull(rough[block.column][0], rough[right][0]), hull(rough[block.row][1], rough[top][1])},
        {&across[block.column], &up[block.row]},
        {&across[right], &up[top]},
        bits};
  }

  std::int64_t resolution;
  Precision bits;
  std::vector<Rational> across;
  std::vector<Rational> up;
  /// Both edges of each index.
  std::vector<std::array<FastInterval, 2>> rough;
};

enum class Proving { enclosures_only, with_prover };

/// What can be proved of each cell, in the order of Region::cells.
std::vector<Feasibility> classify(const std::vector<Requirement>& requirements, const Grid& grid,
                                  const std::vector<std::string>& axes, Proving proving,
                                  const ProveOptions& options);

/// The boundary of each link that has one in the window.
std::vector<Boundary> trace_boundaries(const std::vector<Requirement>& requirements,
                                       const Grid& grid, const Deadline& deadline);

}  // namespace proviso::survey
