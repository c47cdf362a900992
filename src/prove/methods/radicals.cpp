#include <algorithm>
#include <set>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// The variable is raised to this power, which multiplies the degree of the claim.
constexpr int max_common_degree = 60;

/// direction * scale * (variable - zero), with direction 1 or -1 and a positive scale.
struct Ray {
  std::string variable;
  Rational zero;
  int direction = 1;
  Rational scale = 1;

  [[nodiscard]] bool is_along(const Ray& other) const {
    return variable == other.variable && zero == other.zero && direction == other.direction;
  }
};

int degree_of(const Expr& root) {
  return static_cast<int>(*root.operand(1).number().denominator().to_int64());
}

// The rays, each of its own variable, of whose powers the root's operand is a multiple. A ray
// that comes out of the root whole is left out.
std::vector<Ray> rays_under(Search& search, const Goal& goal, const Expr& root) {
  if (!is_root(root)) {
    return {};
  }
  Algebra algebra;
  const Factorization product = factorize(algebra.ratio(root.operand(0)));
  std::vector<Ray> rays;
  for (const auto& [factor, exponent] : product.factors) {
    if (factor.total_degree() != 1 || algebra.generators_in(factor).size() != 1 ||
        !has_only_variables(algebra)) {
      return {};
    }
    const std::size_t x = algebra.generators_in(factor).front();
    const Expr& variable = algebra.atoms()[x];
    const Rational slope = factor.coefficient(x, 1).constant().value();
    const Rational zero = -factor.coefficient(x, 0).constant().value() / slope;
    const Signs side = evident_signs(search, goal, variable - zero);
    // A lone ray is on the side where the root has a value.
    const bool alone = product.factors.size() == 1 && exponent == 1;
    if (!alone && within(Signs::nonzero, side)) {
      return {};
    }
    const bool falls =
        alone ? (product.constant * slope).sign() < 0 : overlap(side, Signs::negative);
    if (exponent % degree_of(root) != 0) {
      rays.push_back(
          {variable.name(), zero, falls ? -1 : 1, alone ? abs(product.constant * slope) : 1});
    }
  }
  return product.factors.size() == root.variables().size() ? rays : std::vector<Ray>();
}

// Puts zero +- s^degree for the variable, after which the laws take s out of each root.
Outcome by_root_variable(Search& search, const Goal& goal, const Ray& ray, int degree,
                         const Search::Tactic& then) {
  const Expr variable = Expr::variable(ray.variable);
  const Range& range = *goal.range_of(ray.variable);
  const Edge near = ray.direction > 0 ? Edge::lower : Edge::upper;
  const Edge far = ray.direction > 0 ? Edge::upper : Edge::lower;
  const Expr root = pow(ray.scale * distance(near, variable, ray.zero), Rational(1, degree));

  Range roots{0};
  for (const Edge edge : {near, far}) {
    const Edge own = edge == near ? Edge::lower : Edge::upper;
    const Rational reach =
        (range.end(edge).value_or(ray.zero) - ray.zero) * ray.direction * ray.scale;
    if (!range.end(edge) || reach.sign() < 0) {
      continue;
    }
    const auto exact = exact_root(reach, degree);
    const auto bound =
        exact ? exact
              : plain_bound(pow(Interval(reach, default_precision), Rational(1, degree)), own);
    roots = bound ? roots.cut(own, *bound, exact && range.is_open(edge)).value_or(roots) : roots;
  }
  std::vector<Search::Tactic> tactics;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const auto& end = roots.end(edge)) {
      const Raise rule =
          edge == Edge::lower ? Raise{root, *end, degree} : Raise{*end, root, degree};
      tactics.emplace_back([&search, rule](const Goal& premise) {
        const Proof direct = by_one_leaf(search, premise);
        return direct ? Outcome{direct} : search.apply(premise, rule);
      });
    }
  }
  tactics.insert(tactics.end(), {Search::Tactic{}, then});
  const std::string name = new_name(goal);
  const Expr power = pow(Expr::variable(name), degree) / ray.scale;
  return search.apply_each(goal,
                           Change{variable,
                                  ray.direction > 0 ? ray.zero + power : ray.zero - power,
                                  {{{name, roots}, root}}},
                           tactics);
}

Outcome by_linear_radicand(Search& search, const Goal& goal, const Search::Tactic& then) {
  std::optional<Ray> chosen;
  Rational degree = 1;
  for (const Expr& node : subexpressions(restricting_exprs(goal))) {
    for (const Ray& ray : rays_under(search, goal, node)) {
      if (!chosen || ray.is_along(*chosen)) {
        // The scale keeps a lone root free of irrational factors; several have none in common.
        chosen = Ray{ray.variable, ray.zero, ray.direction,
                     !chosen || chosen->scale == ray.scale ? ray.scale : 1};
        degree = lcm(degree, degree_of(node));
      }
    }
  }
  if (!chosen || degree > max_common_degree) {
    return {};
  }
  return by_root_variable(search, goal, *chosen, static_cast<int>(*degree.to_int64()), then);
}

// The number of distinct products of roots that are left in `expr`.
std::size_t root_products(const Expr& expr) {
  Algebra algebra;
  std::set<std::vector<std::int64_t>> products;
  for (const Polynomial::Term& term : algebra.ratio(expr).above.terms()) {
    std::vector<std::int64_t> powers;
    for (std::size_t i = 0; i < algebra.atoms().size(); ++i) {
      const Expr& atom = algebra.atoms()[i];
      powers.push_back(is_root(atom) && !atom.is_constant() ? term.exponents.at(i) : 0);
    }
    if (std::any_of(powers.begin(), powers.end(), [](std::int64_t power) { return power > 0; })) {
      products.insert(powers);
    }
  }
  return products.size();
}

// The claim is a + b.
Outcome by_raising(Search& search, const Goal& goal, const Expr& a, const Expr& b, int degree,
                   const Search::Tactic& then) {
  const Signs a_seen = signs_seen(search, goal, a);
  const Signs b_seen = signs_seen(search, goal, b);
  if (within(Signs::nonzero, a_seen) || within(Signs::nonzero, b_seen)) {
    return then ? Outcome{}
                : search.apply(goal,
                               Cases{{within(Signs::nonzero, b_seen) ? b : a, Signs::nonnegative}});
  }
  if (overlap(a_seen, Signs::negative)) {
    return search.apply(goal, Raise{b, -a, degree}, then);
  }
  if (overlap(b_seen, Signs::negative)) {
    return search.apply(goal, Raise{a, -b, degree}, then);
  }
  const bool strict = goal.claim.signs == Signs::positive;
  return search.apply(goal, Combine{a + b,
                                    {{a, inside(strict && a_seen == Signs::positive)},
                                     {b, inside(strict && a_seen != Signs::positive)}}});
}

// With `then`, only if that leaves fewer roots.
Outcome by_powers(Search& search, const Goal& goal, const Search::Tactic& then) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  std::vector<std::size_t> roots = algebra.generators_in(ratio.above);
  const auto is_other = [&](std::size_t i) { return !is_root(algebra.atoms()[i]); };
  std::erase_if(roots, [&](std::size_t i) {
    return algebra.atoms()[i].is_constant() || algebra.atoms()[i].op() == Op::variable;
  });
  // Raising a logarithm or a sine to a power only makes it harder to remove.
  if (roots.empty() || !ratio.below.constant() ||
      std::any_of(roots.begin(), roots.end(), is_other)) {
    return {};
  }
  const int degree = degree_of(algebra.atoms()[roots.back()]);
  std::vector<Expr> gains;
  std::vector<Expr> losses;
  for (const Polynomial::Term& term : ratio.above.terms()) {
    (term.coefficient.sign() > 0 ? gains : losses).push_back(algebra.expr(term));
  }
  const Polynomial without = ratio.above.coefficient(roots.back(), 0);
  std::optional<std::pair<Expr, Expr>> best;
  std::size_t fewest = root_products(goal.claim.expr) + (then ? 0 : 2);
  for (const auto& parts : {std::pair(algebra.expr(ratio.above - without), algebra.expr(without)),
                            std::pair(sum(gains), sum(losses))}) {
    const std::size_t left = root_products(pow(parts.first, degree) - pow(-parts.second, degree));
    if (left < fewest) {
      fewest = left;
      best = parts;
    }
  }
  return best ? search.guess([&] {
    return by_raising(search, goal, best->first, best->second, degree, then);
  })
              : Outcome{};
}

// Removes a root by a change of variable or by raising both sides to a power.
Outcome by_removing_roots(Search& search, const Goal& goal) {
  return search.any_of({[&] { return by_powers(search, goal, {}); },
                        [&] { return by_linear_radicand(search, goal, {}); }});
}

Outcome by_reducing_radicand(Search& search, const Goal& goal) {
  return by_linear_radicand(search, goal, by_reductions(search));
}

Outcome by_reducing_powers(Search& search, const Goal& goal) {
  return by_powers(search, goal, by_reductions(search));
}

// The structural stage looks at the claim alone.
Outcome by_radicand_of_fact(Search& search, const Goal& goal) {
  const Search::Tactic solve = [&](const Goal& plain) { return search.solve(plain); };
  return by_linear_radicand(search, goal, [&](const Goal& changed) {
    return by_laws(search, changed, solve).value_or(Outcome{});
  });
}

bool has_root_in_fact(Search& search, const Goal& goal) {
  return std::any_of(goal.facts.begin(), goal.facts.end(), [&](const Fact& fact) {
    const Shape& shape = search.shape(fact.expr);
    return restricts(fact) && shape.algebraic && !shape.rational;
  });
}

}  // namespace

Method radicals_method() {
  return {.name = "powers",
          .meaning = "Both sides are raised to a power, or a root becomes the variable.",
          .turns = {{.stage = Stage::reducing,
                     .place = 10,
                     .run = by_reducing_radicand,
                     .applies = has_functions},
                    {.stage = Stage::reducing,
                     .place = 40,
                     .run = by_reducing_powers,
                     .applies = has_functions},
                    {.stage = Stage::competing,
                     .place = 45,
                     .run = by_radicand_of_fact,
                     .applies = has_root_in_fact},
                    {.stage = Stage::structural,
                     .place = 40,
                     .run = by_removing_roots,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
