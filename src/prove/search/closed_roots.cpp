#include <algorithm>

#include "expr/function.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each level of nesting may double the candidates.
constexpr int max_inversions = 4;
// A fraction this short, and right to dozens of digits, is no accident.
constexpr std::int64_t plain_root_bits = 16;

// centre +- sqrt(square), written as people write it: (1 + sqrt(5))/2.
std::vector<Expr> surd_pair(const Rational& centre, const Rational& square) {
  if (square.sign() < 0) {
    return {};
  }
  Rational radicand = square.numerator() * square.denominator();
  Rational scale = 1 / square.denominator();
  for (int divisor = 2; divisor < 100 && !radicand.is_zero(); ++divisor) {
    while ((radicand / (divisor * divisor)).is_integer()) {
      radicand /= divisor * divisor;
      scale *= divisor;
    }
  }
  const Rational below = lcm(centre.denominator(), scale.denominator());
  const Expr root = Expr(scale * below) * sqrt(Expr(radicand));
  const Expr whole = centre * below;
  return {(centre.is_zero() ? -root : whole - root) / below,
          (centre.sign() < 0 ? root - Expr(-centre * below) : whole + root) / below};
}

// The values of a generator at which a linear, quadratic or binomial polynomial is 0.
std::vector<Expr> generator_roots(const Algebra& algebra, const Polynomial& polynomial,
                                  std::size_t generator) {
  const std::int64_t degree = polynomial.degree(generator);
  const auto over_leading = [&](std::int64_t power) {
    Ratio ratio{-polynomial.coefficient(generator, power),
                polynomial.coefficient(generator, degree)};
    cancel(ratio.above, ratio.below);
    return algebra.expr(ratio);
  };
  if (degree == 1) {
    return {over_leading(0)};
  }
  if (degree == 2) {
    const Expr centre = over_leading(1) / 2;
    const Expr square = pow(centre, 2) + over_leading(0);
    if (centre.is_number() && square.is_number()) {
      return surd_pair(centre.number(), square.number());
    }
    return {centre - sqrt(square), centre + sqrt(square)};
  }
  for (std::int64_t power = 1; power < degree; ++power) {
    if (!polynomial.coefficient(generator, power).is_zero()) {
      return {};
    }
  }
  const Expr root = pow(abs(over_leading(0)), Rational(1, degree));
  return {root, -root};
}

// log(1/e) is -1. A root is only a candidate, so a near miss does no harm.
Expr plain_if_rational(const Expr& value) {
  const Enclosure near = value.is_constant() && !value.is_number()
                             ? enclose(value, sample_precision)
                             : Enclosure{Interval::whole(sample_precision)};
  const std::optional<Rational> lower = near.value.lower();
  const std::optional<Rational> upper = near.value.upper();
  if (near.defined != Defined::everywhere || !lower || !upper ||
      !near.value.is_accurate_to(sample_precision / 2)) {
    return value;
  }
  const Rational plain = simplest_between(*lower, *upper);
  return plain.bits() <= plain_root_bits ? plain : value;
}

// Expressions that are 0 where `atom` equals `value`.
std::vector<Expr> inverted(const Expr& atom, const Expr& value) {
  if (atom.op() == Op::pow) {
    const Expr& a = atom.operand(0);
    const Expr& b = atom.operand(1);
    return {b.is_constant() ? a - pow(value, 1 / b) : b * log(a) - log(value)};
  }
  if (has_corner(atom)) {
    return {branches_of(atom).above - value, branches_of(atom).below - value};
  }
  if (atom.op() == Op::call && atom.function().inverse != nullptr) {
    return {atom.operand() - plain_if_rational(atom.function().inverse(value))};
  }
  return {};
}

// The product with its conjugate under one constant square root, which has the same zeros and more.
std::optional<Expr> norm_of(const Algebra& algebra, const Polynomial& polynomial) {
  for (const std::size_t generator : algebra.generators_in(polynomial)) {
    const Expr& atom = algebra.atoms()[generator];
    if (atom.is_constant() && atom.op() == Op::pow && atom.operand(1) == Rational(1, 2)) {
      return algebra.expr(polynomial *
                          compose(polynomial, generator, -Polynomial::generator(generator), {1}));
    }
  }
  return std::nullopt;
}

void collect_roots(const Expr& expr, const std::string& variable, int inversions,
                   std::vector<Expr>& roots) {
  if (inversions > max_inversions || !expr.mentions(variable)) {
    return;
  }
  Algebra algebra;
  for (const auto& factor : factorize(algebra.ratio(expr).above).factors) {
    const auto generators = generators_mentioning(algebra, factor.first, variable);
    if (generators.size() != 1) {
      continue;
    }
    const Expr atom = algebra.atoms()[generators.front()];
    const std::vector<Expr> values = generator_roots(algebra, factor.first, generators.front());
    if (const auto norm = values.empty() ? norm_of(algebra, factor.first) : std::nullopt) {
      collect_roots(*norm, variable, inversions + 1, roots);
    }
    for (const Expr& value : values) {
      if (atom.op() != Op::variable) {
        for (const Expr& inner : inverted(atom, value)) {
          collect_roots(inner, variable, inversions + 1, roots);
        }
      } else if (std::find(roots.begin(), roots.end(), value) == roots.end()) {
        roots.push_back(value);
      }
    }
  }
}

}  // namespace

std::vector<Expr> closed_roots(const Expr& expr, const std::string& variable) {
  std::vector<Expr> roots;
  collect_roots(expr, variable, 0, roots);
  return roots;
}

}  // namespace proviso::proof
