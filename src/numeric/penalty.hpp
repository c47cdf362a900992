#pragma once

// Local minimisation on doubles. What it finds is a proposal.

#include <cstdint>
#include <string>
#include <vector>

#include "expr/tape.hpp"

namespace proviso::numeric {

/// A function that is 0 at the points that are wanted, and positive elsewhere.
class Penalty {
 public:
  /// A point has a coordinate for each of `variables`. Only the first `free` of them are moved.
  Penalty(const Expr& penalty, const std::vector<std::string>& variables, std::size_t free);

  /// Infinite where it has no value.
  double at(const std::vector<double>& point);
  /// The value of one of its subexpressions at the last point.
  [[nodiscard]] double value_of(const Expr& part) const { return values_[tape_.place_of(part)]; }

  /// Moves `point` downhill by the method of Broyden, Fletcher, Goldfarb and Shanno, until the
  /// value is below `enough` or stops falling. Returns the value.
  double minimise(std::vector<double>& point, double enough);

  /// In the units of Polynomial::work_done.
  [[nodiscard]] std::int64_t work() const;

 private:
  /// At the last point, by one pass back over the tape.
  std::vector<double> gradient();

  Tape tape_;
  std::size_t root_;
  std::size_t free_;
  std::vector<double> values_;
  std::size_t operations_ = 0;
};

}  // namespace proviso::numeric
