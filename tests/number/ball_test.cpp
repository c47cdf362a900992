#include "number/ball.hpp"

#include <algorithm>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"

namespace proviso {
namespace {

Rational radius_of(const Ball& ball) { return Rational::from_double(ball.radius); }

// An unknown ball promises nothing. Any other must hold `x`, and agree with it in what it says.
bool is_sound(const Ball& ball, const Rational& x) {
  if (std::isnan(ball.radius)) {
    return ball.signs() == Signs::any;
  }
  return abs(ball.centre.exact() - x) <= radius_of(ball) && ball.lower().exact() <= x &&
         overlap(ball.signs(), signs_of(x.sign()));
}

bool is_narrow(const Ball& ball, const Rational& size) {
  return !std::isnan(ball.radius) && radius_of(ball) <= abs(size) * pow(Rational(2), -99);
}

Balls balls_around(const Rational& x) { return Balls::all(Ball::around(Interval(x, 200))); }

struct Member {
  Ball ball;
  Rational value;
};

// A point or a wide ball, of any size that balls allow and beyond, with its centre or an end.
Member random_member(Random& random, const Rational& near) {
  const auto digits = [&] { return Rational(random.integer(-(1LL << 52), 1LL << 52)); };
  const auto scaled = [&](const Rational& x, std::int64_t low, std::int64_t high) {
    return x * pow(Rational(2), random.integer(low, high));
  };
  Rational x = random.one_in(3) ? Rational(random.integer(-4, 4)) : scaled(digits(), -60, 0);
  x = random.one_in(5) ? scaled(x, -340, 280) : random.one_in(4) ? near : x;
  if (!random.one_in(3)) {
    x += scaled(x * digits(), -170, -100);
  }
  Ball ball = Ball::around(Interval(x, 200));
  if (std::isnan(ball.radius)) {
    return {ball, x};
  }
  if (random.one_in(2)) {
    ball.radius = 0;
  } else if (random.one_in(2)) {
    ball.radius = std::ldexp(1.0, static_cast<int>(random.integer(-120, 20)));
  }
  return {ball, ball.centre.exact() + random.integer(-1, 1) * radius_of(ball)};
}

TEST_CASE("a ball operation contains the exact result, or says nothing") {
  for (unsigned seed = 0; seed < 6000; ++seed) {
    Random random(seed);
    const Member first = random_member(random, 1);
    const Member second = random_member(random, first.value);
    const Rational& x = first.value;
    const Rational& y = second.value;
    const Balls a = Balls::all(first.ball);
    const Balls b = Balls::all(second.ball);
    const std::size_t lane = seed % Balls::size;
    CAPTURE(seed);
    REQUIRE(is_sound((a + b)[lane], x + y));
    REQUIRE(is_sound((a - b)[lane], x - y));
    REQUIRE(is_sound((a * b)[lane], x * y));
    REQUIRE((y == 0 ? std::isnan((a / b)[lane].radius) : is_sound((a / b)[lane], x / y)));
    REQUIRE(is_sound(min(a, b)[lane], std::min(x, y)));
    REQUIRE(is_sound(max(a, b)[lane], std::max(x, y)));
    REQUIRE(is_sound(abs(a)[lane], abs(x)));
    REQUIRE(is_sound(floor(a)[lane], floor(x)));
    if (const Ball root = sqrt(a)[lane]; !std::isnan(root.radius)) {
      const Rational low = std::max(root.centre.exact() - radius_of(root), Rational(0));
      REQUIRE((low * low <= x && x <= pow(root.centre.exact() + radius_of(root), 2)));
    }
  }
}

TEST_CASE("ball operations keep about a hundred bits") {
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    const Rational x(random.integer(1, 1'000'000), random.integer(1, 1'000'000));
    const Rational y(random.integer(1, 1'000'000), random.integer(1, 1'000'000));
    CAPTURE(x, y);
    REQUIRE(is_sound(balls_around(x)[0], x));
    REQUIRE(is_narrow((balls_around(x) - balls_around(y))[0], x + y));
    REQUIRE(is_narrow((balls_around(x) * balls_around(y))[0], x * y));
    REQUIRE(is_narrow((balls_around(x) / balls_around(y))[0], x / y));
    REQUIRE(is_narrow(sqrt(balls_around(x * x))[0], x));
  }
}

TEST_CASE("balls keep small integers exact, and never forget a missing value") {
  const Balls six = balls_around(6);
  const Balls zero = balls_around(0);
  CHECK((floor(six / balls_around(3)) * balls_around(3) - six)[0].signs() == Signs::zero);
  const Balls missing = six / zero;
  for (const Balls& result : {missing * zero, zero / missing, min(zero, missing), max(missing, six),
                              abs(missing), floor(missing), sqrt(missing), sqrt(-six)}) {
    CHECK(std::isnan(result[0].radius));
  }
  CHECK(std::isnan(Ball::around(Interval::whole()).radius));
  const Balls small = balls_around(pow(Rational(2), -290));
  CHECK((small * small * small * small * small)[0].signs() == Signs::any);
}

}  // namespace
}  // namespace proviso
