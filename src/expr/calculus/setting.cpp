#include "expr/calculus/setting.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "expr/binder_enclosure.hpp"
#include "expr/evaluate.hpp"

namespace proviso::calculus {

Enclosure Setting::enclose(const Expr& expr) const {
  if (expr.is_number()) {
    return proviso::enclose(expr, bits);
  }
  const Evaluator evaluate({&expr, 1}, names);
  spend_on_binder(8 * static_cast<std::int64_t>(evaluate.size()));
  return evaluate(values, bits).front();
}

Setting Setting::with(const std::string& name, const Enclosure& value) const {
  Setting larger = *this;
  larger.names.push_back(name);
  larger.values.push_back(value);
  return larger;
}

Enclosure Setting::unknown() const { return {Interval::whole(bits), Signs::any, Defined::perhaps}; }

Enclosure Setting::undefined() const {
  return {Interval::whole(bits), Signs::any, Defined::nowhere};
}

Enclosure in_setting(const Expr& node, std::span<const Enclosure> variables, Precision bits,
                     Enclosure (*enclose)(const Expr& node, const Setting& setting)) {
  const auto is_wide = [](const Enclosure& side) {
    return log_size(spread_of(side.value)) >
           std::max(log_size(side.value), 0.0) - rough_accuracy / 2.0;
  };
  const int accuracy =
      std::ranges::any_of(variables, is_wide) ? rough_accuracy : binder_accuracy(bits);
  if (const Precision enough = precision_for_accuracy(accuracy); enough < bits) {
    return enclose_binder(node, variables, enough);
  }
  const Setting setting{node.variables(), {variables.begin(), variables.end()}, bits};
  const Defined ends = setting.enclose(node.parts()[1] - node.parts()[0]).defined;
  return ends == Defined::everywhere ? enclose(node, setting)
                                     : Enclosure{Interval::whole(bits), Signs::any, ends};
}

Enclosure enclosure_of(const Interval& values) { return {values, values.signs()}; }

Interval spread_of(const Interval& values) { return values + -values; }

double log_size(const Interval& values) {
  constexpr double far = 0x1p900;
  const Interval size = abs(values);
  const double largest = size.upper_double();
  if (largest == 0 || !size.is_bounded() || (1 / far < largest && largest < far)) {
    return std::log2(largest);
  }
  return log(size).upper_double() / std::numbers::ln2;
}

Interval padded(const Interval& values, double log_slack) {
  constexpr double farthest = 1e15;
  const Precision bits = values.precision();
  Interval wider = values + spread_of(values) / Interval(8, bits);
  if (log_slack < -farthest) {
    return wider;
  }
  const Rational doublings = Rational::from_double(std::ceil(std::min(log_slack, farthest)));
  return wider + Interval(-1, 1, bits) * pow(Interval(2, bits), doublings);
}

}  // namespace proviso::calculus
