#include <algorithm>

#include "number/decimal.hpp"
#include "report/plots/layout.hpp"

namespace proviso::report {
namespace {

Rational ten_to(std::int64_t exponent) { return pow(Rational(10), exponent); }

/// Exactly `decimals` places, so that the labels of an axis line up.
std::string fixed_point(const Rational& value, std::int64_t decimals) {
  std::string digits = abs(value * ten_to(decimals)).to_string();
  const auto places = static_cast<std::size_t>(decimals);
  if (places > 0 && !value.is_zero()) {
    digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
    digits.insert(digits.size() - places, ".");
  }
  return (value.sign() < 0 ? "-" : "") + digits;
}

std::vector<Rational> multiples_in(const survey::Extent& extent, const Rational& step) {
  std::vector<Rational> values;
  for (Rational value = ceil(extent.lower / step) * step; value <= extent.upper; value += step) {
    values.push_back(value);
  }
  return values;
}

/// The number with the fewest digits that is in or near the extent.
Rational roundest_near(const survey::Extent& extent) {
  const Rational reach = 4 * (extent.upper - extent.lower);
  const Rational middle = (extent.lower + extent.upper) / 2;
  for (int digits = 1;; ++digits) {
    if (Rational near = round_to_digits(middle, digits, Rounding::nearest);
        abs(near - middle) <= reach) {
      return near;
    }
  }
}

void add_even_ticks(Figure::Axis& axis, const survey::Extent& extent, Direction direction) {
  constexpr std::int64_t longest_label = 7;
  const Rational span = extent.upper - extent.lower;
  Rational step = survey::round_step(span / 8);
  const Rational size = std::max(abs(extent.lower), abs(extent.upper));
  const std::int64_t digits = decade_of(size) - decade_of(step) + 1;
  const Rational base = digits >= longest_label ? roundest_near(extent) : 0;
  const std::int64_t decade =
      decade_of(std::max(abs(extent.lower - base), abs(extent.upper - base)));
  const std::int64_t scale = decade < -3 || decade > 5 ? decade : 0;
  const auto decimals = [&] { return std::max<std::int64_t>(scale - decade_of(step), 0); };
  const std::int64_t length = std::max<std::int64_t>(decade - scale, 0) + 2 + decimals();
  if (direction == Direction::across && length >= 6) {
    step = survey::round_step(span / (length >= 8 ? 4 : 6));
  }
  step = extent.integer ? std::max<Rational>(step, 1) : step;
  const survey::Extent shifted{extent.lower - base, extent.upper - base};
  for (const Rational& value : multiples_in(shifted, step)) {
    axis.ticks.push_back({extent.place(value + base),
                          Phrase::number(fixed_point(value / ten_to(scale), decimals()))});
  }
  if (!base.is_zero()) {
    const auto base_digits = static_cast<int>(digits) + 2;
    axis.label += Phrase::infix(base.sign() > 0 ? "−" : "+") +
                  Phrase::number(to_decimal(abs(base), base_digits, Rounding::nearest));
  }
  if (scale != 0) {
    axis.label += ", in units of " + Phrase::number("1e" + std::to_string(scale));
  }
}

void add_decade_ticks(Figure::Axis& axis, const survey::Extent& extent) {
  const std::int64_t first = decade_of(extent.lower);
  const std::int64_t last = decade_of(extent.upper);
  const std::int64_t stride =
      survey::round_step(std::max<Rational>(Rational(last - first, 8), 1)).to_int64().value_or(1);
  const bool is_short = extent.upper <= 100 * extent.lower;
  const bool is_plain = first >= -3 && last <= 3;
  for (std::int64_t decade = first; decade <= last; ++decade) {
    if (stride > 10 && decade % stride != 0) {
      continue;
    }
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const Rational value = digit * ten_to(decade);
      if (value < extent.lower || value > extent.upper) {
        continue;
      }
      // The start of a range of integers is worth a label, if there is room for one.
      const bool is_start = extent.integer && value == extent.lower && digit <= 5;
      const bool is_major =
          digit == 1 ? decade % stride == 0 : is_start || (is_short && (digit == 2 || digit == 5));
      if (is_major) {
        axis.ticks.push_back(
            {extent.place(value),
             Phrase::number(is_plain || decade == 0 || (decade == 1 && extent.integer)
                                ? to_exact_text(value)
                                : std::to_string(digit) + "e" + std::to_string(decade))});
      } else {
        axis.minor_ticks.push_back(extent.place(value));
      }
    }
  }
}

}  // namespace

Figure::Axis axis_for(const survey::Extent& extent, const Phrase& label, Direction direction) {
  Figure::Axis axis{.label = label, .logarithmic = extent.logarithmic};
  const bool spans_decades = extent.logarithmic && extent.upper >= 8 * extent.lower;
  if (spans_decades) {
    add_decade_ticks(axis, extent);
  } else {
    add_even_ticks(axis, extent, direction);
  }
  // TeX computes with about five digits.
  const Rational span = extent.upper - extent.lower;
  const bool suits_tex =
      extent.logarithmic
          ? spans_decades && extent.lower > ten_to(-100) && extent.upper < ten_to(100)
          : 20 * span > std::max(abs(extent.lower), abs(extent.upper)) && span > ten_to(-3) &&
                span < ten_to(4);
  if (suits_tex) {
    axis.ends = {extent.lower.approximate(), extent.upper.approximate()};
  }
  return axis;
}

}  // namespace proviso::report
