#include "verify/rational.hpp"

#include <bit>

namespace proviso::verify {
namespace {

Integer times(const Integer& a, const Integer& b) {
  spend(30 + words(a) * words(b));
  return a * b;
}

}  // namespace

std::int64_t length(const Integer& n) {
  const auto last = n.backend().limbs()[words(n) - 1];
  return static_cast<std::int64_t>((words(n) - 1) * 8 * sizeof(last) + std::bit_width(last));
}

Integer raised(const Integer& base, std::int64_t exponent) {
  if (exponent == 0) {
    return 1;
  }
  const Integer half = raised(base, exponent / 2);
  return exponent % 2 == 0 ? times(half, half) : times(times(half, half), base);
}

// Newton's steps from above decrease, and by the inequality of the means never pass the answer.
Integer integer_root(const Integer& n, std::int64_t degree) {
  // The root of the leading digits, plus 1, gives a start that is above the answer and close to it.
  const std::int64_t half = length(n) / degree / 2;
  Integer root = half == 0 ? 4 : (integer_root(n >> degree * half, degree) + 1) << half;
  while (root != 0) {
    spend(100 + 4 * words(n) * words(root));
    const Integer next = ((degree - 1) * root + n / raised(root, degree - 1)) / degree;
    if (next >= root) {
      break;
    }
    root = next;
  }
  return root;
}

Integer read_digits(std::string_view digits) {
  expect(!digits.empty() && digits.find_first_not_of("0123456789") == std::string_view::npos,
         "a number is not written in decimal digits");
  expect(digits.size() <= 100'000, "a number has more digits than the limit of 100000");
  spend(100 + digits.size() * digits.size() / 100);
  return Integer(
      std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1))));
}

Rational::Rational(Integer numerator, Integer denominator)
    : above(std::move(numerator)), below(std::move(denominator)) {
  expect(below != 0, "a fraction has the denominator 0");
  if (below != 1) {
    spend(200 + 30 * words(above) +
          words(below) * (300 + 4 * words(above) + 20 * std::min(words(above), words(below))));
    // Boost's gcd is slow on numbers of unlike sizes.
    const Integer rest = abs(above % below);
    const Integer common = below.sign() * (rest == 0 ? abs(below) : gcd(rest, abs(below % rest)));
    above /= common;
    below /= common;
  }
}

Rational operator+(const Rational& a, const Rational& b) {
  return {times(a.above, b.below) + times(b.above, a.below), times(a.below, b.below)};
}

Rational operator*(const Rational& a, const Rational& b) {
  return {times(a.above, b.above), times(a.below, b.below)};
}

Rational operator/(const Rational& a, const Rational& b) {
  return {times(a.above, b.below), times(a.below, b.above)};
}

Rational operator-(Rational a) {
  a.above = -a.above;
  return a;
}

bool operator<(const Rational& a, const Rational& b) {
  return times(a.above, b.below) < times(b.above, a.below);
}

Rational floor(const Rational& a) {
  spend(100 + 4 * words(a.above) * words(a.below));
  return {a.above / a.below - (a.sign() < 0 && !a.is_integer() ? 1 : 0), 1};
}

}  // namespace proviso::verify
