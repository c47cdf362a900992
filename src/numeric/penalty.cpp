#include "numeric/penalty.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "expr/binder_enclosure.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::numeric {
namespace {

using Vector = std::vector<double>;

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t operations_per_work = 40;
// The method needs a few steps for each variable to learn the curvature.
constexpr std::size_t least_steps = 60;
constexpr std::size_t steps_per_variable = 12;
constexpr int max_step_halvings = 50;
// A step must gain this part of what the slope promises (Armijo's rule).
constexpr double least_gain = 1e-4;
// A step that gains a smaller part of the value has stalled.
constexpr double stalled_gain = 1e-9;
// For the slopes of calls, by central differences.
constexpr double difference_step = 1e-7;
// A binder is good to fewer digits, and takes so long that a search stops after this much work.
constexpr double binder_difference_step = 1e-3;
constexpr std::int64_t max_work_with_binders = 1'000'000;

double approximated(const Expr& node, double a, double b) {
  switch (node.op()) {
    case Op::neg: return -a;
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::div: return a / b;
    case Op::pow: return b == 2 ? a * a : std::pow(a, b);
    default:
      return node.op() == Op::call && node.function().approximate != nullptr
                 ? node.function().approximate(a, b)
                 : no_value;
  }
}

double approximated_binder(const Tape::Step& step, const Vector& values) {
  std::vector<Enclosure> variables;
  for (const std::size_t input : step.inputs) {
    if (!std::isfinite(values[input])) {
      return no_value;
    }
    const Interval point = FastInterval::at(values[input]).interval();
    variables.push_back({point, point.signs(), Defined::everywhere, floor(point).contains(point)});
  }
  const MostAccuracy haste(rough_accuracy);
  const Enclosure found = enclose_binder(step.node, variables, default_precision);
  return found.defined == Defined::everywhere
             ? (found.value.lower_double() + found.value.upper_double()) / 2
             : no_value;
}

double slope_of_binder(const Tape::Step& step, Vector values, std::size_t input) {
  const double change = binder_difference_step * std::max(std::abs(values[input]), 1.0);
  values[input] += change;
  const double above = approximated_binder(step, values);
  values[input] -= 2 * change;
  return (above - approximated_binder(step, values)) / (2 * change);
}

// The slopes of an operation in its first and its last operand.
std::pair<double, double> partial_slopes(const Expr& node, double a, double b, double value) {
  switch (node.op()) {
    case Op::neg: return {-1, 0};
    case Op::add: return {1, 1};
    case Op::sub: return {1, -1};
    case Op::mul: return {b, a};
    case Op::div: return {1 / b, -value / b};
    case Op::pow:
      return {b == 2 ? 2 * a : b * std::pow(a, b - 1),
              node.operand(1).is_constant() ? 0 : value * std::log(a)};
    default: break;
  }
  const double da = difference_step * std::max(std::abs(a), difference_step);
  const double db = difference_step * std::max(std::abs(b), difference_step);
  return {(approximated(node, a + da, b) - approximated(node, a - da, b)) / (2 * da),
          (approximated(node, a, b + db) - approximated(node, a, b - db)) / (2 * db)};
}

double inner_product(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// An estimate of the inverse of the matrix of second derivatives.
struct InverseHessian {
  std::vector<Vector> rows;

  InverseHessian(std::size_t size, double scale) : rows(size, Vector(size)) {
    for (std::size_t i = 0; i < size; ++i) {
      rows[i][i] = scale;
    }
  }

  [[nodiscard]] Vector times(const Vector& vector) const {
    Vector product;
    product.reserve(rows.size());
    for (const Vector& row : rows) {
      product.push_back(inner_product(row, vector));
    }
    return product;
  }

  void learn(const Vector& step, const Vector& change) {
    const double bend = inner_product(step, change);
    const Vector image = times(change);
    const double weight = 1 + inner_product(change, image) / bend;
    for (std::size_t i = 0; i < rows.size() && bend > 0; ++i) {
      for (std::size_t j = 0; j < rows.size(); ++j) {
        rows[i][j] += (weight * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / bend;
      }
    }
  }
};

}  // namespace

Penalty::Penalty(const Expr& penalty, const std::vector<std::string>& variables, std::size_t free)
    : tape_({&penalty, 1}, variables),
      root_(tape_.place_of(penalty)),
      free_(free),
      values_(tape_.registers(no_value, [](const Expr& constant) {
        return enclose(constant, default_precision).value.upper_double();
      })) {}

double Penalty::at(const Vector& point) {
  std::copy(point.begin(), point.end(), values_.begin());
  const std::int64_t before = binder_work_done();
  for (std::size_t place = tape_.first_operation(); place < tape_.size(); ++place) {
    const Tape::Step& step = tape_[place];
    values_[place] = step.node.op() != Op::binder
                         ? approximated(step.node, values_[step.first], values_[step.last])
                     : work() < max_work_with_binders ? approximated_binder(step, values_)
                                                      : no_value;
  }
  operations_ +=
      tape_.size() + operations_per_work * static_cast<std::size_t>(binder_work_done() - before);
  return std::isnan(values_[root_]) ? std::numeric_limits<double>::infinity() : values_[root_];
}

Vector Penalty::gradient() {
  Vector slopes(tape_.size());
  slopes[root_] = 1;
  const std::int64_t before = binder_work_done();
  for (std::size_t place = tape_.size(); place-- > tape_.first_operation();) {
    if (const Tape::Step& step = tape_[place]; slopes[place] != 0 && step.node.op() == Op::binder) {
      for (const std::size_t input : step.inputs) {
        const double slope = input < free_ && work() < max_work_with_binders
                                 ? slope_of_binder(step, values_, input)
                                 : 0;
        slopes[input] += std::isfinite(slope) ? slopes[place] * slope : 0;
      }
    } else if (slopes[place] != 0) {
      const auto [first, last] =
          partial_slopes(step.node, values_[step.first], values_[step.last], values_[place]);
      slopes[step.first] += std::isfinite(first) ? slopes[place] * first : 0;
      slopes[step.last] += std::isfinite(last) ? slopes[place] * last : 0;
    }
  }
  operations_ += 2 * tape_.size() + free_ * free_ +
                 operations_per_work * static_cast<std::size_t>(binder_work_done() - before);
  slopes.resize(free_);
  return slopes;
}

double Penalty::minimise(Vector& point, double enough) {
  double value = at(point);
  Vector slopes = gradient();
  // The first step would reach 0 if the penalty were the square of a linear function.
  InverseHessian inverse(free_, std::min(1.0, 2 * value / inner_product(slopes, slopes)));
  for (std::size_t turn = 0; turn < least_steps + steps_per_variable * free_ && value > enough;
       ++turn) {
    Vector step = inverse.times(slopes);
    const double promised = inner_product(step, slopes);
    Vector next = point;
    double length = 2;
    double reached = value;
    for (int halving = 0; halving < max_step_halvings && promised > 0 &&
                          !(reached < value - least_gain * length * promised);
         ++halving) {
      length /= 2;
      for (std::size_t i = 0; i < free_; ++i) {
        next[i] = point[i] - length * step[i];
      }
      reached = at(next);
    }
    if (!(reached < value * (1 - stalled_gain))) {
      break;
    }
    Vector change = std::exchange(slopes, gradient());
    for (std::size_t i = 0; i < free_; ++i) {
      step[i] = next[i] - point[i];
      change[i] = slopes[i] - change[i];
    }
    inverse.learn(step, change);
    point = std::move(next);
    value = reached;
  }
  return value;
}

std::int64_t Penalty::work() const {
  return static_cast<std::int64_t>(operations_ / operations_per_work);
}

}  // namespace proviso::numeric
