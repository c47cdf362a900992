#pragma once

#include <optional>
#include <string>
#include <vector>

#include "language/bind.hpp"
#include "number/interval.hpp"

namespace proviso::survey {

/// The values that an axis covers: lower < upper, both positive if it is logarithmic.
struct Extent {
  Rational lower;
  Rational upper;
  bool logarithmic = false;
  bool integer = false;

  /// The value `step` of `steps` along. It grows with `step`, and is exact at both ends.
  [[nodiscard]] Rational at(std::int64_t step, std::int64_t steps) const;
  /// Where a value is drawn: 0 at the lower end, 1 at the upper.
  [[nodiscard]] double place(const Rational& value) const;
  /// Widened to round numbers.
  [[nodiscard]] Extent rounded() const;
  /// Enough bits to tell nearby points of it apart.
  [[nodiscard]] Precision precision() const;
};

/// The least of 1, 2, 5, 10, 20 and so on, also downwards, that is at least `size` > 0.
Rational round_step(const Rational& size);
/// A number within 30 digits of an expression; nothing if that has variables, has no value, or is
/// too large to draw.
std::optional<Rational> drawn_value(const Expr& constant);

/// An axis as the user gives it: "alpha", "alpha=[0,0.1]", "m=4..1000" or a range alone.
struct AxisRequest {
  /// The flag, for messages.
  std::string flag{};
  std::string name{};
  std::string range{};
  /// Chosen by the kind of plot if not set.
  std::optional<bool> logarithmic{};

  static AxisRequest read(const std::string& flag, const std::string& text);
};

/// A system bound twice: with the axes free, and with the values and ranges that they have.
class AxisNames {
 public:
  AxisNames(const BoundSystem& bound, const std::vector<std::string>& axes);

  /// The value that the system gives a parameter, if it is a constant.
  [[nodiscard]] std::optional<Rational> value(const std::string& name) const;
  /// Every variable of that name, in any section.
  [[nodiscard]] std::vector<Variable> variables(const std::string& name) const;
  /// The range asked for; else the variable's range, cut if it is endless; else some way to either
  /// side of the parameter's value. Throws InputError if there is none of these.
  [[nodiscard]] Extent extent(const AxisRequest& request) const;
  /// A formula without variables, such as an end of a range. Throws InputError.
  [[nodiscard]] Rational number(const syntax::Node& formula) const;

  BoundSystem free;
  BoundSystem fixed;
};

}  // namespace proviso::survey
