#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <string_view>

#include "verify/limits.hpp"

namespace proviso::verify {

/// Boost's cpp_int, without expression templates.
using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int::backend_type,
                                              boost::multiprecision::et_off>;

/// The number of binary digits of |n|.
std::int64_t length(const Integer& n);
inline std::uint64_t words(const Integer& n) { return n.backend().size(); }
Integer raised(const Integer& base, std::int64_t exponent);
/// The largest r with r^degree <= n, for n >= 0.
Integer integer_root(const Integer& n, std::int64_t degree);
/// Reads decimal digits. Boost would take "010" as octal, "0x10" as hexadecimal and "" as 0.
Integer read_digits(std::string_view digits);

/// above/below in lowest terms, with below > 0.
struct Rational {
  Integer above;
  Integer below;

  Rational(std::int64_t n = 0) : above(n), below(1) {}
  Rational(Integer numerator, Integer denominator);

  [[nodiscard]] int sign() const { return above.sign(); }
  [[nodiscard]] bool is_integer() const { return below == 1; }
  [[nodiscard]] std::int64_t bits() const { return std::max(length(above), length(below)); }
  friend bool operator==(const Rational&, const Rational&) = default;
};

Rational operator+(const Rational& a, const Rational& b);
Rational operator*(const Rational& a, const Rational& b);
Rational operator/(const Rational& a, const Rational& b);
Rational operator-(Rational a);
inline Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
bool operator<(const Rational& a, const Rational& b);
Rational floor(const Rational& a);
inline Rational ceil(const Rational& a) { return -floor(-a); }

}  // namespace proviso::verify
