#include "prove/sums/gosper.hpp"

#include <algorithm>
#include <map>

#include "prove/search/symbolic.hpp"
#include "prove/sums/terms.hpp"

namespace proviso::proof::sums {
namespace {

/// Factors further apart than this, and polynomials of a higher degree, make too long an answer.
constexpr int max_dispersion = 30;
constexpr int max_ansatz_degree = 40;

// In this file the index is generator 0.
Polynomial shifted(const Polynomial& a, const Rational& by) {
  return compose(a, 0, Polynomial::generator(0) + Polynomial(by), {1});
}

Polynomial leading(const Polynomial& a) { return a.coefficient(0, a.degree(0)); }

// The integer h with u(i) = v(i + h), up to a number.
std::optional<int> dispersion(const Polynomial& u, const Polynomial& v) {
  const std::int64_t degree = u.degree(0);
  if (degree < 1 || degree != v.degree(0)) {
    return std::nullopt;
  }
  Ratio gap{u.coefficient(0, degree - 1) * leading(v) - v.coefficient(0, degree - 1) * leading(u),
            leading(u) * leading(v) * Polynomial(degree)};
  cancel(gap.above, gap.below);
  const auto h = gap.below.constant() ? gap.above.constant() : std::nullopt;
  return h && h->is_integer() && abs(*h) <= max_dispersion &&
                 u * leading(v) == shifted(v, *h) * leading(u)
             ? std::optional(static_cast<int>(h->to_int64().value()))
             : std::nullopt;
}

// Leaves `ratio` such that the old one is ratio(i) c(i + 1)/c(i), and returns c. No factor above
// is then one below, shifted upward.
Polynomial take_shifts(Ratio& ratio) {
  cancel(ratio.above, ratio.below);
  for (const auto& above : factorize(ratio.above).factors) {
    for (const auto& below : factorize(ratio.below).factors) {
      if (const auto h = dispersion(above.first, below.first); h && *h > 0) {
        Polynomial c{1};
        for (int k = 0; k < *h; ++k) {
          c = c * shifted(below.first, k);
        }
        ratio = {ratio.above * c, ratio.below * shifted(c, 1)};
        return c * take_shifts(ratio);
      }
    }
  }
  return {1};
}

/// scale * c = image of x, plus rest.
struct Reduced {
  Polynomial rest;
  Polynomial x{};
  Polynomial scale{1};
};

// Reduces c by the images a(i) x(i + 1) - b(i) x(i) of polynomials x, without dividing.
Reduced reduced(const Polynomial& a, const Polynomial& b, const Polynomial& c) {
  std::int64_t most = c.degree(0) + 1;
  if (const std::int64_t degree = a.degree(0); degree > 0 && leading(a) == leading(b)) {
    Ratio special{b.coefficient(0, degree - 1) - a.coefficient(0, degree - 1), leading(a)};
    cancel(special.above, special.below);
    const Rational root = special.below.constant() ? special.above.constant().value_or(0) : 0;
    most = std::max(most, root.to_int64().value_or(0));
  }
  std::map<std::int64_t, std::pair<Polynomial, Polynomial>> images;
  const auto reduce = [&](Reduced state) {
    while (images.contains(state.rest.degree(0))) {
      const auto& [image, x] = images.at(state.rest.degree(0));
      Ratio factor{leading(state.rest), leading(image)};
      cancel(factor.above, factor.below);
      state = {factor.below * state.rest - factor.above * image,
               factor.below * state.x + factor.above * x, factor.below * state.scale};
    }
    return state;
  };
  for (std::int64_t k = 0; k <= std::min<std::int64_t>(most, max_ansatz_degree); ++k) {
    const Polynomial x = pow(Polynomial::generator(0), k);
    if (const Reduced state = reduce({a * shifted(x, 1) - b * x}); !state.rest.is_zero()) {
      images[state.rest.degree(0)] = {state.rest, state.scale * x - state.x};
    }
  }
  return reduce({c});
}

std::optional<Expr> factorial_ratio(const Expr& operand, const Expr& index) {
  const auto slope = coefficient_in(operand, index);
  if (!slope || !slope->is_number() || !slope->number().is_integer() ||
      abs(slope->number()) > max_dispersion) {
    return std::nullopt;
  }
  Expr ratio = 1;
  for (int k = 0; k < abs(slope->number()); ++k) {
    ratio = slope->number().sign() > 0 ? ratio * (operand + k + 1) : ratio / (operand - k);
  }
  return ratio;
}

}  // namespace

Expr Hypergeometric::kernel() const {
  Expr result = 1;
  for (const auto& [atom, exponent] : powers) {
    result = exponent > 0 ? result * pow(atom, exponent) : result / pow(atom, -exponent);
  }
  return result;
}

std::optional<Expr> ratio_of_atom(const Expr& atom, const Expr& index) {
  if (atom.operands().empty()) {
    return std::nullopt;
  }
  const Expr& a = atom.operands().front();
  const Expr& b = atom.operands().back();
  if (atom.calls(fn::factorial)) {
    return factorial_ratio(a, index);
  }
  if (atom.calls(fn::binomial)) {
    const auto row = factorial_ratio(a, index);
    const auto column = factorial_ratio(b, index);
    const auto rest = factorial_ratio(a - b, index);
    return row && column && rest ? std::optional(*row / (*column * *rest)) : std::nullopt;
  }
  const bool is_power = atom.op() == Op::pow && !a.mentions(index.name());
  const auto slope = is_power || atom.calls(fn::exp) ? coefficient_in(b, index) : std::nullopt;
  return slope ? std::optional(is_power ? pow(a, *slope) : exp(*slope)) : std::nullopt;
}

std::optional<std::vector<Hypergeometric>> hypergeometric_parts(const Expr& term,
                                                                const Expr& index) {
  Algebra algebra;
  algebra.ratio(index);
  const Ratio ratio = algebra.ratio(term);
  std::vector<std::size_t> special;
  for (std::size_t k = 1; k < algebra.atoms().size(); ++k) {
    if (algebra.atoms()[k].mentions(index.name()) &&
        (ratio.above.degree(k) > 0 || ratio.below.degree(k) > 0)) {
      if (!ratio_of_atom(algebra.atoms()[k], index)) {
        return std::nullopt;
      }
      special.push_back(k);
    }
  }
  // The terms of a polynomial with the same special atoms as its first.
  const auto take_first = [&](Polynomial& whole, std::vector<std::int64_t>& exponents) {
    const Polynomial::Term first = whole.terms().front();
    Polynomial part = whole;
    Polynomial monomial{1};
    for (const std::size_t k : special) {
      exponents.push_back(first.exponents.at(k));
      part = part.coefficient(k, exponents.back());
      monomial = monomial * pow(Polynomial::generator(k), exponents.back());
    }
    whole = whole - part * monomial;
    return part;
  };
  Ratio left = ratio;
  std::vector<std::int64_t> under;
  const Polynomial below = take_first(left.below, under);
  if (!left.below.is_zero()) {
    return std::nullopt;
  }
  std::vector<Hypergeometric> parts;
  while (!left.above.is_zero()) {
    std::vector<std::int64_t> over;
    Hypergeometric part{algebra.expr(Ratio{take_first(left.above, over), below}), {}};
    for (std::size_t k = 0; k < special.size(); ++k) {
      if (over[k] != under[k]) {
        part.powers.emplace_back(algebra.atoms()[special[k]], over[k] - under[k]);
      }
    }
    parts.push_back(std::move(part));
  }
  return parts;
}

Expr ratio_of(const Hypergeometric& term, const Expr& index) {
  Expr ratio = substitute(term.rational, {{index, index + 1}}) / term.rational;
  for (const auto& [atom, exponent] : term.powers) {
    ratio = ratio * pow(ratio_of_atom(atom, index).value(), exponent);
  }
  return ratio;
}

std::optional<Antidifference> antidifference(const Hypergeometric& term, const Expr& index) {
  Algebra algebra;
  algebra.ratio(index);
  const Ratio rational = algebra.ratio(term.rational);
  Ratio ratio = algebra.ratio(ratio_of({1, term.powers}, index));
  ratio = {ratio.above * rational.below, ratio.below * shifted(rational.below, 1)};
  const Polynomial taken = take_shifts(ratio);
  const Polynomial before = shifted(ratio.below, -1);
  const Reduced found = reduced(ratio.above, before, rational.above * taken);
  Ratio primitive{before * found.x, found.scale * taken * rational.below};
  Ratio rest{found.rest, found.scale * taken * rational.below};
  cancel(rest.above, rest.below);
  if (rest.above.degree(0) > 0 || rest.below.degree(0) > 0) {
    return std::nullopt;
  }
  // A rational primitive is chosen to vanish far out, if it is bounded there.
  if (term.powers.empty() && primitive.above.degree(0) == primitive.below.degree(0)) {
    primitive = {
        primitive.above * leading(primitive.below) - primitive.below * leading(primitive.above),
        primitive.below * leading(primitive.below)};
  }
  // y * y^(n - i) must become y^(n - i + 1), which has a value at y = 0 and i = n + 1.
  Hypergeometric result = term;
  for (auto& [atom, exponent] : result.powers) {
    if (atom.op() == Op::pow && !atom.operand(0).is_constant() && exponent == 1 &&
        coefficient_in(atom.operand(1), index) == Expr(-1)) {
      const Ratio base = algebra.ratio(atom.operand(0));
      primitive = {primitive.above * base.below, primitive.below * base.above};
      atom = pow(atom.operand(0), canonical(atom.operand(1) + 1));
    }
  }
  cancel(primitive.above, primitive.below);
  return Antidifference{
      primitive.above.is_zero() ? 0 : product_of(algebra, factorize(primitive)) * result.kernel(),
      algebra.expr(rest)};
}

std::optional<Expr> antiquotient(const Expr& factor, const Expr& index) {
  const auto parts = hypergeometric_parts(factor, index);
  if (!parts || parts->size() != 1) {
    return std::nullopt;
  }
  Algebra algebra;
  algebra.ratio(index);
  Ratio ratio = algebra.ratio(parts->front().rational);
  const Polynomial rising = take_shifts(ratio);
  std::swap(ratio.above, ratio.below);
  const Polynomial falling = take_shifts(ratio);
  std::swap(ratio.above, ratio.below);
  Expr result = product_of(algebra, factorize(Ratio{rising, falling}));
  Factorization left = factorize(ratio);
  Expr constant = left.constant;
  for (const auto& [base, exponent] : left.factors) {
    const Expr linear = algebra.expr(base * Polynomial(1 / leading(base).constant().value_or(1)));
    if (base.degree(0) == 0) {
      constant = constant * pow(algebra.expr(base), exponent);
    } else if (base.degree(0) > 1 || !leading(base).constant()) {
      return std::nullopt;
    } else if (const Expr start = canonical(linear - index);
               start.is_constant() ||
               Algebra().ratio(start).above.terms().front().coefficient.sign() > 0) {
      constant = constant * pow(*leading(base).constant(), exponent);
      result = result * pow(fn::factorial(canonical(linear - 1)), exponent);
    } else {
      // n - i is the quotient of 1/(n - i)!.
      constant = constant * pow(-*leading(base).constant(), exponent);
      result = result / pow(fn::factorial(canonical(-linear)), exponent);
    }
  }
  for (const auto& [atom, exponent] : parts->front().powers) {
    if (is_counting(atom)) {
      return std::nullopt;
    }
    const Expr& power = atom.operands().back();
    const Expr total =
        canonical(exponent * index *
                  (substitute(power, {{index, 0}}) + substitute(power, {{index, index - 1}})) / 2);
    result = result * (atom.op() == Op::pow ? pow(atom.operand(0), total) : exp(total));
  }
  constant = canonical(constant);
  return constant == 1 ? result : result * pow(constant, index);
}

}  // namespace proviso::proof::sums
