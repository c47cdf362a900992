#pragma once

// For source files whose error bounds need each operation on doubles rounded as it is written.
// The build puts its own flags after the user's; this refuses what those could not undo.

#include <cfloat>
#include <limits>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    __FINITE_MATH_ONLY__ || FLT_EVAL_METHOD != 0
#error "Proviso needs every operation rounded to an IEEE double, as written"
#endif

// Clang has no macro for -funsafe-math-optimizations and its parts, but can switch them off.
#ifdef __clang__
#pragma float_control(precise, on)
#pragma clang fp contract(off)
#endif

static_assert(std::numeric_limits<double>::is_iec559);
static_assert(sizeof(0.1) == sizeof(double), "-fsingle-precision-constant changes the constants");
