#pragma once

#include "language/syntax.hpp"

/// Where a range is expected, 1-10 is far more likely to mean 1..10 than the one value -9.
namespace proviso::syntax {

/// Throws InputError if `item`, a value of a list, is two fractions joined by a dash, or is like
/// 0-pi. Only a difference that nobody takes for a range passes: one that goes down, and is not of
/// plain integers, as in 2^10-1 and 1/2-1e-9.
void refuse_dash_range(const Node& item);

/// Throws InputError if a value of `range`, which is of integers, is like 1-n.
void refuse_dash_before_name(const Range& range);

}  // namespace proviso::syntax
