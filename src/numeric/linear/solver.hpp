#pragma once

#include <cstddef>
#include <vector>

#include "numeric/linear/exact.hpp"
#include "numeric/linear/proposer.hpp"

namespace proviso::linear {

/// A changing program in rationals, with its image in doubles. It stays on one thread.
class Solver {
 public:
  explicit Solver(Program<Rational> program = {});

  [[nodiscard]] const Program<Rational>& program() const { return program_; }

  /// Returns its index.
  int add_column(Bounds<Rational> bounds);
  void set_bounds(int column, Bounds<Rational> bounds);
  void add_row(Row<Rational> row);
  /// Removes all but the first `count` rows.
  void keep_rows(std::size_t count);
  void set_cost(std::vector<Entry<Rational>> cost);

  /// To be confirmed by the functions of exact.hpp.
  [[nodiscard]] Estimate estimate(Budget& budget, const Basis* start = nullptr) {
    return proposer_.estimate(budget, start);
  }

  /// The exact solution, from the estimate's vertex.
  [[nodiscard]] Solution<Rational> solve(Budget& budget, const Basis* start = nullptr) {
    return solve_exactly(program_, estimate(budget, start).basis, budget);
  }

 private:
  Program<Rational> program_;
  Proposer proposer_;
};

[[nodiscard]] std::vector<Entry<double>> approximate(const std::vector<Entry<Rational>>& entries);

}  // namespace proviso::linear
