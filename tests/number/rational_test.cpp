#include "number/rational.hpp"

#include <limits>
#include <numeric>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "number/decimal.hpp"
#include "number/signs.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

using testing::random_rational;

Rational read(const std::string& text) { return Rational::parse(text).value(); }

TEST_CASE("numbers are read exactly and in base ten") {
  CHECK(read("07066") == 7066);
  CHECK(read("010/08") == Rational(5, 4));
  CHECK(read("0.07066") == Rational(3533, 50'000));
  CHECK(read("-.5") == Rational(-1, 2));
  CHECK(read("+1.25E+2") == 125);
  CHECK(read("1e-03") == Rational(1, 1000));
  CHECK(read("2/4").to_string() == "1/2");
  for (const char* text : {"", "-", ".", "1/0", "1/-2", "0x10", "1e", "e3", "1 ", " 1", "1,5",
                           "1.2.3", "--1", "1/2/3", "inf", "nan"}) {
    CAPTURE(text);
    CHECK_FALSE(Rational::parse(text));
  }
  CHECK_THROWS_AS(read("1e99999999999999999999"), TooLarge);
}

TEST_CASE("fractions are reduced whatever their signs and sizes") {
  constexpr auto lowest = std::numeric_limits<std::int64_t>::min();
  CHECK(Rational(1, -2).to_string() == "-1/2");
  CHECK(Rational(-6, -4).to_string() == "3/2");
  CHECK(Rational(lowest, -1).to_string() == "9223372036854775808");
  CHECK(Rational(lowest).to_int64() == lowest);
  CHECK_FALSE(Rational(lowest, -1).to_int64());
  CHECK(Rational(~std::uint64_t{0}).to_string() == "18446744073709551615");
  CHECK_THROWS_AS(Rational(1, 0), std::domain_error);
  CHECK_THROWS_AS(Rational(1) / 0, std::domain_error);
  CHECK_THROWS_AS(pow(Rational(0), -1), std::domain_error);
}

TEST_CASE("rational arithmetic agrees with machine integers") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const std::int64_t p = random.integer(-99, 99);
    const std::int64_t q = random.integer(1, 99);
    const std::int64_t r = random.integer(1, 99);
    const std::int64_t s = random.integer(1, 99);
    const Rational a(p, q);
    const Rational b(r, s);
    CAPTURE(a, b);
    REQUIRE(a + b == Rational(p * s + r * q, q * s));
    REQUIRE(a - b == Rational(p * s - r * q, q * s));
    REQUIRE(a * b == Rational(p * r, q * s));
    REQUIRE(a / -b == Rational(-p * s, q * r));
    REQUIRE((a < b) == (p * s < r * q));
    REQUIRE(floor(a) == (p + 100 * q) / q - 100);
    REQUIRE(ceil(a) == (p + 101 * q - 1) / q - 100);
    REQUIRE(gcd(a, b) == Rational(std::gcd(p * s, r * q), q * s));
    REQUIRE(pow(-b, -3) == Rational(-s * s * s, r * r * r));
    REQUIRE(exact_root(a * a * a, 3) == a);
    REQUIRE_FALSE(exact_root(2 * b * b, 2));
    REQUIRE_FALSE(exact_root(-b * b, 2));
  }
}

TEST_CASE("a rational may be its own operand") {
  Rational a(2, 3);
  const Rational& same = a;
  a *= same;
  a += same;
  CHECK(a == Rational(8, 9));
  a /= same;
  CHECK(a == 1);
}

TEST_CASE("huge powers are refused and trivial ones are not") {
  constexpr auto highest = std::numeric_limits<std::int64_t>::max();
  CHECK_THROWS_AS(pow(Rational(9), 387'420'489), TooLarge);
  CHECK_THROWS_AS(pow(Rational(1, 2), -highest - 1), TooLarge);
  CHECK(pow(Rational(-1), highest) == -1);
  CHECK(pow(Rational(0), highest) == 0);
  CHECK(pow(Rational(0), 0) == 1);
}

TEST_CASE("the simplest fraction is the one that a search by denominator finds") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Rational low = random_rational(random, 3, 60);
    const Rational high = low + abs(random_rational(random, 2, 60)) / random.integer(1, 40);
    std::int64_t q = 1;
    while (ceil(low * q) > high * q) {
      ++q;
    }
    CAPTURE(low, high);
    REQUIRE(simplest_between(low, high) ==
            std::clamp(Rational(0), ceil(low * q), floor(high * q)) / q);
  }
}

TEST_CASE("doubles convert exactly one way and without overflow the other") {
  CHECK(Rational::from_double(0.1) == Rational(3602879701896397, std::int64_t{1} << 55));
  CHECK_THROWS_AS(Rational::from_double(std::numeric_limits<double>::infinity()),
                  std::domain_error);
  CHECK(Rational(1, 10).approximate() == 0.1);
  CHECK(read("1e400").approximate() == std::numeric_limits<double>::infinity());
}

TEST_CASE("decimals are spelled as documented") {
  CHECK(to_decimal(Rational(2, 3), 4, Rounding::down) == "0.6666");
  CHECK(to_decimal(Rational(-2, 3), 4, Rounding::down) == "-0.6667");
  CHECK(to_decimal(read("0.99999"), 3, Rounding::up) == "1");
  CHECK(to_decimal(read("4.7090634e-14"), 7, Rounding::nearest) == "4.709063e-14");
  CHECK(to_decimal(1200, 2, Rounding::up) == "1200");
  CHECK(to_exact_text(Rational(3533, 50'000)) == "0.07066");
  CHECK(to_exact_text(Rational(-1, 3)) == "-1/3");
  CHECK(lower_decimal(Interval::whole(), 5) == "-inf");
  CHECK(upper_decimal(Interval::whole(), 5) == "inf");
  CHECK(upper_decimal(Interval(), 5) == "0");
}

TEST_CASE("printed bounds round outward, by less than one last digit") {
  for (unsigned seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    const Rational x =
        random_rational(random, 10, 1000) * pow(Rational(10), random.integer(-40, 40));
    const auto digits = static_cast<int>(random.integer(1, 25));
    const Interval around(x, static_cast<Precision>(random.integer(2, 100)));
    const Rational down = read(to_decimal(x, digits, Rounding::down));
    const Rational up = read(to_decimal(x, digits, Rounding::up));
    CAPTURE(x, digits);
    REQUIRE((down <= x && x <= up));
    REQUIRE(up - down <= abs(x) * pow(Rational(10), 1 - digits));
    REQUIRE(abs(read(to_decimal(x, digits, Rounding::nearest)) - x) == std::min(x - down, up - x));
    REQUIRE(read(to_exact_text(x)) == x);
    REQUIRE(lower_decimal(around, digits) == to_decimal(*around.lower(), digits, Rounding::down));
    REQUIRE(upper_decimal(around, digits) == to_decimal(*around.upper(), digits, Rounding::up));
  }
}

TEST_CASE("the sign rules give exactly the signs that can occur") {
  for (unsigned pair = 0; pair < 64; ++pair) {
    const auto a = static_cast<Signs>(pair / 8);
    const auto b = static_cast<Signs>(pair % 8);
    Signs sums = Signs::none;
    Signs products = Signs::none;
    for (int x = -2; x <= 2; ++x) {
      for (int y = -2; y <= 2; ++y) {
        if (overlap(a, signs_of(x)) && overlap(b, signs_of(y))) {
          sums = sums | signs_of(x + y);
          products = products | signs_of(x * y);
        }
      }
    }
    CAPTURE(pair);
    REQUIRE(sum_signs(a, b) == sums);
    REQUIRE(product_signs(a, b) == products);
  }
}

}  // namespace
}  // namespace proviso
