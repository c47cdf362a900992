#include "optimize/recognise.hpp"

#include <cmath>
#include <numbers>

#include "expr/evaluate.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::optimize {
namespace {

constexpr double agreement = 1e-12;
constexpr int max_leading = 60;
constexpr int max_middle = 200;

std::optional<Rational> small_fraction(double value) {
  const Rational fraction =
      simplest_between(Rational::from_double(value - agreement * std::abs(value)),
                       Rational::from_double(value + agreement * std::abs(value)));
  return abs(fraction.numerator() * fraction.denominator()) < 1'000'000'000
             ? std::optional(fraction)
             : std::nullopt;
}

std::optional<Expr> root_near(const Expr& polynomial, double value) {
  for (const Expr& root : proof::closed_roots(polynomial, "x")) {
    if (std::abs(enclose(root, default_precision).value.upper_double() - value) <
        1e-9 * std::abs(value)) {
      return root;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Expr> recognised_form(const Rational& value) {
  const double near = value.approximate();
  if (!(std::abs(near) < 1e9) || std::abs(near) < 1e-14) {
    return std::abs(near) < 1 ? std::optional(Expr(0)) : std::nullopt;
  }
  if (const auto fraction = small_fraction(near)) {
    return *fraction;
  }
  const Expr x = Expr::variable("x");
  if (const auto square = small_fraction(near * near)) {
    return root_near(pow(x, 2) - Expr(*square), near);
  }
  if (const auto turns = small_fraction(near / std::numbers::pi)) {
    return Expr(turns->numerator()) * Expr::pi() / Expr(turns->denominator());
  }
  for (int a = 1; a <= max_leading && std::abs(near) < 1000; ++a) {
    for (int b = -max_middle; b <= max_middle; ++b) {
      const double rest = (a * near + b) * near;
      if (std::abs(rest - std::round(rest)) < agreement * a * near * near) {
        return root_near(a * pow(x, 2) + b * x - Expr(std::lround(rest)), near);
      }
    }
  }
  return std::nullopt;
}

}  // namespace proviso::optimize
