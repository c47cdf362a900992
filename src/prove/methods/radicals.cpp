#include <algorithm>
#include <set>

#include "prove/methods/methods.hpp"
#include "prove/rewrite/expansions.hpp"
#include "prove/search/limits.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr int max_common_degree = 60;

/// direction * (variable - zero), with direction 1 or -1.
struct Ray {
  std::string variable;
  Rational zero;
  int direction = 1;

  friend bool operator==(const Ray&, const Ray&) = default;
};

int degree_of(const Expr& root) {
  return static_cast<int>(*root.operand(1).number().denominator().to_int64());
}

// The ray of which the root's operand is a positive multiple.
std::optional<Ray> ray_under(const Expr& root) {
  if (!is_root(root) || root.variables().size() != 1) {
    return std::nullopt;
  }
  Algebra algebra;
  const Ratio ratio = algebra.ratio(root.operand(0));
  if (algebra.atoms().size() != 1 || !ratio.below.constant() || ratio.above.degree(0) != 1) {
    return std::nullopt;
  }
  const Rational slope = *ratio.above.coefficient(0, 1).constant();
  return Ray{root.variables().front(), -*ratio.above.coefficient(0, 0).constant() / slope,
             slope.sign()};
}

// Puts zero +- s^degree for the variable, after which the laws take s out of each root.
Outcome by_root_variable(Search& search, const Goal& goal, const Ray& ray, int degree) {
  const Expr variable = Expr::variable(ray.variable);
  const Range& range = *goal.range_of(ray.variable);
  const Edge near = ray.direction > 0 ? Edge::lower : Edge::upper;
  const Edge far = ray.direction > 0 ? Edge::upper : Edge::lower;
  const Expr root = pow(distance(near, variable, ray.zero), Rational(1, degree));

  Range roots{0};
  for (const Edge edge : {near, far}) {
    const Edge own = edge == near ? Edge::lower : Edge::upper;
    const Rational reach = (range.end(edge).value_or(ray.zero) - ray.zero) * ray.direction;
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
  tactics.resize(tactics.size() + 2);
  const std::string name = new_name(goal);
  const Expr power = pow(Expr::variable(name), degree);
  return search.apply_each(goal,
                           Change{variable,
                                  ray.direction > 0 ? ray.zero + power : ray.zero - power,
                                  {{{name, roots}, root}}},
                           tactics);
}

Outcome by_linear_radicand(Search& search, const Goal& goal) {
  std::optional<Ray> chosen;
  Rational degree = 1;
  for (const Expr& node : subexpressions(goal.claim.expr)) {
    const auto ray = ray_under(node);
    if (ray && (!chosen || ray == chosen)) {
      chosen = ray;
      degree = lcm(degree, degree_of(node));
    }
  }
  if (!chosen || degree > max_common_degree) {
    return {};
  }
  return by_root_variable(search, goal, *chosen, static_cast<int>(*degree.to_int64()));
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
Outcome by_raising(Search& search, const Goal& goal, const Expr& a, const Expr& b, int degree) {
  const Signs a_seen = signs_seen(search, goal, a);
  const Signs b_seen = signs_seen(search, goal, b);
  if (within(Signs::nonzero, a_seen) || within(Signs::nonzero, b_seen)) {
    return search.apply(goal, Cases{{within(Signs::nonzero, b_seen) ? b : a, Signs::nonnegative}});
  }
  if (overlap(a_seen, Signs::negative)) {
    return search.apply(goal, Raise{b, -a, degree});
  }
  if (overlap(b_seen, Signs::negative)) {
    return search.apply(goal, Raise{a, -b, degree});
  }
  const bool strict = goal.claim.signs == Signs::positive;
  return search.apply(goal, Combine{a + b,
                                    {{a, inside(strict && a_seen == Signs::positive)},
                                     {b, inside(strict && a_seen != Signs::positive)}}});
}

Outcome by_powers(Search& search, const Goal& goal) {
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
  std::size_t fewest = root_products(goal.claim.expr) + 2;
  for (const auto& parts : {std::pair(algebra.expr(ratio.above - without), algebra.expr(without)),
                            std::pair(sum(gains), sum(losses))}) {
    const std::size_t left = root_products(pow(parts.first, degree) - pow(-parts.second, degree));
    if (left < fewest) {
      fewest = left;
      best = parts;
    }
  }
  return best ? search.guess(
                    [&] { return by_raising(search, goal, best->first, best->second, degree); })
              : Outcome{};
}

// Removes a root by a change of variable or by raising both sides to a power.
Outcome by_removing_roots(Search& search, const Goal& goal) {
  return search.any_of(
      {[&] { return by_powers(search, goal); }, [&] { return by_linear_radicand(search, goal); }});
}

}  // namespace

Method radicals_method() {
  return {.name = "powers",
          .meaning = "Both sides are raised to a power, or a root becomes the variable.",
          .turns = {{.stage = Stage::structural,
                     .place = 40,
                     .run = by_removing_roots,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
