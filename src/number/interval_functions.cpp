#include <algorithm>

#include "number/interval.hpp"
#include "number/native.hpp"

namespace proviso {
namespace {

Interval nonnegative_part(const Interval& a) { return max(a, Interval(a.precision())); }

Interval wave(int (*function)(mpfi_ptr, mpfi_srcptr), const Interval& a) {
  // Reducing an argument takes as many bits of pi as it has before the point.
  const auto is_huge = [&](mpfr_srcptr end) {
    return mpfr_regular_p(end) && mpfr_get_exp(end) > a.precision() + 1024;
  };
  if (!a.is_bounded() || is_huge(left(a)) || is_huge(right(a))) {
    return {Rational(-1), Rational(1), a.precision()};
  }
  // MPFI never finds the quadrant of a negative end whose product with 2/pi underflows.
  const mpfr_exp_t safe_exponent = mpfr_get_emin() + 4;
  Interval angle = a;
  for (const auto& [end, outward] : {std::pair(left(angle), -1), std::pair(right(angle), 1)}) {
    if (mpfr_regular_p(end) && mpfr_get_exp(end) < safe_exponent) {
      mpfr_set_si_2exp(end, mpfr_sgn(end) == outward ? outward : 0, safe_exponent, MPFR_RNDN);
    }
  }
  // MPFI may swap or resize the ends of its result, so that has digits of its own.
  mpfi_t value;
  mpfi_init2(value, a.precision());
  function(value, native(sealed(std::move(angle))));
  Interval result(a.precision());
  mpfr_set(left(result), &value->left, MPFR_RNDD);
  mpfr_set(right(result), &value->right, MPFR_RNDU);
  mpfi_clear(value);
  return sealed(std::move(result));
}

Interval integer_power(const Interval& base, const Rational& exponent) {
  if (exponent.is_zero()) {
    return {1, base.precision()};
  }
  const mpz_srcptr n = mpq_numref(native(exponent));
  const auto power = [&](mpfr_ptr result, mpfr_srcptr end, mpfr_rnd_t rounding) {
    if (exponent.bits() <= 256) {
      mpfr_pow_z(result, end, n, rounding);
    } else {
      // mpfr_pow_z squares once for each bit of the exponent; this goes through a logarithm.
      const Interval exact(exponent, static_cast<Precision>(exponent.bits()));
      mpfr_pow(result, end, left(exact), rounding);
    }
  };
  if (exponent.sign() < 0) {
    return Interval(1, base.precision()) / integer_power(base, -exponent);
  }
  return mpz_even_p(n) ? increasing(abs(base), power) : increasing(base, power);
}

// x^y is monotone in each argument on x >= 0, so its extremes are at corners. MPFR gives the
// limits at 0 and infinity, and 0^0 = 1.
Interval power_of_nonnegative(const Interval& base, const Interval& exponent) {
  const Interval magnitude = abs(base);
  const Precision bits = std::max(base.precision(), exponent.precision());
  std::optional<Interval> result;
  Interval corner(bits);
  Interval x(bits);
  for (const mpfr_srcptr end : {left(magnitude), right(magnitude)}) {
    mpfr_abs(left(x), end, MPFR_RNDN);  // Exact; it only clears the sign of -0.
    for (const mpfr_srcptr y : {left(exponent), right(exponent)}) {
      const int inexact = mpfr_pow(left(corner), left(x), y, MPFR_RNDD);
      mpfr_set(right(corner), left(corner), MPFR_RNDU);
      if (inexact != 0) {
        mpfr_nextabove(right(corner));
      }
      result = result ? hull(*result, corner) : corner;
    }
  }
  return mpfr_inf_p(left(*result)) ? Interval::whole(bits) : *result;
}

}  // namespace

Interval abs(const Interval& a) { return nonnegative_part(max(a, -a)); }
Interval floor(const Interval& a) { return increasing(a, mpfr_rint_floor); }
Interval ceil(const Interval& a) { return increasing(a, mpfr_rint_ceil); }
Interval cbrt(const Interval& a) { return increasing(a, mpfr_cbrt); }
Interval exp(const Interval& a) { return increasing(a, mpfr_exp); }
Interval atan(const Interval& a) { return increasing(a, mpfr_atan); }
Interval sin(const Interval& a) { return wave(mpfi_sin, a); }
Interval cos(const Interval& a) { return wave(mpfi_cos, a); }

Interval log(const Interval& a) {
  if (!overlap(a.signs(), Signs::positive)) {
    return Interval::whole(a.precision());
  }
  return increasing(nonnegative_part(a), mpfr_log);
}

Interval pow(const Interval& base, const Rational& exponent) {
  if (exponent.is_integer()) {
    return integer_power(base, exponent);
  }
  const Interval usable = nonnegative_part(base);
  const auto degree = exponent.denominator().to_int64();
  if (!degree || *degree > 64 || exponent.bits() > 16) {
    return power_of_nonnegative(usable, Interval(exponent, base.precision()));
  }
  const auto root = [&](mpfr_ptr result, mpfr_srcptr end, mpfr_rnd_t rounding) {
    mpfr_rootn_ui(result, end, static_cast<unsigned long>(*degree), rounding);
  };
  return integer_power(increasing(usable, root), exponent.numerator());
}

Interval pow(const Interval& base, const Interval& exponent) {
  if (exponent.is_point() && mpfr_integer_p(left(exponent)) != 0 &&
      mpfr_fits_slong_p(left(exponent), MPFR_RNDN) != 0) {
    const Interval zero(exponent.precision());  // Adding it raises the precision.
    return integer_power(base + zero, mpfr_get_si(left(exponent), MPFR_RNDN));
  }
  const bool has_integer = mpfr_cmp(left(ceil(exponent)), right(exponent)) <= 0;
  if (overlap(base.signs(), Signs::negative) && has_integer) {
    const Interval size = power_of_nonnegative(base, exponent);
    return hull(size, -size);
  }
  return power_of_nonnegative(nonnegative_part(base), exponent);
}

}  // namespace proviso
