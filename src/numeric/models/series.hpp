#pragma once

// Taylor arithmetic in one variable, on intervals (Moore, 1966).

#include <array>
#include <cstddef>
#include <optional>

#include "expr/expr.hpp"
#include "number/fast_interval.hpp"

namespace proviso::numeric {

inline constexpr std::size_t max_series_order = 7;

/// Entry k holds f^(k)(x)/k! for each x of some interval. Those past the order asked for are unset.
using Series = std::array<FastInterval, max_series_order + 1>;

/// Whether `node` is a function of its first operand alone: a call with one operand, or a power
/// whose exponent is a number.
bool is_unary_function(const Expr& node);

/// The series of that function; nothing unless it evidently has that many derivatives on all of
/// `x`. Requires is_unary_function(node).
std::optional<Series> series_of(const Expr& node, FastInterval x, std::size_t order);

}  // namespace proviso::numeric
