#pragma once

// A function's `cost` is its work on usual operands. On some others it takes a hundred times as
// long, and its `enclose` then counts the rest here, so that budgets see it.

#include <cstdint>

#include "number/interval.hpp"

namespace proviso {

/// Counts work, in the units of Polynomial::work_done: towards binder_work_done. A constant sum,
/// which may have millions of terms, also ends sooner for it.
void spend_on_call(std::int64_t work);

/// Whether a product of up to that many factors goes through the gamma function, as it does in
/// number/counting.cpp.
bool needs_gamma(const Interval& factors);
/// The work of the gamma function at the finite ends of `n`.
std::int64_t work_of_gamma(const Interval& n);

}  // namespace proviso
