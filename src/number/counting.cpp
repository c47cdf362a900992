#include "number/counting.hpp"

#include <algorithm>

#include "number/native.hpp"

namespace proviso {
namespace {

// Certificates depend on these two limits.
constexpr int max_exact_factorial = 10'000;
constexpr int max_exact_binomial_bits = 1 << 17;
/// MPFR's gamma function takes minutes at the highest precisions.
constexpr Precision max_gamma_precision = 4096;
/// An operand with more binary digits counts as infinite.
constexpr int max_counted_bits = 1000;

Interval log_factorial(const Rational& n, Precision bits) {
  const Interval next(n + 1, std::min(bits, max_gamma_precision) + static_cast<int>(n.bits()) + 16);
  return increasing(next, mpfr_lngamma);
}

Interval with_precision(const Interval& a, Precision bits) {
  Interval result(bits);
  mpfr_set(left(result), left(a), MPFR_RNDD);
  mpfr_set(right(result), right(a), MPFR_RNDU);
  return sealed(std::move(result));
}

// An exact value is cheaper than a logarithm only while it is not much longer than the precision.
bool is_short_product(const Rational& factors, Precision bits) { return factors <= 4 * bits; }

Interval factorial_at(const Rational& n, Precision bits) {
  const auto exact = is_short_product(n, bits) ? exact_factorial(n) : std::nullopt;
  return exact ? Interval(*exact, bits) : with_precision(exp(log_factorial(n, bits)), bits);
}

Interval binomial_at(const Rational& n, const Rational& k, Precision bits) {
  if (const auto exact =
          is_short_product(std::min(k, n - k), bits) ? exact_binomial(n, k) : std::nullopt) {
    return {*exact, bits};
  }
  return with_precision(
      exp(log_factorial(n, bits) - log_factorial(k, bits) - log_factorial(n - k, bits)), bits);
}

/// The integers of an interval, from -1 on. The first may be too low, and the last too high.
struct Counts {
  Rational first;
  std::optional<Rational> last;

  explicit Counts(const Interval& values) {
    const Rational most = pow(Rational(2), max_counted_bits);
    const Interval kept = min(max(values, Interval(-1, 2)), Interval(most, 2));
    first = ceil(kept.lower().value());
    last = floor(kept.upper().value());
    last = last == most ? std::nullopt : last;
  }
};

Interval from_upward(const Interval& low) { return low + Interval(0, std::nullopt, 2); }

}  // namespace

std::optional<Rational> exact_factorial(const Rational& n) {
  if (!n.is_integer() || n.sign() < 0 || n > max_exact_factorial) {
    return std::nullopt;
  }
  Rational result;
  mpz_fac_ui(mpq_numref(native(result)), n.to_int64().value());
  return result;
}

std::optional<Rational> exact_binomial(const Rational& n, const Rational& k) {
  const Rational fewer = std::min(k, n - k);
  if (!n.is_integer() || !k.is_integer() || n.sign() < 0 ||
      fewer * n.bits() > max_exact_binomial_bits) {
    return std::nullopt;
  }
  Rational result;
  if (fewer.sign() >= 0) {
    mpz_bin_ui(mpq_numref(native(result)), mpq_numref(native(n)), fewer.to_int64().value());
  }
  return result;
}

Interval factorials(const Interval& n) {
  const Precision bits = n.precision();
  const Counts counts(n);
  const Interval low = factorial_at(std::max(counts.first, Rational(0)), bits);
  return !counts.last ? from_upward(low)
         : *counts.last <= std::max(counts.first, Rational(0))
             ? low
             : hull(low, factorial_at(*counts.last, bits));
}

// It never falls as n grows. In k it rises up to n/2, and then falls.
Interval binomials(const Interval& n, const Interval& k) {
  const Precision bits = std::max(n.precision(), k.precision());
  const Counts rows(n);
  const Counts columns(k);
  const Rational first_row = std::max(rows.first, Rational(0));
  const Interval at_first = binomial_at(first_row, columns.first, bits);
  Interval low = !columns.last ? Interval(bits)
                 : columns.last == columns.first
                     ? at_first
                     : min(at_first, binomial_at(first_row, *columns.last, bits));
  if (rows.last == first_row && columns.last == columns.first) {
    return low;
  }
  if (!rows.last && (!columns.last || columns.last->sign() > 0)) {
    return from_upward(low);
  }
  const Rational last_row = std::max(rows.last.value_or(0), first_row);
  const Rational middle = std::max(floor(last_row / 2), columns.first);
  return hull(low, binomial_at(last_row, std::min(middle, columns.last.value_or(middle)), bits));
}

}  // namespace proviso
