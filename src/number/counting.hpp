#pragma once

// Factorials and binomial coefficients.

#include <optional>

#include "number/interval.hpp"

namespace proviso {

/// n!, for an integer n from 0 to 10000; otherwise nothing.
std::optional<Rational> exact_factorial(const Rational& n);
/// The binomial coefficient, for integers n >= 0 and k. Nothing if the lesser of k and n - k, times
/// the number of binary digits of n, is above 2^17.
std::optional<Rational> exact_binomial(const Rational& n, const Rational& k);

/// These hold the values at the integers of their operands, with n >= 0.
Interval factorials(const Interval& n);
Interval binomials(const Interval& n, const Interval& k);

}  // namespace proviso
