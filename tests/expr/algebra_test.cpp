#include "expr/algebra.hpp"

#include "expr/constant.hpp"
#include "helpers/catch.hpp"
#include "helpers/exact_oracle.hpp"
#include "support/error.hpp"

namespace proviso {
namespace {

// Generators 0 and 1 take the values a and b.
Rational polynomial_value(const Polynomial& polynomial, const Rational& a, const Rational& b) {
  Rational total;
  for (const Polynomial::Term& term : polynomial.terms()) {
    total += term.coefficient * pow(a, term.exponents[0]) * pow(b, term.exponents[1]);
  }
  return total;
}

Polynomial some_polynomial(Random& random) {
  Polynomial total;
  for (int i = 0; i < 3; ++i) {
    total = total + testing::random_rational(random, 5, 4) *
                        pow(Polynomial::generator(0), random.integer(0, 3)) *
                        pow(Polynomial::generator(1), random.integer(0, 2));
  }
  return total;
}

TEST_CASE("polynomial operations commute with evaluation") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Rational a = testing::random_rational(random, 9, 50);
    const Rational b = testing::random_rational(random, 9, 50);
    const auto at = [&](const Polynomial& polynomial) {
      return polynomial_value(polynomial, a, b);
    };
    const Polynomial p = some_polynomial(random);
    const Polynomial q = some_polynomial(random);
    const Polynomial r = some_polynomial(random);
    CAPTURE(seed);
    REQUIRE(at(p * q - pow(r, 3)) == at(p) * at(q) - pow(at(r), 3));
    if (p.is_zero() || at(r) == 0) {
      continue;
    }
    REQUIRE(at(compose(p, 0, q, r)) ==
            polynomial_value(p, at(q) / at(r), b) * pow(at(r), p.degree(0)));
    const Factorization factors = factorize(p * p * r);
    Polynomial product = factors.constant;
    for (const auto& factor : factors.factors) {
      product = product * pow(factor.first, factor.second);
    }
    REQUIRE(product == p * p * r);
    Polynomial above = q * p;
    Polynomial below = r * p;
    cancel(above, below);
    REQUIRE(below.total_degree() <= r.total_degree());
    REQUIRE(at(above) / at(below) == at(q) / at(r));
  }
  CHECK_THROWS_AS(pow(Polynomial::generator(0) + Polynomial(1), 1'000'000), TooLarge);
}

TEST_CASE("a normal form has the value of its expression, wherever that has one") {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const Rational a = testing::random_rational(random, 2, 3);
    const Rational b = testing::random_rational(random, 2, 3);
    const auto sample = testing::random_sample(random, a, b, 3, true);
    if (!sample.value) {
      continue;
    }
    Algebra normal;
    Algebra expanded;
    for (const Expr& form :
         {normal.expr(normal.ratio(sample.expr)), expanded.expr(expanded.expand(sample.expr))}) {
      const Expr value = substitute(form, {{Expr::variable("x"), a}, {Expr::variable("y"), b}});
      CAPTURE(seed, sample.expr, form, a, b);
      REQUIRE(overlap(sign_of(value - *sample.value, 256), Signs::zero));
    }
  }
}

TEST_CASE("identities are recognised, and tempting false ones are not") {
  const Expr t = Expr::variable("t");
  const auto equal = [](const Expr& a, const Expr& b) { return Algebra().equal(a, b); };
  CHECK(equal((t * t - 1) / (t - 1), t + 1));
  CHECK(equal(pow(t, Rational(3, 2)), t * sqrt(t)));
  CHECK(equal(pow(sin(2 * t), 2) + pow(cos(t + t), 2), 1));
  CHECK_FALSE(equal(sqrt(t * t), t));
  CHECK_FALSE(equal(pow(t * t, Rational(3, 2)), pow(t, 3)));
  CHECK_FALSE(equal(sin(t), sqrt(1 - pow(cos(t), 2))));
  CHECK_FALSE(equal(pow(pow(Expr(2), Rational(2, 3)), 3), 2));
}

}  // namespace
}  // namespace proviso
