// What a comparison, an induction or Stirling's formula leaves is mostly tight far out, through the
// logarithm of a ratio near 1. Bounding that by a ratio is far quicker than a search.

#include <algorithm>
#include <array>

#include "prove/rewrite/expansions.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"
#include "prove/sums/steps.hpp"

namespace proviso::proof::sums {
namespace {

/// For u >= 1, each pair has log(u) between it. The first has for all u > 0.
std::array<std::pair<Expr, Expr>, 3> bounds_on_logarithm(const Expr& u) {
  const Expr z = (u - 1) / (u + 1);
  const Expr series = 2 * (z + pow(z, 3) / 3 + pow(z, 5) / 5 + pow(z, 7) / 7);
  return {{{1 - 1 / u, u - 1},
           {2 * z, (u - 1 / u) / 2},
           {series, series + pow(z, 8) * (u - 1 / u) / 18}}};
}

// `ratio`, which seems positive, with its factors turned so that each does.
std::optional<Expr> with_positive_factors(Search& search, const Goal& goal, const Algebra& algebra,
                                          Ratio ratio) {
  cancel(ratio.above, ratio.below);
  Factorization product = factorize(ratio);
  for (auto& [factor, exponent] : product.factors) {
    const Expr base = algebra.expr(factor);
    if (!within(search.kernel().enclose(goal, base).signs, Signs::nonnegative) &&
        overlap(signs_seen(search, goal, base), Signs::negative)) {
      factor = -factor;
      product.constant *= exponent % 2 == 0 ? 1 : -1;
    }
  }
  return product.constant.sign() > 0 ? std::optional(product_of(algebra, product)) : std::nullopt;
}

/// The claim is weight * logarithms + rest, where `logarithms` is log(ratio) by their laws.
struct Gathered {
  Expr weight;
  Expr logarithms = 0;
  Expr ratio = 1;
  Expr rest;
  std::vector<std::pair<Expr, std::int64_t>> factors{};
};

std::optional<Gathered> gathered_logarithms(const Expr& claim) {
  std::vector<Expr> logs = subexpressions(claim);
  std::erase_if(logs, [](const Expr& node) { return !node.calls(fn::log); });
  std::stable_partition(logs.begin(), logs.end(),
                        [](const Expr& node) { return !node.is_constant(); });
  Gathered found{0, 0, 1, claim};
  for (const Expr& node : logs) {
    const auto weight = coefficient_in(found.rest, node);
    found.weight = found.weight == 0 && !node.is_constant() ? weight.value_or(0) : found.weight;
    const Expr times = weight && found.weight != 0 ? normal_form(*weight / found.weight) : node;
    if (times.is_number() && times.number().is_integer() &&
        abs(times.number()) <= Algebra::max_power) {
      found.logarithms = times == 0 ? found.logarithms : found.logarithms + times * node;
      found.ratio = times == 0 ? found.ratio : found.ratio * pow(node.operand(), times);
      found.rest = substitute(found.rest, {{node, 0}});
      if (times != 0) {
        found.factors.emplace_back(node.operand(), times.number().to_int64().value_or(0));
      }
    } else if (!node.is_constant() && weight != Expr(0)) {
      return std::nullopt;
    }
  }
  return found.weight == 0 ? std::nullopt : std::optional(found);
}

Outcome by_bounded_logarithm(Search& search, const Goal& goal) {
  auto found = gathered_logarithms(goal.claim.expr);
  if (!found) {
    return {};
  }
  Expr ratio = normal_form(found->ratio);
  if (!is_plausible(search, goal.claiming(ratio - 1, Signs::nonnegative))) {
    ratio = normal_form(1 / ratio);
    found = {-found->weight, -found->logarithms, ratio, found->rest, found->factors};
    for (auto& factor : found->factors) {
      factor.second = -factor.second;
    }
  }
  const bool from_below = is_plausible(search, goal.claiming(found->weight, Signs::nonnegative));
  const Expr size = from_below ? found->weight : -found->weight;
  const auto bounds = bounds_on_logarithm(ratio);
  for (std::size_t k = 0; k < bounds.size() && !ratio.is_constant(); ++k) {
    const Expr& bound = from_below ? bounds[k].first : bounds[k].second;
    const Expr left = normal_form(found->rest + found->weight * bound);
    if (!is_plausible(search, goal.claiming(left, goal.claim.signs))) {
      continue;
    }
    const Expr gap = from_below ? log(ratio) - bound : bound - log(ratio);
    const Expr law = found->logarithms - log(ratio);
    const Search::Tactic in_one_variable = [&](const Goal& lemma) {
      const Side side{new_name(lemma), {.lower = k == 0 ? 0 : 1, .lower_open = k == 0}};
      const Search::Tactic from_one = [&](const Goal& alone) {
        return search.apply(alone, Monotone{side.name});
      };
      return by_naming_alone(search, lemma, ratio, side, k == 0 ? Search::Tactic{} : from_one);
    };
    const Combine rule{left + size * gap + found->weight * law,
                       {{size, Signs::nonnegative},
                        {law, Signs::zero},
                        {gap, Signs::nonnegative},
                        {left, goal.claim.signs}}};
    const Search::Tactic by_expanding = [&](const Goal& same) {
      return with_value(search, same, [&](const Goal& defined) {
        return search.apply(defined, Expand{log(ratio), found->factors}, by_identity(search));
      });
    };
    return search.apply_each(goal, rule, {by_expanding, in_one_variable, {}});
  }
  return {};
}

Outcome by_logarithmic_form(Search& search, const Goal& goal) {
  std::vector<Search::Attempt> attempts{[&] { return by_bounded_logarithm(search, goal); }};
  for (const std::string& name : goal.claim.expr.variables()) {
    // Bernoulli's inequality is of this kind.
    const auto is_slope = [&](const Expr& node) {
      return node.calls(fn::log) && !node.is_constant() && !node.mentions(name) &&
             coefficient_in(goal.claim.expr, node).value_or(0).mentions(name);
    };
    if (goal.range_of(name)->integer &&
        std::ranges::any_of(subexpressions(goal.claim.expr), is_slope)) {
      attempts.emplace_back([&] { return by_induction(search, goal, name); });
    }
  }
  attempts.emplace_back([&] { return search.solve(goal); });
  return search.any_of(attempts);
}

}  // namespace

std::optional<Logarithm> as_two_products(Search& search, const Goal& goal,
                                         bool (*is_special)(const Expr&)) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  Polynomial one = ratio.above;
  for (const std::size_t k : algebra.generators_in(ratio.above)) {
    if (is_special(algebra.atoms()[k])) {
      const std::int64_t exponent = ratio.above.terms().front().exponents.at(k);
      one = one.coefficient(k, exponent) * pow(Polynomial::generator(k), exponent);
    }
  }
  const Polynomial other = ratio.above - one;
  for (const auto& [gain, loss] : {std::pair(one, -other), std::pair(other, -one)}) {
    const auto larger = other.is_zero()
                            ? std::nullopt
                            : with_positive_factors(search, goal, algebra, {gain, ratio.below});
    if (const auto smaller =
            larger ? with_positive_factors(search, goal, algebra, {loss, ratio.below}) : larger) {
      return Logarithm{*larger, *smaller};
    }
  }
  return std::nullopt;
}

Outcome by_logarithms_then(Search& search, const Goal& goal, const Logarithm& rule,
                           const Search::Tactic& then) {
  const auto premises = search.kernel().premises(goal, rule, default_precision);
  std::vector tactics(premises ? premises->size() - 1 : 0, on_its_own(search));
  tactics.emplace_back([&](const Goal& logs) { return with_value(search, logs, then); });
  return search.apply_each(goal, rule, tactics);
}

Search::Tactic as_leftover(Search& search) {
  const Search::Tactic when_defined = [&search](const Goal& goal) {
    const auto is_varying_exponential = [](const Expr& node) {
      return is_exponential(node) && !node.is_constant();
    };
    if (Outcome seen = search.glance(goal); seen.settled()) {
      return seen;
    }
    const auto rule = as_two_products(search, goal, is_varying_exponential);
    if (!rule) {
      return by_logarithmic_form(search, goal);
    }
    const Search::Tactic in_logarithms = [&](const Goal& logs) {
      return by_logarithmic_form(search, logs);
    };
    return search.any_of({[&] { return by_logarithms_then(search, goal, *rule, in_logarithms); },
                          [&] { return search.solve(goal); }});
  };
  return [&search, when_defined](const Goal& goal) {
    if (!within(goal.claim.signs, Signs::nonnegative) || goal.claim.signs == Signs::zero ||
        search.shape(goal.claim.expr).algebraic || has_corners(search, goal) ||
        !discrete_parts(goal.claim.expr).empty()) {
      return on_its_own(search)(goal);
    }
    // Mostly it does not matter that an index is at most n.
    const bool needs_facts = !is_plausible(search, {goal.box, {}, goal.claim});
    const Forget rule = forgetting(goal, [&](std::size_t k) {
      const Fact& fact = goal.facts[k];
      return !restricts(fact) || !discrete_parts(fact.expr).empty() ||
             (!needs_facts &&
              !std::ranges::includes(goal.claim.expr.variables(), fact.expr.variables()));
    });
    return search.apply(goal, rule,
                        [&](const Goal& plain) { return with_value(search, plain, when_defined); });
  };
}

}  // namespace proviso::proof::sums
