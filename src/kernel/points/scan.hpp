#pragma once

#include <span>
#include <vector>

#include "expr/tape.hpp"
#include "kernel/points/tally.hpp"
#include "number/ball.hpp"
#include "support/budget.hpp"

namespace proviso::pointwise {

/// Evaluates claims that have the same variables and assumptions at many points: all of them at
/// once in balls, and one by one where balls cannot tell. Safe to share between threads.
class Scanner {
 public:
  /// Requires at least one claim. They must outlive this.
  explicit Scanner(const std::vector<const Claim*>& claims);

  /// A tally for each claim on the points of `rows`. `before` has the tallies of earlier points.
  [[nodiscard]] std::vector<Tally> operator()(std::span<const Row> rows,
                                              std::span<const Tally> before,
                                              const Deadline& deadline) const;

 private:
  /// A comparison on the tape.
  struct Test {
    std::size_t place;
    Signs wanted;
    bool is_inequality;
  };
  class Pass;

  [[nodiscard]] std::vector<Test> tests_of(const std::vector<Comparison>& comparisons) const;

  Tape tape_;
  std::vector<Balls> registers_;
  std::vector<Test> assumptions_;
  std::vector<std::vector<Test>> links_;
  std::vector<PointJudge> judges_;
};

}  // namespace proviso::pointwise
