#include "optimize/tape.hpp"

#include <algorithm>
#include <stdexcept>

#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"

namespace proviso::optimize {
namespace {

std::int64_t cost_of(const Expr& node) {
  switch (node.op()) {
    case Op::call: return 2 * node.function().cost;
    case Op::pow:
      return !node.operand(1).is_number() ? 200 : node.operand(1).number().is_integer() ? 6 : 50;
    default: return 2;
  }
}

}  // namespace

Tape::Tape(std::span<const Expr> roots, const std::vector<Unknown>& unknowns, Precision bits)
    : unknowns_(unknowns), bits_(bits), work_scale_(1 + bits / 400) {
  if (unknowns.size() > max_unknowns) {
    throw std::length_error("more unknowns than a tape has room for");
  }
  for (const Unknown& unknown : unknowns) {
    const std::size_t place = steps_.size();
    steps_.push_back({Expr::variable(unknown.name), place, place, Mask{1} << place});
    places_.emplace(steps_.back().node, place);
  }
  std::vector<Expr> constants;
  for (const Expr& node : subexpressions(roots)) {
    if (node.op() == Op::variable) {
      continue;
    }
    Step step{node};
    if (node.is_constant()) {
      constants.push_back(node);
    } else {
      step.first = places_.at(node.operands().front());
      step.last = places_.at(node.operands().back());
      step.unknowns = steps_[step.first].unknowns | steps_[step.last].unknowns;
      step.cost = cost_of(node);
    }
    places_.emplace(node, steps_.size());
    steps_.push_back(std::move(step));
  }

  ranges_.resize(steps_.size());
  std::vector<Enclosure> values = Evaluator(constants, {})(std::span<const Enclosure>(), bits);
  for (std::size_t i = 0; i < constants.size(); ++i) {
    ranges_[places_.at(constants[i])] = std::move(values[i]);
  }
  centres_ = ranges_;
  narrowed_.resize(steps_.size());
  slopes_.resize(steps_.size());
  for (std::size_t place = 0; place < unknowns.size(); ++place) {
    slopes_[place].resize(unknowns.size(), Interval(bits));
    slopes_[place][place] = Interval(1, bits);
  }
  add_work(10 * std::ssize(steps_));
}

Tape::Plan Tape::plan(std::span<const std::size_t> places) const {
  std::vector<bool> needed(steps_.size());
  for (const std::size_t place : places) {
    needed[place] = true;
  }
  Plan plan;
  for (std::size_t place = steps_.size(); place-- > unknowns_.size();) {
    if (const Step& step = steps_[place]; needed[place] && step.unknowns != 0) {
      needed[step.first] = needed[step.last] = true;
      plan.push_back(place);
    }
  }
  std::reverse(plan.begin(), plan.end());
  return plan;
}

void Tape::enclose(const Box& box, const Plan& plan) {
  for (std::size_t place = 0; place < unknowns_.size(); ++place) {
    const Interval& side = box[place];
    const bool integer = unknowns_[place].integer || (side.is_point() && integers_in(side));
    ranges_[place] = {side, side.signs(), Defined::everywhere, integer};
  }
  add_work(4 * std::ssize(unknowns_));
  for (const std::size_t place : plan) {
    const Step& step = steps_[place];
    ranges_[place] = enclose_step(step.node, ranges_[step.first], ranges_[step.last]);
    add_work(step.cost);
  }
  std::fill(narrowed_.begin(), narrowed_.end(), false);
}

}  // namespace proviso::optimize
