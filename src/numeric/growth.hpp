#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "numeric/contractor.hpp"

namespace proviso::numeric {

/// A value as factor * |x_0|^powers[0] * |x_1|^powers[1] ... A power is negative only if its
/// variable is not 0.
struct Growth {
  Interval factor;
  std::vector<Rational> powers;
};

/// Arithmetic on orders of growth, for boxes that reach towards 0 or infinity. There plain
/// intervals meet 0 * inf and inf - inf, however far out the box is cut. Each result holds at the
/// points of the box at which the operands hold and the operation has a value.
class GrowthArithmetic {
 public:
  GrowthArithmetic(std::span<const Interval> box, Precision bits);

  /// Whether some side has one sign and spans orders of magnitude. If not, it has nothing to add.
  [[nodiscard]] bool is_needed() const;

  [[nodiscard]] Growth of_variable(std::size_t index) const;
  [[nodiscard]] Growth of_range(const Interval& range) const;
  /// `range` encloses the result and `first` the first operand. With `compares` set, a logarithm
  /// counts as slower than a root and an exponential as faster than a power; without it they count
  /// as their ranges. Neither is always the sharper.
  [[nodiscard]] Growth of_operation(const Expr& node, const Growth& a, const Growth& b,
                                    const Enclosure& first, const Interval& range,
                                    bool compares) const;

  /// Notes that `value` lies in `range`, which ties the variables in its powers together.
  void learn(const Growth& value, const Interval& range);
  [[nodiscard]] Interval enclose(const Growth& value) const;

  /// The powers that it has enclosed, which are most of its work.
  [[nodiscard]] std::int64_t powers_taken() const { return powers_taken_; }

 private:
  [[nodiscard]] Interval product_of(const std::vector<Rational>& powers) const;
  template <typename Combine>
  Growth aligned(const Growth& a, const Growth& b, Combine combine) const;
  [[nodiscard]] Growth of_call(const Expr& node, const Growth& a, const Growth& b,
                               const Interval& range, bool compares) const;
  [[nodiscard]] Growth logarithm(const Growth& a, const Interval& range) const;
  [[nodiscard]] Growth exponential(const Growth& a, const Interval& range) const;

  std::span<const Interval> box_;
  Precision bits_;
  /// The magnitudes of the sides, and whether each is wide.
  std::vector<Interval> sizes_;
  std::vector<bool> wide_;
  /// Products of powers, each with its range as the factor.
  std::vector<Growth> known_;
  mutable std::int64_t powers_taken_ = 0;
};

/// Narrows the contractor's last enclosures by their orders of growth in the first `variables`
/// sides of `box`, and then propagates them. Adds its own part to `work`. False if no point is
/// left.
bool narrow_by_growth(Contractor<Interval>& ranges, const Tape::Plan& plan,
                      std::vector<Interval>& box, std::size_t variables, std::int64_t& work);

}  // namespace proviso::numeric
