#include "number/interval.hpp"

#include <algorithm>
#include <ostream>
#include <stdexcept>

#include "number/decimal.hpp"
#include "number/native.hpp"

namespace proviso {
namespace {

// Ends of this many limbs keep their digits inside the interval, and allocate nothing.
constexpr std::size_t limbs_in_place = 3;
// NOLINTNEXTLINE(misc-redundant-expression): the sides are equal on this platform only.
static_assert(sizeof(mpfi_t) + 2 * limbs_in_place * sizeof(mp_limb_t) <= sizeof(Interval) &&
              alignof(mpfi_t) <= alignof(Interval));

constexpr std::int64_t max_exact_exponent = 1 << 20;

// MPFR keeps pi and other constants for each thread, and leaks them unless the thread frees them.
struct ThreadCaches {
  ~ThreadCaches() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
};

// A moved-from interval owns no digits. It may be assigned to or destroyed.
bool is_hollow(const Interval& a) { return left(a)->_mpfr_d == nullptr; }

bool is_in_place(Precision bits) { return bits <= Precision{limbs_in_place * GMP_NUMB_BITS}; }

mp_limb_t* own_limbs(Interval& a) { return reinterpret_cast<mp_limb_t*>(native(a) + 1); }

void point_at_own_limbs(Interval& a) {
  mpfr_custom_move(left(a), own_limbs(a));
  mpfr_custom_move(right(a), own_limbs(a) + limbs_in_place);
}

// `outward` is -1 for a lower end and 1 for an upper one.
std::optional<Rational> rational_end(mpfr_srcptr end, int outward) {
  if (mpfr_inf_p(end) != 0) {
    return std::nullopt;
  }
  if (mpfr_zero_p(end) == 0) {
    const int sign = mpfr_sgn(end);
    if (mpfr_get_exp(end) > max_exact_exponent) {
      return sign == outward ? std::nullopt
                             : std::optional(sign * pow(Rational(2), max_exact_exponent));
    }
    if (mpfr_get_exp(end) < -max_exact_exponent) {
      return sign == outward ? sign * pow(Rational(2), -max_exact_exponent) : Rational(0);
    }
  }
  Rational result;
  mpfr_get_q(native(result), end);
  return result;
}

// As mpfr_set_q, which allocates twice.
void set_end(mpfr_ptr end, const Rational& x, mpfr_rnd_t rounding) {
  const mpz_srcptr above = mpq_numref(native(x));
  const mpz_srcptr below = mpq_denref(native(x));
  if (x.is_integer()) {
    mpfr_set_z(end, above, rounding);
  } else if (mpz_size(above) == 1 && mpz_fits_ulong_p(below) != 0) {
    MPFR_DECL_INIT(exact, GMP_NUMB_BITS);
    mpfr_set_z(exact, above, rounding);
    mpfr_div_ui(end, exact, mpz_get_ui(below), rounding);
  } else {
    mpfr_set_q(end, native(x), rounding);
  }
}

using EndOperation = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

Interval by_ends(EndOperation on_left, EndOperation on_right, const Interval& a,
                 const Interval& b) {
  Interval result(std::max(a.precision(), b.precision()));
  on_left(left(result), left(a), left(b), MPFR_RNDD);
  on_right(right(result), right(a), right(b), MPFR_RNDU);
  return sealed(std::move(result));
}

// An infinite end stands for large numbers, so 0 times it is 0.
void multiply_ends(mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t rounding) {
  if (mpfr_zero_p(a) || mpfr_zero_p(b)) {
    mpfr_set_zero(result, 1);
  } else {
    mpfr_mul(result, a, b, rounding);
  }
}

// The signs between a lower end of sign `low` and an upper end of sign `high`.
Signs signs_between(int low, int high) {
  return (low < 0 ? Signs::negative : Signs::none) | (high > 0 ? Signs::positive : Signs::none) |
         (low <= 0 && high >= 0 ? Signs::zero : Signs::none);
}

}  // namespace

Interval sealed(Interval&& a) {
  if (mpfr_nan_p(left(a)) || mpfr_nan_p(right(a))) {
    return Interval::whole(a.precision());
  }
  if (mpfr_zero_p(left(a))) {
    mpfr_set_zero(left(a), 1);
  }
  if (mpfr_zero_p(right(a))) {
    mpfr_set_zero(right(a), -1);
  }
  return std::move(a);
}

Interval::Interval(Precision bits) {
  static thread_local const ThreadCaches caches;
  if (is_in_place(bits)) {
    mpfr_custom_init_set(left(*this), MPFR_ZERO_KIND, 0, bits, own_limbs(*this));
    mpfr_custom_init_set(right(*this), MPFR_ZERO_KIND, 0, bits, own_limbs(*this) + limbs_in_place);
  } else {
    mpfi_init2(native(*this), bits);
  }
  mpfr_set_zero(left(*this), 1);
  mpfr_set_zero(right(*this), -1);
}

Interval::Interval(const Rational& point, Precision bits) : Interval(bits) {
  if (!point.is_zero()) {
    set_end(left(*this), point, MPFR_RNDD);
    set_end(right(*this), point, MPFR_RNDU);
  }
}

Interval::Interval(const std::optional<Rational>& lower, const std::optional<Rational>& upper,
                   Precision bits)
    : Interval(bits) {
  if (lower && upper && *lower > *upper) {
    throw std::invalid_argument("an interval's ends are reversed");
  }
  if (!lower) {
    mpfr_set_inf(left(*this), -1);
  } else if (!lower->is_zero()) {
    set_end(left(*this), *lower, MPFR_RNDD);
  }
  if (!upper) {
    mpfr_set_inf(right(*this), 1);
  } else if (!upper->is_zero()) {
    set_end(right(*this), *upper, MPFR_RNDU);
  }
}

Interval Interval::whole(Precision bits) { return {std::nullopt, std::nullopt, bits}; }

Interval Interval::pi(Precision bits) {
  Interval result(bits);
  mpfr_const_pi(left(result), MPFR_RNDD);
  mpfr_const_pi(right(result), MPFR_RNDU);
  return result;
}

Interval::Interval(const Interval& other) : Interval(other.precision()) { *this = other; }

Interval::Interval(Interval&& other) noexcept : storage_(other.storage_) {
  if (is_in_place(precision())) {
    point_at_own_limbs(*this);
  } else {
    left(other)->_mpfr_d = nullptr;
  }
}

Interval& Interval::operator=(const Interval& other) {
  if (is_hollow(*this) || precision() != other.precision()) {
    *this = Interval(other.precision());
  }
  mpfr_set(left(*this), left(other), MPFR_RNDD);
  mpfr_set(right(*this), right(other), MPFR_RNDU);
  return *this;
}

Interval& Interval::operator=(Interval&& other) noexcept {
  std::swap(storage_, other.storage_);
  for (Interval* each : {this, &other}) {
    if (is_in_place(each->precision())) {
      point_at_own_limbs(*each);
    }
  }
  return *this;
}

Interval::~Interval() {
  if (!is_in_place(precision()) && !is_hollow(*this)) {
    mpfi_clear(native(*this));
  }
}

Precision Interval::precision() const { return static_cast<Precision>(mpfr_get_prec(left(*this))); }

Signs Interval::signs() const {
  return signs_between(mpfr_sgn(left(*this)), mpfr_sgn(right(*this)));
}

bool Interval::is_point() const { return mpfr_equal_p(left(*this), right(*this)) != 0; }

bool Interval::is_bounded() const { return !mpfr_inf_p(left(*this)) && !mpfr_inf_p(right(*this)); }

bool Interval::contains(const Rational& x) const {
  return mpfr_cmp_q(left(*this), native(x)) <= 0 && mpfr_cmp_q(right(*this), native(x)) >= 0;
}

bool Interval::contains(const Interval& other) const {
  return mpfr_cmp(left(*this), left(other)) <= 0 && mpfr_cmp(right(*this), right(other)) >= 0;
}

bool Interval::is_accurate_to(int bits) const {
  if (is_point()) {
    return true;
  }
  if (!is_bounded() || overlap(signs(), Signs::zero)) {
    return false;
  }
  MPFR_DECL_INIT(width, 64);
  mpfr_sub(width, right(*this), left(*this), MPFR_RNDU);
  mpfr_mul_2si(width, width, bits, MPFR_RNDU);
  return mpfr_cmpabs(width, left(*this)) <= 0 && mpfr_cmpabs(width, right(*this)) <= 0;
}

std::optional<Rational> Interval::lower() const { return rational_end(left(*this), -1); }
std::optional<Rational> Interval::upper() const { return rational_end(right(*this), 1); }
double Interval::lower_double() const { return mpfr_get_d(left(*this), MPFR_RNDD); }
double Interval::upper_double() const { return mpfr_get_d(right(*this), MPFR_RNDU); }

Interval operator+(const Interval& a, const Interval& b) {
  return by_ends(mpfr_add, mpfr_add, a, b);
}

Interval operator-(const Interval& a, const Interval& b) {
  Interval result(std::max(a.precision(), b.precision()));
  mpfr_sub(left(result), left(a), right(b), MPFR_RNDD);
  mpfr_sub(right(result), right(a), left(b), MPFR_RNDU);
  return sealed(std::move(result));
}

Interval operator*(const Interval& a, const Interval& b) {
  if (mpfr_sgn(left(b)) < 0) {
    if (mpfr_sgn(right(b)) <= 0) {
      return -(a * -b);
    }
    const Interval zero(b.precision());
    return a.signs() != Signs::any ? b * a : hull(a * min(b, zero), a * max(b, zero));
  }
  Interval result(std::max(a.precision(), b.precision()));
  multiply_ends(left(result), left(a), mpfr_sgn(left(a)) < 0 ? right(b) : left(b), MPFR_RNDD);
  multiply_ends(right(result), right(a), mpfr_sgn(right(a)) < 0 ? left(b) : right(b), MPFR_RNDU);
  return sealed(std::move(result));
}

Interval operator/(const Interval& a, const Interval& b) {
  if (mpfr_sgn(left(b)) < 0 && mpfr_sgn(right(b)) <= 0) {
    return (-a) / (-b);
  }
  const Precision bits = std::max(a.precision(), b.precision());
  Interval result(bits);
  if (a.signs() == Signs::zero) {
    return result;
  }
  if (mpfr_sgn(left(b)) < 0 || mpfr_zero_p(right(b))) {
    return Interval::whole(bits);
  }
  // A left end of 0 is +0, and stands for small positive numbers.
  mpfr_div(left(result), left(a), mpfr_sgn(left(a)) < 0 ? left(b) : right(b), MPFR_RNDD);
  mpfr_div(right(result), right(a), mpfr_sgn(right(a)) > 0 ? left(b) : right(b), MPFR_RNDU);
  return sealed(std::move(result));
}

Interval operator-(const Interval& a) {
  Interval result(a.precision());
  mpfr_neg(left(result), right(a), MPFR_RNDD);
  mpfr_neg(right(result), left(a), MPFR_RNDU);
  return sealed(std::move(result));
}

std::ostream& operator<<(std::ostream& out, const Interval& a) {
  return out << '[' << lower_decimal(a, 20) << ", " << upper_decimal(a, 20) << ']';
}

Interval hull(const Interval& a, const Interval& b) { return by_ends(mpfr_min, mpfr_max, a, b); }
Interval min(const Interval& a, const Interval& b) { return by_ends(mpfr_min, mpfr_min, a, b); }
Interval max(const Interval& a, const Interval& b) { return by_ends(mpfr_max, mpfr_max, a, b); }

std::optional<Interval> intersect(const Interval& a, const Interval& b) {
  if (!overlap(compare(a, b), Signs::zero)) {
    return std::nullopt;
  }
  return by_ends(mpfr_max, mpfr_min, a, b);
}

Signs compare(const Interval& a, const Interval& b) {
  return signs_between(mpfr_cmp(left(a), right(b)), mpfr_cmp(right(a), left(b)));
}

}  // namespace proviso
