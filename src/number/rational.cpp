#include "number/rational.hpp"

#include <algorithm>
#include <boost/multiprecision/gmp.hpp>
#include <new>
#include <ostream>
#include <stdexcept>
#include <vector>

#include "number/native.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

using Fraction = boost::multiprecision::mpq_rational;
// NOLINTNEXTLINE(misc-redundant-expression): the sides are equal on this platform only.
static_assert(sizeof(Fraction) <= sizeof(Rational) && alignof(Fraction) <= alignof(Rational));
static_assert(sizeof(long) == sizeof(std::int64_t), "GMP takes machine integers as long");

Fraction& fraction(Rational& a) {
  return *std::launder(static_cast<Fraction*>(RationalAccess::storage(a)));
}
const Fraction& fraction(const Rational& a) {
  return *std::launder(static_cast<const Fraction*>(RationalAccess::storage(a)));
}

mpz_ptr top(Rational& a) { return mpq_numref(native(a)); }
mpz_ptr bottom(Rational& a) { return mpq_denref(native(a)); }
mpz_srcptr top(const Rational& a) { return mpq_numref(native(a)); }
mpz_srcptr bottom(const Rational& a) { return mpq_denref(native(a)); }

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
mpq_srcptr native(const Rational& a) { return fraction(a).backend().data(); }

Rational::Rational() { new (storage_.data()) Fraction(); }

Rational::Rational(std::int64_t numerator, std::int64_t denominator) : Rational() {
  require_divisor(denominator != 0);
  // Boost's own two-argument constructor takes the denominator as unsigned.
  mpz_set_si(top(*this), numerator);
  if (denominator != 1) {
    mpz_set_si(bottom(*this), denominator);
    mpq_canonicalize(native(*this));
  }
}

Rational Rational::from_unsigned(std::uint64_t value) {
  Rational result;
  mpz_set_ui(top(result), value);
  return result;
}

Rational::Rational(const Rational& other) { new (storage_.data()) Fraction(fraction(other)); }

// A swap leaves `other` a usable 0, which Boost's move does not.
Rational::Rational(Rational&& other) noexcept : Rational() { *this = std::move(other); }

Rational& Rational::operator=(const Rational& other) {
  if (this != &other) {
    fraction(*this) = fraction(other);
  }
  return *this;
}

Rational& Rational::operator=(Rational&& other) noexcept {
  fraction(*this).swap(fraction(other));
  return *this;
}

Rational::~Rational() { fraction(*this).~Fraction(); }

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
  // Through MPFR, since mpq_get_d truncates and may trap on overflow.
  MPFR_DECL_INIT(nearest, 53);
  mpfr_set_q(nearest, native(*this), MPFR_RNDN);
  return mpfr_get_d(nearest, MPFR_RNDN);
}

int Rational::sign() const { return fraction(*this).sign(); }

bool Rational::is_integer() const { return mpz_cmp_ui(bottom(*this), 1) == 0; }

Rational Rational::numerator() const {
  Rational result;
  mpz_set(top(result), top(*this));
  return result;
}

Rational Rational::denominator() const {
  Rational result;
  mpz_set(top(result), bottom(*this));
  return result;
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

std::string Rational::to_string() const { return fraction(*this).str(); }

Rational& Rational::operator+=(const Rational& other) {
  fraction(*this) += fraction(other);
  return *this;
}

Rational& Rational::operator-=(const Rational& other) {
  fraction(*this) -= fraction(other);
  return *this;
}

Rational& Rational::operator*=(const Rational& other) {
  fraction(*this) *= fraction(other);
  return *this;
}

Rational& Rational::operator/=(const Rational& other) {
  require_divisor(!other.is_zero());
  fraction(*this) /= fraction(other);
  return *this;
}

Rational operator+(const Rational& a, const Rational& b) {
  Rational result;
  add(fraction(result), fraction(a), fraction(b));
  return result;
}

Rational operator-(const Rational& a, const Rational& b) {
  Rational result;
  subtract(fraction(result), fraction(a), fraction(b));
  return result;
}

Rational operator*(const Rational& a, const Rational& b) {
  Rational result;
  multiply(fraction(result), fraction(a), fraction(b));
  return result;
}

Rational operator/(const Rational& a, const Rational& b) {
  Rational result = a;
  result /= b;
  return result;
}

Rational operator-(const Rational& a) {
  Rational result = a;
  fraction(result).backend().negate();
  return result;
}

bool operator==(const Rational& a, const Rational& b) {
  return mpq_equal(native(a), native(b)) != 0;
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  return fraction(a).compare(fraction(b)) <=> 0;
}

std::ostream& operator<<(std::ostream& out, const Rational& a) { return out << a.to_string(); }

Rational abs(const Rational& a) { return a.sign() < 0 ? -a : a; }

Rational floor(const Rational& a) {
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
