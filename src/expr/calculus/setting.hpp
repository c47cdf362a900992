#pragma once

#include <span>
#include <string>
#include <vector>

#include "expr/enclosure.hpp"
#include "expr/expr.hpp"

namespace proviso::calculus {

/// The box of outer variables on which a binder is enclosed.
struct Setting {
  std::vector<std::string> names;
  std::vector<Enclosure> values;
  Precision bits = default_precision;

  [[nodiscard]] Enclosure enclose(const Expr& expr) const;
  [[nodiscard]] Setting with(const std::string& name, const Enclosure& value) const;
  [[nodiscard]] Interval number(const Rational& value) const { return {value, bits}; }
  /// For what may have any value or none, and for what has none.
  [[nodiscard]] Enclosure unknown() const;
  [[nodiscard]] Enclosure undefined() const;
};

/// Runs `enclose` on a binder whose ends have values, at no more precision than is of use.
Enclosure in_setting(const Expr& node, std::span<const Enclosure> variables, Precision bits,
                     Enclosure (*enclose)(const Expr& node, const Setting& setting));

Enclosure enclosure_of(const Interval& values);
/// From -w to w, for the width w of `values`.
Interval spread_of(const Interval& values);
/// The binary logarithm of the largest size in `values`, roughly. It only steers.
double log_size(const Interval& values);
/// Wider by an eighth on each side, and by about 2^log_slack. The checker's enclosure, which is
/// rounded otherwise, then lies inside.
Interval padded(const Interval& values, double log_slack);

}  // namespace proviso::calculus
