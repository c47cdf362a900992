#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "expr/claim.hpp"
#include "number/fast_interval.hpp"

namespace proviso::survey {

/// A rectangle of the plane. Its grid owns the exact ends.
struct Cell {
  std::vector<FastInterval> rough;
  std::array<const Rational*, 2> lower{};
  std::array<const Rational*, 2> upper{};
  /// Enough to tell the ends apart.
  Precision bits = default_precision;
};

enum class Truth { everywhere, nowhere, unsettled };

/// A comparison or a formula in the two axes alone. It is tested on doubles, and on MPFR where they
/// are too coarse to tell. Only one thread may use it.
class CellTest {
 public:
  CellTest(const Comparison& comparison, const std::vector<std::string>& axes);

  /// Where it has no value, a comparison is not true.
  [[nodiscard]] Truth on(const Cell& cell) const;
  /// The same for "the margin is at least 0", which tells the sides of its boundary apart.
  [[nodiscard]] Truth side(const Cell& cell) const;
  /// About the margin at a cell that is one point; nothing if it may have no value there.
  [[nodiscard]] std::optional<double> height(const Cell& corner) const;

 private:
  class Margin;

  Signs wanted_;
  /// For a formula, this is its grade.
  std::shared_ptr<Margin> margin_;
  /// The formula, if its grade leaves it open at 0.
  std::shared_ptr<Margin> formula_;
};

}  // namespace proviso::survey
