#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// a x^2 + b x + c = ((2 a x + b)^2 + (4 a c - b^2)) / (4 a).
Outcome by_completed_square(Search& search, const Goal& goal, const Algebra& algebra,
                            const Polynomial& claim, std::size_t x) {
  const Polynomial a = claim.coefficient(x, 2);
  const Polynomial b = claim.coefficient(x, 1);
  const Expr leading = algebra.expr(a);
  const Expr rest = algebra.expr(Polynomial(4) * a * claim.coefficient(x, 0) - b * b);
  const Expr square = pow(algebra.expr(Polynomial(2) * a * Polynomial::generator(x) + b), 2);
  const Combine rule{(square + rest) / (4 * leading),
                     {{leading, Signs::positive}, {rest, goal.claim.signs}}};
  if (goal.claim.signs == Signs::positive ||
      !search.glance(goal.claiming(leading, Signs::positive)).counterexample) {
    return search.apply(goal, rule);
  }
  // Where a may be 0: (a x^2 + c)^2 - (b x)^2 = (a x^2 - c)^2 + (4 a c - b^2) x^2.
  const Expr& variable = algebra.atoms()[x];
  const Expr last = algebra.expr(claim.coefficient(x, 0));
  const Expr even = leading * pow(variable, 2) + last;
  const Expr odd = algebra.expr(b) * variable;
  const Search::Tactic adding = [&](const Goal& part) {
    return search.apply(part, Combine{even + odd});
  };
  const Search::Tactic squaring = [&](const Goal& part) {
    return search.apply(part, Raise{even, -odd}, [&](const Goal& raised) {
      return search.apply(
          raised, Combine{pow(leading * pow(variable, 2) - last, 2) + rest * pow(variable, 2)});
    });
  };
  const std::vector<Fact> lemmas{
      {rest, Signs::nonnegative}, {leading, Signs::nonnegative}, {last, Signs::nonnegative}};
  return given_lemmas(search, goal, lemmas, [&](const Goal& given) {
    return search.apply_each(given, Cases{{odd, Signs::nonnegative}}, {adding, squaring});
  });
}

// The claim in the powers of the distances to one variable's ends (Bernstein's basis, if it has
// two), with each coefficient a claim about the other variables.
Outcome by_each_coefficient(Search& search, const Goal& goal, const Algebra& algebra,
                            const Polynomial& claim, std::size_t x) {
  const Expr& variable = algebra.atoms()[x];
  const Range& range = *goal.range_of(variable.name());
  const bool strict = goal.claim.signs == Signs::positive;
  if ((!range.lower && !range.upper) || (strict && range.is_bounded())) {
    return {};
  }
  const Edge edge = range.lower ? Edge::lower : Edge::upper;
  const Polynomial t = Polynomial::generator(x);
  const Expr near = distance(edge, variable, *range.end(edge));
  Combine rule{0, {{near, inside(range.is_open(edge))}}};
  Polynomial moved;
  Expr far = 1;
  const std::int64_t degree = claim.degree(x);
  if (range.is_bounded()) {
    moved = compose(claim, x, *range.lower + *range.upper * t, Polynomial(1) + t) *
            Polynomial(pow(*range.upper - *range.lower, -degree));
    far = *range.upper - variable;
    rule.parts.push_back({far, Signs::nonnegative});
  } else {
    moved = compose(claim, x, range.lower ? *range.lower + t : *range.upper - t, Polynomial(1));
  }
  bool needs_positive = strict;
  for (std::int64_t power = 0; power <= degree; ++power) {
    const Expr coefficient = algebra.expr(moved.coefficient(x, power));
    const bool positive = needs_positive && (power == 0 || range.is_open(edge)) &&
                          signs_seen(search, goal, coefficient) == Signs::positive;
    needs_positive = needs_positive && !positive;
    rule.parts.push_back({coefficient, inside(positive)});
    rule.form = rule.form + coefficient * pow(near, power) * pow(far, degree - power);
  }
  return search.apply(goal, rule);
}

// Completed squares, and one variable's coefficients.
Outcome by_polynomial_structure(Search& search, const Goal& goal) {
  if (!search.shape(goal.claim.expr).polynomial ||
      (goal.claim.signs != Signs::positive && goal.claim.signs != Signs::nonnegative)) {
    return {};
  }
  Algebra algebra;
  const Polynomial claim = algebra.expand(goal.claim.expr);
  std::vector<std::size_t> variables = algebra.generators_in(claim);
  std::erase_if(variables, [&](std::size_t x) { return algebra.atoms()[x].is_constant(); });
  std::stable_sort(variables.begin(), variables.end(),
                   [&](std::size_t x, std::size_t y) { return claim.degree(x) < claim.degree(y); });
  std::vector<Search::Attempt> attempts;
  for (const std::size_t x : variables) {
    if (claim.degree(x) == 2) {
      attempts.emplace_back(
          [&, x] { return by_completed_square(search, goal, algebra, claim, x); });
    }
  }
  for (const std::size_t x : variables) {
    if (variables.size() > 1) {
      attempts.emplace_back(
          [&, x] { return by_each_coefficient(search, goal, algebra, claim, x); });
    }
  }
  return search.any_of(attempts);
}

}  // namespace

Method polynomials_method() {
  return {
      .name = "polynomials",
      .meaning = "A square is completed, or each coefficient in one variable has the right sign.",
      .turns = {{.stage = Stage::structural,
                 .place = 70,
                 .run = by_polynomial_structure,
                 .applies = is_polynomial_claim}}};
}

}  // namespace proviso::proof
