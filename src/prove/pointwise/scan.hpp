#pragma once

#include <span>
#include <vector>

#include "prove/pointwise/tally.hpp"
#include "prove/pointwise/tape.hpp"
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

  [[nodiscard]] const PointJudge& judge(std::size_t claim) const { return judges_[claim]; }

 private:
  /// A comparison on the tape.
  struct Test {
    std::size_t place;
    Signs wanted;
    bool is_inequality;
  };
  class Pass;

  std::vector<Test> add_tests(const std::vector<Comparison>& comparisons);

  BallTape tape_;
  std::vector<Test> assumptions_;
  std::vector<std::vector<Test>> links_;
  std::vector<PointJudge> judges_;
};

}  // namespace proviso::pointwise
