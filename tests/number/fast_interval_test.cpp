#include "number/fast_interval.hpp"

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <functional>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "number/ball.hpp"

namespace proviso {
namespace {

constexpr Precision fast_oracle_bits = 256;

/// Sets the processor's rounding mode, and where it can, whether subnormal numbers count as 0.
class FloatingMode {
 public:
  FloatingMode(int rounding, [[maybe_unused]] bool flush) {
    std::fegetenv(&saved_);
    std::fesetround(rounding);
#ifdef __SSE2__
    constexpr unsigned flush_results_and_operands = 0x8040;
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | (flush ? flush_results_and_operands : 0));
#endif
  }
  FloatingMode(const FloatingMode&) = delete;
  FloatingMode& operator=(const FloatingMode&) = delete;
  ~FloatingMode() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

double random_double(Random& random) {
  if (random.one_in(4)) {
    return static_cast<double>(random.integer(-8, 8)) / 2;
  }
  const auto digits = static_cast<double>(random.integer(-(1LL << 53), 1LL << 53));
  if (random.one_in(8)) {
    const std::array landmarks{1.0, 0.7071, 1.5707963267948966, 3.141592653589793, 600.0};
    return landmarks.at(random.next() % landmarks.size()) + std::ldexp(digits, -100);
  }
  const std::int64_t reach = random.one_in(6) ? 970 : random.one_in(3) ? 22 : 4;
  return std::ldexp(digits, static_cast<int>(random.integer(-reach, reach)) - 53);
}

struct FastSample {
  FastInterval set;
  Interval member;
};

FastSample random_fast_sample(Random& random) {
  const double x = random_double(random);
  const double far =
      random.one_in(8) ? std::copysign(HUGE_VAL, random_double(random)) : random_double(random);
  const double one = random.one_in(2) ? x : far;
  const double other = random.one_in(4) ? random_double(random) : x;
  return {FastInterval::between(std::min({x, one, other}), std::max({x, one, other})),
          Interval(Rational::from_double(x), fast_oracle_bits)};
}

// Calls `check(name, operation, whether it has a value at x and y)` for every operation.
template <typename Check>
void for_each_operation(const Interval& x, const Interval& y, Check check) {
  const bool positive = x.signs() == Signs::positive;
  check(
      "+", [](const auto& a, const auto& b) { return a + b; }, true);
  check(
      "-", [](const auto& a, const auto& b) { return a - b; }, true);
  check(
      "*", [](const auto& a, const auto& b) { return a * b; }, true);
  check(
      "/", [](const auto& a, const auto& b) { return a / b; }, y.signs() != Signs::zero);
  check(
      "min", [](const auto& a, const auto& b) { return min(abs(a), ceil(b)); }, true);
  check(
      "max", [](const auto& a, const auto& b) { return max(floor(a), b); }, true);
  check(
      "exp", [](const auto& a, const auto&) { return exp(a); }, true);
  check(
      "log", [](const auto& a, const auto&) { return log(a); }, positive);
  check(
      "sin", [](const auto& a, const auto&) { return sin(a); }, true);
  check(
      "cos", [](const auto& a, const auto&) { return cos(a); }, true);
  check(
      "atan", [](const auto& a, const auto&) { return atan(a); }, true);
  check(
      "cbrt", [](const auto& a, const auto&) { return cbrt(a); }, true);
  check(
      "pow", [](const auto& a, const auto& b) { return pow(a, b); },
      positive || (x.signs() == Signs::zero && within(y.signs(), Signs::nonnegative)));
  for (const Rational& n :
       {Rational(2), Rational(5), Rational(-3), Rational(1, 2), Rational(2, 7)}) {
    check(
        "power", [&](const auto& a, const auto&) { return pow(a, n); },
        positive || (n.is_integer() && x.signs() != Signs::zero));
  }
}

TEST_CASE("fast intervals contain MPFR's results, whatever the processor's mode") {
  Random random(1);
  const std::array modes{FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  for (std::size_t round = 0; round < 4000; ++round) {
    const FastSample a = random_fast_sample(random);
    const FastSample b = random_fast_sample(random);
    for_each_operation(a.member, b.member, [&](const char* name, auto operation, bool has_value) {
      const FastInterval result = [&] {
        const FloatingMode mode(modes.at(round % 4), round % 8 >= 4);
        return operation(a.set, b.set);
      }();
      const Interval exact = operation(a.member, b.member);
      if (has_value && exact.is_accurate_to(100) && !result.interval().contains(exact)) {
        FAIL(name << " of " << a.set << ", " << b.set << " is " << result << ", not " << exact);
      }
    });
  }
}

TEST_CASE("fast intervals are narrow at points") {
  Random random(2);
  for (int round = 0; round < 500; ++round) {
    const Interval x(testing::random_rational(random, 4, 1000) + Rational(1, 1009), 53);
    const Interval y(testing::random_rational(random, 4, 1000) + Rational(1, 1013), 53);
    const FastInterval a = FastInterval::at(x.lower_double());
    const FastInterval b = FastInterval::at(y.lower_double());
    for_each_operation(x, y, [&](const char* name, auto operation, bool has_value) {
      CAPTURE(name, a, b);
      REQUIRE((!has_value || operation(a, b).is_accurate_to(41)));
    });
  }
}

TEST_CASE("fast intervals keep exact results exact") {
  const auto at = FastInterval::at;
  for (const auto& [result, exact] :
       {std::pair(at(0.75) + at(0.25), 1.0), std::pair(at(3) * at(-7), -21.0),
        std::pair(at(21) / at(7), 3.0), std::pair(sqrt(at(49)), 7.0),
        std::pair(cbrt(at(-27)), -3.0), std::pair(pow(at(2), at(10)), 1024.0),
        std::pair(exp(at(0)), 1.0), std::pair(log(at(1)), 0.0), std::pair(sin(at(0)), 0.0),
        std::pair(atan(at(0)), 0.0)}) {
    CAPTURE(result, exact);
    REQUIRE(at(exact).contains(result));
  }
  REQUIRE(FastInterval::pi().interval().contains(Interval::pi(fast_oracle_bits)));
}

TEST_CASE("balls say nothing unless the processor rounds to nearest") {
  const Balls one = Balls::all({{1, 0}, 0});
  const FloatingMode mode(GENERATE(FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO), false);
  REQUIRE((one + one)[0].signs() == Signs::any);
}

TEST_CASE("fractions agree across the size at which they leave machine integers") {
  Random random(3);
  const Rational large = pow(Rational(3), 100);
  const auto draw = [&] {
    const auto part = [&] { return random.integer(1, INT64_MAX >> random.integer(0, 62)); };
    return Rational(random.one_in(2) ? part() : -part(), random.one_in(3) ? 1 : part());
  };
  for (int round = 0; round < 3000; ++round) {
    const Rational a = draw();
    const Rational b = random.one_in(8) ? -a : draw();
    CAPTURE(a, b);
    // The right sides go through GMP.
    REQUIRE(a + b == (a * large + b * large) / large);
    REQUIRE(a - b == (a * large - b * large) / large);
    REQUIRE(a * b == a * large * b / large);
    REQUIRE(a / b == a * large / b / large);
    REQUIRE(floor(a) == floor(a + large) - large);
    REQUIRE(a.hash() == (a * large / large).hash());
  }
  REQUIRE((Rational(-INT64_MAX) - 1).to_string() == "-9223372036854775808");
}

}  // namespace
}  // namespace proviso
