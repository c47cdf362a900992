#pragma once

#include <optional>
#include <vector>

#include "number/rational.hpp"
#include "support/budget.hpp"

namespace proviso {

/// A coefficient of a sparse row.
template <typename Number>
struct Entry {
  int column = 0;
  Number value{};

  friend bool operator==(const Entry&, const Entry&) = default;
};

/// The sum of value * unknown[column] over `entries` is `total`. Columns increase; no value is 0.
struct LinearEquation {
  std::vector<Entry<Rational>> entries{};
  Rational total{};
};

struct SolvedEquations {
  std::vector<Rational> unknowns;
  /// False if there may be other solutions.
  bool unique = true;
};

/// An exact solution of any number of sparse equations; nothing if there is none, or if `budget`
/// runs out. Work is in the units of Polynomial::work_done.
[[nodiscard]] std::optional<SolvedEquations> solve_equations(std::vector<LinearEquation> equations,
                                                             int unknowns, Budget& budget);

}  // namespace proviso
