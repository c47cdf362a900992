#pragma once

// Linear programs, in doubles or in rationals. Work is in the units of Polynomial::work_done.

#include <cstdint>
#include <optional>
#include <vector>

#include "number/equations.hpp"

namespace proviso::linear {

/// A missing end is infinite. Requires lower <= upper.
template <typename Number>
struct Bounds {
  std::optional<Number> lower{};
  std::optional<Number> upper{};
};

/// The sum of value * x[column] over `entries` is within `bounds`. No column occurs twice.
template <typename Number>
struct Row {
  std::vector<Entry<Number>> entries{};
  Bounds<Number> bounds{};
};

/// Minimise `cost` over the points within `columns` that meet `rows`.
template <typename Number>
struct Program {
  std::vector<Bounds<Number>> columns{};
  std::vector<Row<Number>> rows{};
  std::vector<Entry<Number>> cost{};
};

/// Where a column or a row stands at a vertex. One without bounds may be held at `zero`.
enum class Held : std::uint8_t { no, lower, upper, zero };

/// A vertex, as the bounds that fix it: as many are held as there are columns. It can start a
/// program with more rows or columns, other bounds or another cost.
struct Basis {
  std::vector<Held> columns;
  std::vector<Held> rows;
};

enum class Status { optimal, infeasible, unbounded, unfinished };

template <typename Number>
struct Solution {
  Status status = Status::unfinished;
  /// The least cost, if `optimal`.
  Number value{};
  /// A vertex; it meets all bounds if `optimal` or `unbounded`.
  std::vector<Number> point{};
  /// One for each row, and one for each column: positive on a lower bound, negative on an upper.
  /// With these weights the rows and columns add up to the cost, and their bounds to `value`.
  /// If `infeasible`, they add up to 0 and their bounds to a positive number (Farkas's lemma).
  std::vector<Number> multipliers{};
  std::vector<Number> column_multipliers{};
  Basis basis{};
};

/// What floating point takes for the solution. It proves nothing by itself.
using Estimate = Solution<double>;

template <typename Number>
Number value_at(const std::vector<Entry<Number>>& entries, const std::vector<Number>& point) {
  Number sum{};
  for (const Entry<Number>& entry : entries) {
    sum += entry.value * point[entry.column];
  }
  return sum;
}

}  // namespace proviso::linear
