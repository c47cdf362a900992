#include "scheduling/schedule/fraction.hpp"

#include <limits>
#include <numeric>
#include <stdexcept>

namespace proviso::schedule {
namespace {

__extension__ using Wide = __int128;

constexpr std::int64_t largest_word = std::numeric_limits<std::int64_t>::max();

bool fits_word(Wide value) { return value >= -largest_word && value <= largest_word; }

}  // namespace

Fraction::Fraction(std::int64_t value) : numerator_(value) {
  if (!fits_word(value)) {
    large_ = new Rational(value);
    denominator_ = 0;
  }
}

Fraction::Fraction(const Rational& value) {
  if (value.bits() <= 63) {
    numerator_ = value.numerator().to_int64().value();
    denominator_ = value.denominator().to_int64().value();
  } else {
    large_ = new Rational(value);
    denominator_ = 0;
  }
}

Fraction Fraction::in_lowest_terms(std::int64_t numerator, std::int64_t denominator) {
  Fraction result;
  result.numerator_ = numerator;
  result.denominator_ = denominator;
  return result;
}

Rational Fraction::rational() const {
  return is_small() ? Rational(numerator_, denominator_) : *large_;
}

Fraction operator+(const Fraction& a, const Fraction& b) {
  if (a.is_zero() || b.is_zero()) {
    return a.is_zero() ? b : a;
  }
  if (a.is_small() && b.is_small()) {
    // Knuth 4.5.1: only a factor of the denominators' gcd can cancel.
    const bool integer = a.denominator_ == 1 || b.denominator_ == 1;
    const std::int64_t common = integer ? 1 : std::gcd(a.denominator_, b.denominator_);
    const std::int64_t a_rest = a.denominator_ / common;
    const Wide top = Wide{a.numerator_} * (b.denominator_ / common) + Wide{b.numerator_} * a_rest;
    if (fits_word(top)) {
      const auto numerator = static_cast<std::int64_t>(top);
      const std::int64_t cancels = common == 1 ? 1 : std::gcd(numerator, common);
      const Wide bottom = Wide{a_rest} * (b.denominator_ / cancels);
      if (fits_word(bottom)) {
        return Fraction::in_lowest_terms(numerator / cancels, static_cast<std::int64_t>(bottom));
      }
    }
  }
  return a.rational() + b.rational();
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  if (a.is_zero() || b.is_zero()) {
    return {};
  }
  if (a.is_small() && b.is_small()) {
    const std::int64_t first = b.denominator_ == 1 ? 1 : std::gcd(a.numerator_, b.denominator_);
    const std::int64_t second = a.denominator_ == 1 ? 1 : std::gcd(b.numerator_, a.denominator_);
    const Wide top = Wide{a.numerator_ / first} * (b.numerator_ / second);
    const Wide bottom = Wide{a.denominator_ / second} * (b.denominator_ / first);
    if (fits_word(top) && fits_word(bottom)) {
      return Fraction::in_lowest_terms(static_cast<std::int64_t>(top),
                                       static_cast<std::int64_t>(bottom));
    }
  }
  return a.rational() * b.rational();
}

Fraction operator-(const Fraction& a) {
  return a.is_small() ? Fraction::in_lowest_terms(-a.numerator_, a.denominator_)
                      : Fraction(-*a.large_);
}

Fraction inverse(const Fraction& a) {
  if (!a.is_small() || a.is_zero()) {
    return 1 / a.rational();
  }
  return a.numerator_ > 0 ? Fraction::in_lowest_terms(a.denominator_, a.numerator_)
                          : Fraction::in_lowest_terms(-a.denominator_, -a.numerator_);
}

int order(const Fraction& a, const Fraction& b) {
  if (a.is_small() && b.is_small()) {
    const Wide left = Wide{a.numerator_} * b.denominator_;
    const Wide right = Wide{b.numerator_} * a.denominator_;
    return left < right ? -1 : left > right ? 1 : 0;
  }
  const auto result = a.rational() <=> b.rational();
  return std::is_lt(result) ? -1 : std::is_gt(result) ? 1 : 0;
}

}  // namespace proviso::schedule
