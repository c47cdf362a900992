#pragma once

#include <optional>
#include <string>
#include <vector>

#include "numeric/contractor.hpp"

namespace proviso::optimize {

/// A name whose best value is sought.
struct Unknown {
  std::string name;
  bool integer = false;
  /// Its value in the file.
  std::optional<Rational> usual{};
};

/// A range for each unknown.
using Sides = std::vector<Interval>;

/// A value for each unknown, with no promise that it meets anything.
using Guess = std::vector<Rational>;

Sides box_at(const Guess& guess, Precision bits);

using numeric::downwards_of;
using numeric::integers_in;
using numeric::upwards_of;

/// Rough sizes, which steer the search and decide nothing. Each may be infinite.
double width_of(const Interval& a);
double magnitude_of(const Interval& a);
double middle_of(const Interval& a);

/// An end of `a`, moved outward if it has so many digits that arithmetic on it would be slow.
std::optional<Rational> handy_lower(const Interval& a);
std::optional<Rational> handy_upper(const Interval& a);

/// The midpoint; the finite end of a half-line; 0 for the whole line.
Rational centre_of(const Interval& a);

/// Where to cut `a` in two: by orders of magnitude if it spans many. Nothing if it is too narrow
/// for its precision, or too far out.
std::optional<Rational> cutting_point(const Interval& a);

}  // namespace proviso::optimize
