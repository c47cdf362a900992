#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/tape.hpp"
#include "numeric/calls.hpp"

namespace proviso::numeric {

/// Encloses a tape on a box, and narrows the box to the points that meet some requirements.
/// `Number` is Interval or FastInterval. It keeps the enclosure of every place from one call to the
/// next, so only one thread may use it.
template <typename Number>
class Contractor {
 public:
  /// A side for each variable of the tape; any further sides are left alone.
  using Box = std::vector<Number>;

  /// `integers` tells for each variable whether it takes only integers; empty means that none does.
  Contractor(std::shared_ptr<const Tape> tape, std::vector<bool> integers, Precision bits);

  [[nodiscard]] const Tape& tape() const { return *tape_; }
  [[nodiscard]] Precision precision() const { return bits_; }

  /// Encloses each operation of `plan`. All points of `box` count.
  void enclose(const Box& box, const Tape::Plan& plan);
  [[nodiscard]] const BasicEnclosure<Number>& range(std::size_t place) const {
    return ranges_[place];
  }
  [[nodiscard]] const std::vector<BasicEnclosure<Number>>& ranges() const { return ranges_; }

  /// The place of the branch that an `if` takes at all points that count, if there is one.
  [[nodiscard]] std::optional<std::size_t> branch_taken(std::size_t place) const;

  // From now on only the points count at which `place` has a value, and that has one of `signs`, or
  // is in `bound`. These are false if no point is left.
  bool require(std::size_t place, Signs signs);
  bool meet(std::size_t place, const Number& bound);
  /// Encloses `place` again if an operand was narrowed. False if no point is left.
  bool refresh(std::size_t place);
  /// Takes all that was narrowed so far as propagated.
  void forget_narrowing();

  /// Carries the requirements, and that each operation of `plan` has a value, back to the
  /// variables, and narrows `box` (HC4: Benhamou, Goualard, Granvilliers and Puget). What is inside
  /// a formula or an `if` needs no value, and is left alone. False if no point is left.
  bool propagate(const Tape::Plan& plan, Box& box);

  /// The work done so far, in units of about one addition of Numbers.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  bool meet_either(std::size_t place, const Number& one, const Number& other);
  bool meet_quotient(std::size_t place, const Number& product, const Number& factor);
  bool project(const Tape::Step& step, const Number& result);
  bool project_power(const Tape::Step& step, const Number& result);
  bool project_call(const Tape::Step& step, const Number& result);
  bool project_logic(const Tape::Step& step, const Number& result);
  bool project_extreme(const Extreme& extreme, const Number& result);

  std::shared_ptr<const Tape> tape_;
  std::vector<bool> integers_;
  Precision bits_;
  std::vector<BasicEnclosure<Number>> ranges_;
  std::vector<bool> narrowed_;
  /// The parts of formulas and `if`, and their parts.
  std::vector<bool> optional_;
  CallRules<Number> calls_;
  std::int64_t work_ = 0;
};

/// Everything from the lower end of `a` up, or from its upper end down.
template <typename Number>
Number upwards_of(const Number& a) {
  return max(a, Number::whole(a.precision()));
}
template <typename Number>
Number downwards_of(const Number& a) {
  return min(a, Number::whole(a.precision()));
}

/// The least interval with all the integers of `a`; nothing if it has none.
template <typename Number>
std::optional<Number> integers_in(const Number& a) {
  return intersect(upwards_of(ceil(a)), downwards_of(floor(a)));
}

}  // namespace proviso::numeric
