#include <algorithm>

#include "expr/function.hpp"
#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// `polynomial` as a product of factors that seem positive; nothing if it does not seem positive.
std::optional<Expr> positive_product(Search& search, const Goal& goal, const Algebra& algebra,
                                     const Polynomial& polynomial) {
  Factorization product = factorize(polynomial);
  Expr form = 1;
  for (const auto& [factor, exponent] : product.factors) {
    const Signs seen = signs_seen(search, goal, algebra.expr(factor)) & Signs::nonzero;
    const std::vector<std::size_t> generators = algebra.generators_in(factor);
    const auto is_logarithm = [&](std::size_t i) {
      return algebra.atoms()[i].calls(fn::log) && !algebra.atoms()[i].is_constant();
    };
    // The logarithm of a sum with a logarithm in it is harder than what it came from.
    if (seen == Signs::nonzero ||
        (factor.size() > 1 && std::any_of(generators.begin(), generators.end(), is_logarithm))) {
      return std::nullopt;
    }
    const bool flip = seen == Signs::negative;
    form = form * pow(algebra.expr(flip ? -factor : factor), exponent);
    product.constant *= flip && exponent % 2 != 0 ? -1 : 1;
  }
  return product.constant.sign() > 0 ? std::optional(product.constant * form) : std::nullopt;
}

// A closed end at which `product` is 0, and so has no logarithm, is taken apart.
std::optional<Split> vanishing_end(Search& search, const Goal& goal, const Expr& product) {
  for (const auto& [name, range] : moving_sides(goal)) {
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      const auto& end = range.end(edge);
      if (end && !range.is_open(edge) &&
          search.kernel().enclose(goal.with(name, {end, end}), product).signs == Signs::zero) {
        return Split{name, *end, true};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Outcome by_logarithms(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  std::vector<std::size_t> exponentials = algebra.generators_in(ratio.above);
  std::erase_if(exponentials, [&](std::size_t i) {
    const Expr& atom = algebra.atoms()[i];
    return !is_exponential(atom) || atom.is_constant() != goal.claim.expr.is_constant();
  });
  if (exponentials.empty() || !ratio.below.constant()) {
    return {};
  }
  // The terms with the same exponentials as the first, and the others.
  const auto part_like_first = [&](const Polynomial& whole) {
    const Polynomial::Term first = whole.terms().front();
    Polynomial part = whole;
    for (const std::size_t i : exponentials) {
      part = part.coefficient(i, first.exponents.at(i)) *
             pow(Polynomial::generator(i), first.exponents.at(i));
    }
    return part;
  };
  const Polynomial one = part_like_first(ratio.above);
  const Polynomial other = ratio.above - one;
  if (other.is_zero() || !(part_like_first(other) == other)) {
    return {};
  }
  const bool first_larger =
      !overlap(signs_seen(search, goal, algebra.expr(one)), Signs::negative) &&
      !overlap(signs_seen(search, goal, algebra.expr(other)), Signs::positive);
  const auto larger = positive_product(search, goal, algebra, first_larger ? one : other);
  const auto smaller = positive_product(search, goal, algebra, first_larger ? -other : -one);
  if (!larger || !smaller) {
    return {};
  }
  const auto end = vanishing_end(search, goal, *larger * *smaller);
  return search.apply(goal, end ? Rule(*end) : Rule(Logarithm{*larger, *smaller}));
}

Method logarithms_method() {
  return {.name = "logarithms",
          .meaning = "The logarithms of the two sides are compared.",
          .turns = {{.stage = Stage::restating,
                     .place = 40,
                     .run = by_logarithms,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
