#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "numeric/linear/program.hpp"

struct glp_prob;

namespace proviso::linear {

/// Solves a changing program in floating point, by GLPK's simplex methods. Any number may exist at
/// once, but each is used and destroyed by one thread. A number that is not finite, or is past
/// 10^±150, counts as missing: the estimate is then poor, and nothing worse.
class Proposer {
 public:
  explicit Proposer(Program<double> program = {});
  Proposer(const Proposer&) = delete;
  Proposer& operator=(const Proposer&) = delete;
  ~Proposer();

  [[nodiscard]] const Program<double>& program() const { return program_; }

  void add_column(const Bounds<double>& bounds);
  void set_bounds(int column, const Bounds<double>& bounds);
  void add_row(Row<double> row);
  /// Removes all but the first `count` rows.
  void keep_rows(std::size_t count);
  void set_cost(std::vector<Entry<double>> cost);

  /// Starts from `start` if it is given and fits, or else from a corner of the columns' bounds.
  [[nodiscard]] Estimate estimate(Budget& budget, const Basis* start = nullptr);

 private:
  [[nodiscard]] bool is_loaded() const;
  void load();
  void load_cost(bool zero);
  void load_basis(const Basis& basis);
  /// False if GLPK gives up or `budget` runs out.
  bool pivot(int method, Budget& budget);
  Status solve(Budget& budget, bool is_cold);
  void read_ray(Estimate& estimate);

  Program<double> program_;
  glp_prob* glpk_ = nullptr;
  /// A fault inside GLPK frees all its programs on the thread, and starts a new generation.
  std::int64_t generation_ = -1;
  /// How many of the first rows GLPK has.
  std::size_t loaded_rows_ = 0;
};

}  // namespace proviso::linear
