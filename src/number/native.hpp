#pragma once

// The libraries' own views of our numbers, for number/ and the records of functions only.

#include <gmp.h>
#include <mpfi.h>
#include <mpfr.h>

#include "number/interval.hpp"
#include "number/rational.hpp"

namespace proviso {

struct RationalAccess {
  static void* storage(Rational& a) { return a.storage_.data(); }
  static const void* storage(const Rational& a) { return a.storage_.data(); }
};

struct IntervalAccess {
  static void* storage(Interval& a) { return a.storage_.data(); }
  static const void* storage(const Interval& a) { return a.storage_.data(); }
};

/// A writer must leave the fraction in lowest terms.
mpq_ptr native(Rational& a);
mpq_srcptr native(const Rational& a);

/// A writer must finish with `sealed`, and may not swap or resize an end, as MPFI's functions may.
inline mpfi_ptr native(Interval& a) { return static_cast<mpfi_ptr>(IntervalAccess::storage(a)); }
inline mpfi_srcptr native(const Interval& a) {
  return static_cast<mpfi_srcptr>(IntervalAccess::storage(a));
}

inline mpfr_ptr left(Interval& a) { return &native(a)->left; }
inline mpfr_ptr right(Interval& a) { return &native(a)->right; }
inline mpfr_srcptr left(const Interval& a) { return &native(a)->left; }
inline mpfr_srcptr right(const Interval& a) { return &native(a)->right; }

/// Restores what MPFI and we rely on: no NaN end, and zeros signed as +0 left and -0 right.
Interval sealed(Interval&& a);

/// The range of a nondecreasing function. `on_end(result, end, rounding)` must round as asked.
template <typename OnEnd>
Interval increasing(const Interval& a, OnEnd on_end) {
  Interval result(a.precision());
  on_end(left(result), left(a), MPFR_RNDD);
  on_end(right(result), right(a), MPFR_RNDU);
  return sealed(std::move(result));
}

}  // namespace proviso
