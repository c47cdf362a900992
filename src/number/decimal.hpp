#pragma once

#include <optional>
#include <string>

#include "number/interval.hpp"
#include "number/rational.hpp"

namespace proviso {

/// Towards minus infinity, towards plus infinity, or to the nearest (never for a bound).
enum class Rounding { down, up, nearest };

/// `value` to `digits` significant digits without trailing zeros: "0.4817", "4.709063e-14".
std::string to_decimal(const Rational& value, int digits, Rounding rounding);

/// The k with 10^k <= |value| < 10^(k+1). Requires a value other than 0.
std::int64_t decade_of(const Rational& value);

/// The number that to_decimal prints.
Rational round_to_digits(const Rational& value, int digits, Rounding rounding);

/// Exact text: a decimal if it ends within 20 places, else a fraction. "0.07066", "1/3", "12".
std::string to_exact_text(const Rational& value);

/// An end of `interval` in the form of to_decimal, rounded outward; "-inf" or "inf" if infinite.
std::string lower_decimal(const Interval& interval, int digits);
std::string upper_decimal(const Interval& interval, int digits);

}  // namespace proviso
