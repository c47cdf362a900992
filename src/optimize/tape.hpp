#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "expr/evaluate.hpp"
#include "optimize/box.hpp"

namespace proviso::optimize {

/// A function's value at each point x that counts lies in constant + slopes . (x - centre).
struct LinearForm {
  Interval constant;
  std::vector<Interval> slopes;
};

/// Expressions laid out for work on many boxes: forwards, backwards, and as linear forms. It keeps
/// the enclosure of every subexpression from one call to the next, so one thread may use it.
class Tape {
 public:
  /// The places of some operations, each after its operands.
  using Plan = std::vector<std::size_t>;
  /// Bit j stands for unknown j.
  using Mask = std::uint64_t;
  static constexpr std::size_t max_unknowns = 64;

  Tape(std::span<const Expr> roots, const std::vector<Unknown>& unknowns, Precision bits);

  [[nodiscard]] std::size_t place_of(const Expr& root) const { return places_.at(root); }
  [[nodiscard]] Mask unknowns_at(std::size_t place) const { return steps_[place].unknowns; }
  /// What it takes to evaluate `places`.
  [[nodiscard]] Plan plan(std::span<const std::size_t> places) const;

  /// Encloses each operation of `plan`. All points of `box` count.
  void enclose(const Box& box, const Plan& plan);
  [[nodiscard]] const Enclosure& range(std::size_t place) const { return ranges_[place]; }

  /// From now on only the points count at which `place` has one of `signs`. False if there is none.
  bool require(std::size_t place, Signs signs);
  /// Carries the requirements, and that each operation has a value, back to the unknowns, and
  /// narrows `box` (HC4: Benhamou, Goualard, Granvilliers and Puget). False if no point is left.
  bool propagate(const Plan& plan, Box& box);

  /// Narrows the enclosures by their orders of growth, where `box` reaches towards 0 or infinity,
  /// and then propagates. False if no point is left.
  bool compare_growth(const Plan& plan, Box& box);

  /// Makes a linear form of each operation about the point `centre`, from the last enclosures.
  /// Tells whether each is continuous on the box, if it has a value throughout.
  bool linearise(const Box& centre, const Plan& plan);
  /// The same after enclosing a single point, so that the slopes are derivatives.
  void differentiate(const Plan& plan);
  [[nodiscard]] LinearForm form(std::size_t place) const;

  /// The work done so far, in units of about one interval addition.
  [[nodiscard]] std::int64_t work() const { return work_; }
  void add_work(std::int64_t operations) { work_ += operations * work_scale_; }

 private:
  struct Step {
    Expr node;
    std::size_t first = 0;
    std::size_t last = 0;
    Mask unknowns = 0;
    std::int64_t cost = 1;
  };

  bool meet(std::size_t place, const Interval& bound);
  bool meet_either(std::size_t place, const Interval& one, const Interval& other);
  bool meet_quotient(std::size_t place, const Interval& product, const Interval& factor);
  bool project(const Step& step, const Interval& result);
  bool project_power(const Step& step, const Interval& result);
  bool project_extreme(const Step& step, const Interval& result);

  bool make_form(std::size_t place);
  bool make_power_form(std::size_t place, const Interval& span);
  void make_extreme_form(std::size_t place);
  /// The slopes of `place` become of_first * those of its first operand + of_last * its last's.
  void chain(std::size_t place, const Interval& of_first, const Interval* of_last = nullptr);

  std::vector<Unknown> unknowns_;
  Precision bits_;
  /// The unknowns come first.
  std::vector<Step> steps_;
  std::unordered_map<Expr, std::size_t> places_;
  std::vector<Enclosure> ranges_;
  std::vector<bool> narrowed_;
  std::vector<Enclosure> centres_;
  std::vector<std::vector<Interval>> slopes_;
  std::int64_t work_ = 0;
  std::int64_t work_scale_;
};

}  // namespace proviso::optimize
