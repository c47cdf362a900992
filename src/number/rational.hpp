#pragma once

#include <array>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>

namespace proviso {

/// An exact fraction in lowest terms. Integers are the fractions with denominator 1.
/// Division by zero throws std::domain_error.
class Rational {
 public:
  Rational();
  template <std::signed_integral T>
  Rational(T value) : Rational(static_cast<std::int64_t>(value), 1) {}
  template <std::unsigned_integral T>
  Rational(T value) : Rational(from_unsigned(value)) {}
  template <std::floating_point T>
  Rational(T) = delete;
  Rational(std::int64_t numerator, std::int64_t denominator);

  Rational(const Rational& other);
  Rational(Rational&& other) noexcept;
  Rational& operator=(const Rational& other);
  Rational& operator=(Rational&& other) noexcept;
  ~Rational();

  /// Reads "-12", "0.07066", ".5", "1e-3" or "3/4" exactly, in base ten; nothing for other text.
  /// Throws TooLarge for an exponent past max_decimal_exponent.
  static std::optional<Rational> parse(std::string_view text);
  static constexpr std::int64_t max_decimal_exponent = 100'000;

  /// The exact value of a finite double, for proposals that exact arithmetic then confirms.
  static Rational from_double(double value);
  /// A nearby double, for heuristics and drawing. It may not decide a verdict.
  [[nodiscard]] double approximate() const;

  [[nodiscard]] int sign() const;
  [[nodiscard]] bool is_zero() const { return sign() == 0; }
  [[nodiscard]] bool is_integer() const;
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  /// The value, if it is an integer that fits.
  [[nodiscard]] std::optional<std::int64_t> to_int64() const;
  /// The number of binary digits in the longer of numerator and denominator.
  [[nodiscard]] std::int64_t bits() const;
  [[nodiscard]] std::size_t hash() const;
  /// "7" or "-3/4".
  [[nodiscard]] std::string to_string() const;

  Rational& operator+=(const Rational& other);
  Rational& operator-=(const Rational& other);
  Rational& operator*=(const Rational& other);
  Rational& operator/=(const Rational& other);

 private:
  static Rational from_unsigned(std::uint64_t value);
  friend struct RationalAccess;

  // Holds Boost's number in place: its header costs seconds in each file that includes it. A small
  // fraction keeps its digits here too, and allocates nothing.
  alignas(void*) std::array<std::byte, 48> storage_;
};

Rational operator+(const Rational& a, const Rational& b);
Rational operator-(const Rational& a, const Rational& b);
Rational operator*(const Rational& a, const Rational& b);
Rational operator/(const Rational& a, const Rational& b);
Rational operator-(const Rational& a);
bool operator==(const Rational& a, const Rational& b);
std::strong_ordering operator<=>(const Rational& a, const Rational& b);
std::ostream& operator<<(std::ostream& out, const Rational& a);

Rational abs(const Rational& a);
Rational floor(const Rational& a);
Rational ceil(const Rational& a);

/// The largest fraction of which both are integer multiples; gcd(0, 0) is 0.
Rational gcd(const Rational& a, const Rational& b);
/// The least positive fraction that is an integer multiple of both. Requires that neither is 0.
Rational lcm(const Rational& a, const Rational& b);

/// pow(0, 0) is 1. Throws TooLarge if the result could pass max_rational_bits.
Rational pow(const Rational& base, std::int64_t exponent);
inline constexpr std::int64_t max_rational_bits = 1 << 24;

Rational factorial(int n);

/// The real `degree`-th root, if there is one and it is rational. Requires degree >= 1.
std::optional<Rational> exact_root(const Rational& a, std::int64_t degree);

/// The fraction in [low, high] with the least denominator, and among those the nearest to 0.
Rational simplest_between(const Rational& low, const Rational& high);

}  // namespace proviso
