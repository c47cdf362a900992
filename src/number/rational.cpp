#include "number/rational.hpp"

#include <algorithm>
#include <boost/multiprecision/gmp.hpp>
#include <cstdlib>
#include <new>
#include <numeric>
#include <ostream>
#include <stdexcept>
#include <vector>

#include "number/native.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

using Fraction = boost::multiprecision::mpq_rational;
static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes machine integers as long");

/// What a Rational holds. Nearly all fractions are small, and malloc would be most of their cost.
struct Parts {
  /// Boost's number if `below` is 0, and otherwise a read-only view of the two limbs for GMP.
  alignas(Fraction) std::array<std::byte, sizeof(Fraction)> head;
  mp_limb_t above;
  mp_limb_t below;
};
// NOLINTNEXTLINE(misc-redundant-expression): the sides are equal on this platform only.
static_assert(sizeof(Parts) <= sizeof(Rational) && alignof(Parts) <= alignof(Rational));
static_assert(sizeof(Fraction) >= sizeof(mpq_t));

/// A fraction whose parts are both less than 2^63 in size.
struct Small {
  std::int64_t above = 0;
  std::int64_t below = 1;
};

Parts& parts(Rational& a) { return *std::launder(static_cast<Parts*>(RationalAccess::storage(a))); }
const Parts& parts(const Rational& a) {
  return *std::launder(static_cast<const Parts*>(RationalAccess::storage(a)));
}

bool is_small(const Rational& a) { return parts(a).below != 0; }

mpq_srcptr view(const Rational& a) {
  return std::launder(reinterpret_cast<mpq_srcptr>(parts(a).head.data()));
}

const Fraction& large(const Rational& a) {
  return *std::launder(reinterpret_cast<const Fraction*>(parts(a).head.data()));
}

Small small(const Rational& a) {
  return {mpq_sgn(view(a)) * static_cast<std::int64_t>(parts(a).above),
          static_cast<std::int64_t>(parts(a).below)};
}

// Requires that `a` holds no number of Boost's, and that `value` is in lowest terms.
void put_small(Rational& a, Small value) {
  Parts& own = *new (RationalAccess::storage(a)) Parts;
  own.above = static_cast<mp_limb_t>(std::abs(value.above));
  own.below = static_cast<mp_limb_t>(value.below);
  const int sign = static_cast<int>(value.above > 0) - static_cast<int>(value.above < 0);
  new (own.head.data()) __mpq_struct{{0, sign, &own.above}, {0, 1, &own.below}};
}

void release(Rational& a) {
  if (!is_small(a)) {
    large(a).~Fraction();
  }
}

// Boost's number, to write to.
Fraction& fraction(Rational& a) {
  Parts& own = parts(a);
  if (is_small(a)) {
    const Small value = small(a);
    auto* made = new (own.head.data()) Fraction();
    own.below = 0;
    mpq_set_si(made->backend().data(), value.above, static_cast<unsigned long>(value.below));
  }
  return *std::launder(reinterpret_cast<Fraction*>(own.head.data()));
}

std::optional<Small> as_small(const Rational& a) {
  if (is_small(a)) {
    return small(a);
  }
  const auto fits = [](mpz_srcptr n) { return mpz_size(n) <= 1 && mpz_getlimbn(n, 0) >> 63U == 0; };
  const mpz_srcptr above = mpq_numref(native(a));
  const mpz_srcptr below = mpq_denref(native(a));
  return fits(above) && fits(below) ? std::optional(Small{mpz_get_si(above), mpz_get_si(below)})
                                    : std::nullopt;
}

Rational from_small(Small value) {
  Rational result;
  put_small(result, value);
  return result;
}

// These tell whether the result fits. The least machine integer does not, as it has no opposite.
bool multiplied(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return !__builtin_mul_overflow(a, b, &result) && result != INT64_MIN;
}
bool added(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return !__builtin_add_overflow(a, b, &result) && result != INT64_MIN;
}

std::int64_t common_factor(std::int64_t a, std::int64_t b) { return b == 1 ? 1 : std::gcd(a, b); }

// Knuth, The Art of Computer Programming, 4.5.1.
std::optional<Small> small_sum(Small a, Small b) {
  const std::int64_t common = common_factor(a.below, b.below);
  std::int64_t one = 0;
  std::int64_t other = 0;
  Small sum;
  if (!multiplied(a.above, b.below / common, one) ||
      !multiplied(b.above, a.below / common, other) || !added(one, other, sum.above)) {
    return std::nullopt;
  }
  const std::int64_t left_over = common_factor(sum.above, common);
  sum.above /= left_over;
  return multiplied(a.below / common, b.below / left_over, sum.below) ? std::optional(sum)
                                                                      : std::nullopt;
}

std::optional<Small> small_product(Small a, Small b) {
  const std::int64_t one = common_factor(a.above, b.below);
  const std::int64_t other = common_factor(b.above, a.below);
  Small product;
  const bool fits = multiplied(a.above / one, b.above / other, product.above) &&
                    multiplied(a.below / other, b.below / one, product.below);
  return fits ? std::optional(product) : std::nullopt;
}

std::optional<Small> small_difference(Small a, Small b) {
  return small_sum(a, {-b.above, b.below});
}

std::optional<Small> small_quotient(Small a, Small b) {
  return small_product(a, {b.above < 0 ? -b.below : b.below, std::abs(b.above)});
}

Rational operated(std::optional<Small> (*on_small)(Small, Small),
                  void (*on_large)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a,
                  const Rational& b) {
  const std::optional<Small> x = as_small(a);
  const std::optional<Small> y = as_small(b);
  Rational result;
  if (const auto quick = x && y ? on_small(*x, *y) : std::nullopt) {
    put_small(result, *quick);
  } else {
    on_large(native(result), native(a), native(b));
  }
  return result;
}

mpz_ptr top(Rational& a) { return mpq_numref(native(a)); }
mpz_ptr bottom(Rational& a) { return mpq_denref(native(a)); }
mpz_srcptr top(const Rational& a) { return mpq_numref(native(a)); }
mpz_srcptr bottom(const Rational& a) { return mpq_denref(native(a)); }

Rational from_integer(mpz_srcptr n) {
  Rational result;
  mpz_set(top(result), n);
  return result;
}

void require_divisor(bool nonzero) {
  if (!nonzero) {
    throw std::domain_error("division by zero");
  }
}

// Boost would read a leading zero as octal and "" as 0, so digits go to GMP in base ten.
std::optional<Rational> parse_digits(std::string_view digits) {
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string_view::npos) {
    return std::nullopt;
  }
  Rational result;
  mpz_set_str(top(result), std::string(digits).c_str(), 10);
  return result;
}

int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  return negative ? -1 : 1;
}

std::optional<Rational> parse_decimal(std::string_view text) {
  Rational exponent;
  if (const auto mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view tail = text.substr(mark + 1);
    const int sign = take_sign(tail);
    const auto digits = parse_digits(tail);
    if (!digits) {
      return std::nullopt;
    }
    exponent = *digits * sign;
    text = text.substr(0, mark);
  }
  const auto dot = std::min(text.find('.'), text.size());
  const auto places = text.substr(std::min(dot + 1, text.size()));
  const auto digits = parse_digits(std::string(text.substr(0, dot)).append(places));
  if (!digits) {
    return std::nullopt;
  }
  if (abs(exponent) > Rational::max_decimal_exponent) {
    throw TooLarge("a decimal exponent may be at most " +
                   std::to_string(Rational::max_decimal_exponent) + " either way");
  }
  return *digits * pow(Rational(10), *(exponent - places.size()).to_int64());
}

}  // namespace

mpq_ptr native(Rational& a) { return fraction(a).backend().data(); }
mpq_srcptr native(const Rational& a) { return is_small(a) ? view(a) : large(a).backend().data(); }

Rational::Rational() { put_small(*this, {}); }

Rational::Rational(std::int64_t numerator, std::int64_t denominator) : Rational() {
  require_divisor(denominator != 0);
  if (denominator > 0 && numerator != INT64_MIN) {
    const std::int64_t common = common_factor(numerator, denominator);
    put_small(*this, common == 1 ? Small{numerator, denominator}
                                 : Small{numerator / common, denominator / common});
    return;
  }
  // Boost's own two-argument constructor takes the denominator as unsigned.
  mpz_set_si(top(*this), numerator);
  mpz_set_si(bottom(*this), denominator);
  mpq_canonicalize(native(*this));
}

Rational Rational::from_unsigned(std::uint64_t value) {
  if (value <= INT64_MAX) {
    return static_cast<std::int64_t>(value);
  }
  Rational result;
  mpz_set_ui(top(result), value);
  return result;
}

Rational::Rational(const Rational& other) : Rational() { *this = other; }
Rational::Rational(Rational&& other) noexcept : Rational() { *this = std::move(other); }

Rational& Rational::operator=(const Rational& other) {
  if (const auto value = as_small(other)) {
    release(*this);
    put_small(*this, *value);
  } else if (this != &other) {
    fraction(*this) = large(other);
  }
  return *this;
}

// A swap leaves `other` usable, which Boost's move does not.
Rational& Rational::operator=(Rational&& other) noexcept {
  if (const auto value = as_small(other)) {
    release(*this);
    put_small(*this, *value);
  } else {
    fraction(*this).swap(fraction(other));
  }
  return *this;
}

Rational::~Rational() { release(*this); }

std::optional<Rational> Rational::parse(std::string_view text) {
  const int sign = take_sign(text);
  const auto slash = text.find('/');
  if (slash == std::string_view::npos) {
    const auto value = parse_decimal(text);
    return value ? std::optional(*value * sign) : std::nullopt;
  }
  const auto above = parse_digits(text.substr(0, slash));
  const auto below = parse_digits(text.substr(slash + 1));
  if (!above || !below || below->is_zero()) {
    return std::nullopt;
  }
  return *above * sign / *below;
}

Rational Rational::from_double(double value) {
  if (!std::isfinite(value)) {
    throw std::domain_error("not a finite number");
  }
  Rational result;
  mpq_set_d(native(result), value);
  return result;
}

double Rational::approximate() const {
  // A quotient of two exact doubles is rounded to the nearest.
  if (is_small(*this) && (parts(*this).above | parts(*this).below) >> 53U == 0) {
    return static_cast<double>(small(*this).above) / static_cast<double>(small(*this).below);
  }
  // Through MPFR, since mpq_get_d truncates and may trap on overflow.
  MPFR_DECL_INIT(nearest, 53);
  mpfr_set_q(nearest, native(*this), MPFR_RNDN);
  return mpfr_get_d(nearest, MPFR_RNDN);
}

int Rational::sign() const { return mpq_sgn(native(*this)); }

bool Rational::is_integer() const {
  return is_small(*this) ? parts(*this).below == 1 : mpz_cmp_ui(bottom(*this), 1) == 0;
}

Rational Rational::numerator() const {
  return is_small(*this) ? from_small({small(*this).above}) : from_integer(top(*this));
}

Rational Rational::denominator() const {
  return is_small(*this) ? from_small({small(*this).below}) : from_integer(bottom(*this));
}

std::optional<std::int64_t> Rational::to_int64() const {
  if (!is_integer() || mpz_fits_slong_p(top(*this)) == 0) {
    return std::nullopt;
  }
  return mpz_get_si(top(*this));
}

std::int64_t Rational::bits() const {
  return static_cast<std::int64_t>(
      std::max(mpz_sizeinbase(top(*this), 2), mpz_sizeinbase(bottom(*this), 2)));
}

std::size_t Rational::hash() const {
  constexpr unsigned long prime = 18446744073709551557UL;
  return mpz_fdiv_ui(top(*this), prime) * 0x9e3779b97f4a7c15U + mpz_fdiv_ui(bottom(*this), prime);
}

std::string Rational::to_string() const {
  Rational copy = *this;
  return fraction(copy).str();
}

// A long sum is kept in place.
Rational& Rational::operator+=(const Rational& other) {
  if (is_small(*this) || is_small(other)) {
    return *this = *this + other;
  }
  fraction(*this) += large(other);
  return *this;
}

Rational& Rational::operator-=(const Rational& other) { return *this = *this - other; }
Rational& Rational::operator*=(const Rational& other) { return *this = *this * other; }
Rational& Rational::operator/=(const Rational& other) { return *this = *this / other; }

Rational operator+(const Rational& a, const Rational& b) {
  return operated(small_sum, mpq_add, a, b);
}

Rational operator-(const Rational& a, const Rational& b) {
  return operated(small_difference, mpq_sub, a, b);
}

Rational operator*(const Rational& a, const Rational& b) {
  return operated(small_product, mpq_mul, a, b);
}

Rational operator/(const Rational& a, const Rational& b) {
  require_divisor(!b.is_zero());
  return operated(small_quotient, mpq_div, a, b);
}

Rational operator-(const Rational& a) {
  if (is_small(a)) {
    return from_small({-small(a).above, small(a).below});
  }
  Rational result = a;
  fraction(result).backend().negate();
  return result;
}

bool operator==(const Rational& a, const Rational& b) {
  return mpq_equal(native(a), native(b)) != 0;
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  return mpq_cmp(native(a), native(b)) <=> 0;
}

std::ostream& operator<<(std::ostream& out, const Rational& a) { return out << a.to_string(); }

Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }

Rational floor(const Rational& a) {
  if (is_small(a)) {
    const auto [above, below] = small(a);
    return from_small({above / below - (above % below < 0 ? 1 : 0)});
  }
  Rational result;
  mpz_fdiv_q(top(result), top(a), bottom(a));
  return result;
}

Rational ceil(const Rational& a) { return -floor(-a); }

Rational gcd(const Rational& a, const Rational& b) {
  Rational result;
  mpz_gcd(top(result), top(a), top(b));
  mpz_lcm(bottom(result), bottom(a), bottom(b));
  return result;
}

Rational lcm(const Rational& a, const Rational& b) { return abs(a * b) / gcd(a, b); }

Rational pow(const Rational& base, std::int64_t exponent) {
  const auto size = exponent < 0 ? 0 - static_cast<std::uint64_t>(exponent)
                                 : static_cast<std::uint64_t>(exponent);
  if (base.bits() > 1 && size > static_cast<std::uint64_t>(max_rational_bits / base.bits())) {
    throw TooLarge("an exact power may have at most " + std::to_string(max_rational_bits) +
                   " binary digits");
  }
  Rational result;
  mpz_pow_ui(top(result), top(base), size);
  mpz_pow_ui(bottom(result), bottom(base), size);
  return exponent < 0 ? 1 / result : result;
}

Rational factorial(int n) { return n <= 1 ? Rational(1) : n * factorial(n - 1); }

std::optional<Rational> exact_root(const Rational& a, std::int64_t degree) {
  Rational result;
  const auto n = static_cast<unsigned long>(degree);
  if ((a.sign() < 0 && n % 2 == 0) || mpz_root(top(result), top(a), n) == 0 ||
      mpz_root(bottom(result), bottom(a), n) == 0) {
    return std::nullopt;
  }
  return result;
}

Rational simplest_between(const Rational& low, const Rational& high) {
  if (high.sign() < 0) {
    return -simplest_between(-high, -low);
  }
  if (low.sign() <= 0) {
    return 0;
  }
  // The common start of the ends' continued fractions, closed by the least term that fits.
  std::vector<Rational> terms;
  Rational a = low;
  Rational b = high;
  while (ceil(a) > b) {
    const Rational& whole = terms.emplace_back(floor(a));
    Rational next = 1 / (b - whole);
    b = 1 / (a - whole);
    a = std::move(next);
  }
  Rational result = ceil(a);
  for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
    result = *term + 1 / result;
  }
  return result;
}

}  // namespace proviso
