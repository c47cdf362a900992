#include <algorithm>

#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

Range mirrored(const Range& range) {
  const auto minus = [](const std::optional<Rational>& end) {
    return end ? std::optional(-*end) : std::nullopt;
  };
  return {minus(range.upper), minus(range.lower), range.upper_open, range.lower_open,
          range.integer};
}

// Requires a range of numbers that are not negative.
Rational splitting_magnitude(const Range& range) {
  const Rational low = std::max(*range.lower, Rational(1));
  if (!range.upper) {
    return *range.lower < 1 ? Rational(1) : pow(Rational(2), 2 * ceil(low).bits() - 1) + 2;
  }
  if (*range.upper > 256 * low) {
    return pow(Rational(2), (ceil(low).bits() + ceil(*range.upper).bits()) / 2 - 1);
  }
  Rational middle = (*range.lower + *range.upper) / 2;
  if (range.integer) {
    return middle;
  }
  const Rational slack = (*range.upper - *range.lower) / 16;
  if (slack.bits() <= 40) {
    return simplest_between(middle - slack, middle + slack);
  }
  // Continued fractions would cost more than they save here; a short binary fraction will do.
  const Rational unit = pow(Rational(2), slack.numerator().bits() - slack.denominator().bits());
  return floor(middle / unit) * unit;
}

// The member nearest above `value`, if there is one.
std::optional<Rational> member_from(const Range& range, const Rational& value) {
  const auto part = range.cut(Edge::lower, value);
  return part && !part->lower_open ? part->lower : std::nullopt;
}

}  // namespace

Rational splitting_point(const Range& range) {
  Rational at;
  if (range.lower && range.lower->sign() >= 0) {
    at = splitting_magnitude(range);
  } else if (range.upper && range.upper->sign() <= 0) {
    at = -splitting_magnitude(mirrored(range));
  }
  return range.integer ? floor(at) : at;
}

Rational typical_value(const Range& range) {
  if (range.is_point()) {
    return *range.lower;
  }
  return member_from(range, splitting_point(range)).value();
}

std::vector<Rational> telling_values(const Range& range) {
  std::vector<Rational> values;
  const auto offer = [&](const Rational& wish) {
    const auto value = range.integer ? member_from(range, wish) : std::optional(wish);
    if (value && range.contains(*value) &&
        std::find(values.begin(), values.end(), *value) == values.end()) {
      values.push_back(*value);
    }
  };
  for (const auto& end : {range.lower, range.upper}) {
    if (end) {
      offer(*end);
    }
  }
  offer(typical_value(range));
  for (const int plain : {0, 1}) {
    offer(plain);
  }
  const bool wide = !range.is_bounded() || *range.upper - *range.lower > 64;
  if (wide || range.integer) {
    const Rational origin = range.lower ? *range.lower : range.upper.value_or(0);
    for (const Rational& offset :
         {Rational(1), Rational(2), Rational(1, 3), Rational(5), Rational(23), Rational(1, 64),
          Rational(150), Rational(10'000), Rational(1, 1'000'000), Rational(1'000'000'000)}) {
      offer(origin + offset);
      offer(origin - offset);
    }
  }
  if (range.is_bounded()) {
    const Rational width = *range.upper - *range.lower;
    for (const Rational& part : {Rational(3, 8), Rational(1, 5), Rational(1, 16), Rational(1, 200),
                                 Rational(1, 1'000'000)}) {
      offer(*range.lower + part * width);
      offer(*range.upper - part * width);
    }
  }
  return values;
}

std::vector<Rational> cuts_towards(const Range& range, Edge edge) {
  std::vector<Rational> cuts;
  if (!range.end(edge)) {
    const Rational base = ceil(std::max(*range.lower, Rational(1)));
    for (const int doublings : {1, 4, 10, 30, 100}) {
      cuts.push_back(base * pow(Rational(2), doublings));
    }
    return cuts;
  }
  const Rational width = range.is_bounded() ? *range.upper - *range.lower : Rational(2);
  const Rational reach = std::min(width, Rational(2));
  for (const int halvings : {1, 3, 6, 12, 30}) {
    const Rational step = reach * pow(Rational(2), -halvings);
    cuts.push_back(*range.end(edge) + (edge == Edge::lower ? step : -step));
  }
  return cuts;
}

Assignment completed(const Box& box, Assignment point) {
  for (const Side& side : box) {
    if (!point.contains(side.name)) {
      point.emplace(side.name, typical_value(side.range));
    }
  }
  return point;
}

}  // namespace proviso::proof
