// IEEE arithmetic gives one of the two doubles next to the exact result, in every rounding mode,
// and nothing more is assumed. Each end is a multiple of 2^-952, as `tiny` is 2^-900, so no sum is
// subnormal and it does not matter whether the processor flushes those to 0.

#include "number/fast_interval.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <ostream>
#include <stdexcept>

#include "number/native.hpp"
#include "number/strict_doubles.hpp"

namespace proviso {

struct FastIntervalAccess {
  static FastInterval make(double lower, double upper) {
    FastInterval result;
    result.lower_ = lower;
    result.upper_ = upper;
    return result;
  }
};

namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

FastInterval from_ends(double lower, double upper) {
  return FastIntervalAccess::make(lower, upper);
}

// The next double below x if `wanted`. Requires then that x is neither 0 nor -infinity.
double step_down(double x, bool wanted) {
  const auto pattern = std::bit_cast<std::int64_t>(x);
  const std::int64_t step = pattern < 0 ? 1 : -1;
  return std::bit_cast<double>(pattern + (wanted ? step : 0));
}

// Of the two differences, the one with the larger term is exact; rounding cannot turn the other.
double sum_down(double a, double b) {
  const double sum = a + b;
  return step_down(sum, static_cast<int>(sum - a > b) + static_cast<int>(sum - b > a) != 0);
}

// Whether the two have at most 53 significant bits between them, or one is a power of two.
bool multiply_exactly(double a, double b) {
  const auto spare_bits = [](double x) {
    return std::countr_zero(std::bit_cast<std::uint64_t>(x) | std::uint64_t{1} << 52U);
  };
  const int of_a = spare_bits(a);
  const int of_b = spare_bits(b);
  return of_a + of_b > 52 || std::max(of_a, of_b) == 52;
}

// A lower bound on the product or quotient of a and b, which are not 0, from its rounded value.
double nonzero_down(double rounded, bool exact, double a, double b) {
  if (std::abs(rounded) <= FastInterval::tiny) {
    return (a < 0) == (b < 0) ? 0 : -2 * FastInterval::tiny;
  }
  const bool overflows = std::abs(rounded) >= std::numeric_limits<double>::max();
  return step_down(rounded, (!exact || overflows) && rounded != -endless);
}

// An infinite end stands for large numbers, so 0 times it is 0.
double product_down(double a, double b) {
  return a == 0 || b == 0 ? 0 : nonzero_down(a * b, multiply_exactly(a, b), a, b);
}
double product_up(double a, double b) { return -product_down(-a, b); }

// For b >= 0, where 0 stands for small positive numbers.
double quotient_down(double a, double b) {
  if (a == 0 || b == endless) {
    return 0;
  }
  const double quotient = a / std::abs(b);
  return nonzero_down(quotient, multiply_exactly(quotient, b) && quotient * b == a, a, 1);
}

// For x >= 0; `direction` is -1 for a lower bound and 1 for an upper one.
double root_bound(double x, double direction) {
  const double root = std::sqrt(x);
  const bool exact = x == 0 || (multiply_exactly(root, root) && root * root == x);
  return -direction * step_down(-direction * root, !exact);
}

// For a >= 0.
FastInterval power_by_squaring(FastInterval a, std::uint64_t exponent) {
  if (exponent == 1) {
    return a;
  }
  const FastInterval half = power_by_squaring(a, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * a;
}

double lower_end_from(double x) {
  if (!(x < endless)) {
    return -endless;
  }
  // By its bits, as a processor may take a subnormal number for 0.
  const bool negative = std::bit_cast<std::uint64_t>(x) > std::uint64_t{1} << 63U;
  return std::abs(x) >= FastInterval::tiny ? x : negative ? -FastInterval::tiny : 0;
}

// MPFR builds a subnormal result by arithmetic, which may be flushed to 0.
double double_bound(mpfr_srcptr x, mpfr_rnd_t rounding) {
  if (mpfr_regular_p(x) && mpfr_get_exp(x) < std::ilogb(FastInterval::tiny)) {
    return mpfr_sgn(x) * FastInterval::tiny / 2;
  }
  return mpfr_get_d(x, rounding);
}

FastInterval around_fraction(const Rational& x) {
  const mpz_srcptr above = mpq_numref(native(x));
  const mpz_srcptr below = mpq_denref(native(x));
  if (x.bits() > FastInterval::bits) {
    return FastInterval(Interval(x, FastInterval::bits));
  }
  const auto whole = [](mpz_srcptr n) {
    return FastInterval::at(static_cast<double>(mpz_get_si(n)));
  };
  return x.is_integer() ? whole(above) : whole(above) / whole(below);
}

}  // namespace

FastInterval::FastInterval(const Rational& point, Precision /*ignored*/)
    : FastInterval(around_fraction(point)) {}

FastInterval::FastInterval(const std::optional<Rational>& lower,
                           const std::optional<Rational>& upper, Precision /*ignored*/)
    : lower_(lower ? around_fraction(*lower).lower_ : -endless),
      upper_(upper ? around_fraction(*upper).upper_ : endless) {
  if (lower && upper && *lower > *upper) {
    throw std::invalid_argument("an interval's ends are reversed");
  }
}

FastInterval::FastInterval(const Interval& interval)
    : FastInterval(between(double_bound(left(interval), MPFR_RNDD),
                           double_bound(right(interval), MPFR_RNDU))) {}

FastInterval FastInterval::between(double lower, double upper) {
  return from_ends(lower_end_from(lower), -lower_end_from(-upper));
}

FastInterval FastInterval::whole(Precision /*ignored*/) { return from_ends(-endless, endless); }

FastInterval FastInterval::pi(Precision /*ignored*/) {
  return from_ends(0x1.921fb54442d18p1, 0x1.921fb54442d19p1);
}

Interval FastInterval::interval(Precision precision) const {
  Interval result(precision);
  mpfr_set_d(left(result), lower_, MPFR_RNDD);
  mpfr_set_d(right(result), upper_, MPFR_RNDU);
  return sealed(std::move(result));
}

bool FastInterval::is_bounded() const { return -endless < lower_ && upper_ < endless; }

bool FastInterval::contains(const Rational& x) const { return interval().contains(x); }

bool FastInterval::is_accurate_to(int wanted) const {
  const double width = -sum_down(lower_, -upper_);
  return is_point() || std::ldexp(width, wanted) <= abs(*this).lower_;
}

std::optional<Rational> FastInterval::lower() const {
  return lower_ == -endless ? std::nullopt : std::optional(Rational::from_double(lower_));
}

std::optional<Rational> FastInterval::upper() const {
  return upper_ == endless ? std::nullopt : std::optional(Rational::from_double(upper_));
}

FastInterval operator+(FastInterval a, FastInterval b) {
  return from_ends(sum_down(a.lower_double(), b.lower_double()),
                   -sum_down(-a.upper_double(), -b.upper_double()));
}

FastInterval operator-(FastInterval a) { return from_ends(-a.upper_double(), -a.lower_double()); }
FastInterval operator-(FastInterval a, FastInterval b) { return a + -b; }

FastInterval operator*(FastInterval a, FastInterval b) {
  if (!(b.lower_double() >= 0)) {
    if (b.upper_double() <= 0) {
      return -(a * -b);
    }
    if (a.signs() != Signs::any) {
      return b * a;
    }
    return hull(a * from_ends(0, b.upper_double()), -(a * from_ends(0, -b.lower_double())));
  }
  const double low = a.lower_double();
  const double high = a.upper_double();
  return from_ends(product_down(low, low < 0 ? b.upper_double() : b.lower_double()),
                   product_up(high, high < 0 ? b.lower_double() : b.upper_double()));
}

FastInterval operator/(FastInterval a, FastInterval b) {
  if (b.lower_double() < 0 && b.upper_double() <= 0) {
    return -a / -b;
  }
  if (b.lower_double() < 0 || b.upper_double() == 0) {
    return a.signs() == Signs::zero ? a : FastInterval::whole();
  }
  const double low = a.lower_double();
  const double high = a.upper_double();
  return from_ends(quotient_down(low, low < 0 ? b.lower_double() : b.upper_double()),
                   -quotient_down(-high, high < 0 ? b.upper_double() : b.lower_double()));
}

std::ostream& operator<<(std::ostream& out, FastInterval a) { return out << a.interval(); }

FastInterval hull(FastInterval a, FastInterval b) {
  return from_ends(std::min(a.lower_double(), b.lower_double()),
                   std::max(a.upper_double(), b.upper_double()));
}

std::optional<FastInterval> intersect(FastInterval a, FastInterval b) {
  const double lower = std::max(a.lower_double(), b.lower_double());
  const double upper = std::min(a.upper_double(), b.upper_double());
  return lower <= upper ? std::optional(from_ends(lower, upper)) : std::nullopt;
}

Signs compare(FastInterval a, FastInterval b) { return (a - b).signs(); }

FastInterval abs(FastInterval a) { return max(max(a, -a), FastInterval()); }
FastInterval min(FastInterval a, FastInterval b) { return -max(-a, -b); }

FastInterval max(FastInterval a, FastInterval b) {
  return from_ends(std::max(a.lower_double(), b.lower_double()),
                   std::max(a.upper_double(), b.upper_double()));
}

FastInterval floor(FastInterval a) {
  return from_ends(std::floor(a.lower_double()), std::floor(a.upper_double()));
}

FastInterval ceil(FastInterval a) { return -floor(-a); }

FastInterval sqrt(FastInterval a) {
  return from_ends(root_bound(std::max(a.lower_double(), 0.0), -1),
                   root_bound(std::max(a.upper_double(), 0.0), 1));
}

FastInterval integer_power(FastInterval base, std::int64_t exponent) {
  if (exponent == 0) {
    return from_ends(1, 1);
  }
  const auto size = exponent < 0 ? 0 - static_cast<std::uint64_t>(exponent)
                                 : static_cast<std::uint64_t>(exponent);
  FastInterval power = power_by_squaring(abs(base), size);
  if (size % 2 == 1 && base.lower_double() < 0) {
    const FastInterval zero;
    power = base.upper_double() <= 0 ? -power
                                     : hull(power_by_squaring(max(base, zero), size),
                                            -power_by_squaring(max(-base, zero), size));
  }
  return exponent < 0 ? from_ends(1, 1) / power : power;
}

}  // namespace proviso
