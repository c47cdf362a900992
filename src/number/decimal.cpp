#include "number/decimal.hpp"

#include <cstdlib>

#include "number/native.hpp"

namespace proviso {
namespace {

/// digits * 10^(exponent + 1 - number of digits): `exponent` is that of the leading digit.
struct Scientific {
  bool negative = false;
  std::string digits;
  std::int64_t exponent = 0;
};

std::string spelled(Scientific number, std::int64_t max_plain_exponent,
                    std::int64_t min_plain_exponent = -4) {
  std::string& digits = number.digits;
  digits.erase(digits.find_last_not_of('0') + 1);
  const std::int64_t exponent = number.exponent;
  std::string suffix;
  std::size_t before_point = 1;
  if (exponent < min_plain_exponent || exponent > max_plain_exponent) {
    suffix = "e" + std::to_string(exponent);
  } else if (exponent < 0) {
    digits.insert(0, static_cast<std::size_t>(-exponent), '0');
  } else {
    before_point += static_cast<std::size_t>(exponent);
  }
  if (digits.size() > before_point) {
    digits.insert(before_point, ".");
  } else {
    digits.resize(before_point, '0');
  }
  return (number.negative ? "-" : "") + digits + suffix;
}

// Requires a value other than 0 with at most `digits` significant digits.
Scientific scientific(const Rational& value, std::int64_t digits) {
  const std::int64_t exponent = decade_of(value);
  return {value.sign() < 0, abs(value * pow(Rational(10), digits - 1 - exponent)).to_string(),
          exponent};
}

std::int64_t plain_limit(int digits) { return std::max(digits, 7) - 1; }

std::string end_decimal(mpfr_srcptr end, int digits, mpfr_rnd_t rounding) {
  if (mpfr_zero_p(end)) {
    return "0";
  }
  const bool negative = mpfr_sgn(end) < 0;
  if (mpfr_inf_p(end)) {
    return negative ? "-inf" : "inf";
  }
  mpfr_exp_t exponent = 0;
  char* text =
      mpfr_get_str(nullptr, &exponent, 10, static_cast<std::size_t>(digits), end, rounding);
  Scientific number{negative, text + (negative ? 1 : 0), exponent - 1};
  mpfr_free_str(text);
  return spelled(std::move(number), plain_limit(digits));
}

}  // namespace

std::int64_t decade_of(const Rational& value) {
  const Rational size = abs(value);
  std::int64_t exponent = (size.numerator().bits() - size.denominator().bits()) * 30103 / 100000;
  while (size < pow(Rational(10), exponent)) {
    --exponent;
  }
  while (size >= pow(Rational(10), exponent + 1)) {
    ++exponent;
  }
  return exponent;
}

Rational round_to_digits(const Rational& value, int digits, Rounding rounding) {
  if (value.is_zero()) {
    return value;
  }
  const Rational step = pow(Rational(10), decade_of(value) + 1 - digits);
  const Rational scaled = value / step;
  switch (rounding) {
    case Rounding::down: return floor(scaled) * step;
    case Rounding::up: return ceil(scaled) * step;
    case Rounding::nearest: break;
  }
  return floor(abs(scaled) + Rational(1, 2)) * step * value.sign();
}

std::string to_decimal(const Rational& value, int digits, Rounding rounding) {
  if (value.is_zero()) {
    return "0";
  }
  return spelled(scientific(round_to_digits(value, digits, rounding), digits), plain_limit(digits));
}

std::string to_exact_text(const Rational& value) {
  constexpr std::int64_t places = 20;
  if (value.is_integer() || !(value * pow(Rational(10), places)).is_integer()) {
    return value.to_string();
  }
  const std::int64_t exponent = decade_of(value);
  return spelled(scientific(value, exponent + 1 + places), exponent, exponent);
}

std::string lower_decimal(const Interval& interval, int digits) {
  return end_decimal(left(interval), digits, MPFR_RNDD);
}

std::string upper_decimal(const Interval& interval, int digits) {
  return end_decimal(right(interval), digits, MPFR_RNDU);
}

}  // namespace proviso
