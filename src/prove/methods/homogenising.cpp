// An assumption with terms of two degrees says that a form u is 1, or at least or at most 1. Each
// term of the claim is raised to the highest degree by a power of u, or of a root of u. The claim
// is then homogeneous, and needs the assumption no longer.

#include <algorithm>
#include <numeric>

#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// The claim is the sum of `parts`, and `unit`, of degree `step`, differs from 1 by `gap`.
Combine raised_by(const Algebra& algebra, const std::map<std::int64_t, Polynomial>& parts,
                  const Expr& unit, std::int64_t step, Signs gap, Signs wanted) {
  Expr form = 0;
  Expr quotient = 0;
  for (const auto& [degree, part] : parts) {
    const std::int64_t power = (parts.rbegin()->first - degree) / step;
    form = form + (power == 0 ? algebra.expr(part) : algebra.expr(part) * pow(unit, power));
    for (std::int64_t lower = 0; lower < power; ++lower) {
      quotient =
          quotient - (lower == 0 ? algebra.expr(part) : algebra.expr(part) * pow(unit, lower));
    }
  }
  Combine rule{form + (unit - 1) * quotient, {{form, wanted}, {unit - 1, gap}}};
  if (gap != Signs::zero) {
    rule.parts.push_back({quotient, gap | Signs::zero});
  }
  return rule;
}

Outcome by_unit_of(Search& search, const Goal& goal, std::size_t index,
                   const Search::Tactic& then) {
  const Fact& fact = goal.facts[index];
  Algebra algebra;
  const Ratio claim = algebra.ratio(goal.claim.expr);
  const Polynomial given = algebra.ratio(fact.expr).above;
  if (!claim.below.constant() || !has_only_variables(algebra)) {
    return {};
  }
  const auto parts = homogeneous_parts(claim.above, algebra.atoms().size());
  const auto sides = homogeneous_parts(given, algebra.atoms().size());
  if (parts.size() < 2 || sides.size() != 2) {
    return {};
  }
  const Expr below = -algebra.expr(sides.begin()->second);
  const Signs sign = evident_signs(search, goal, below);
  const std::int64_t degree = sides.rbegin()->first - sides.begin()->first;
  std::int64_t step = degree;
  for (const auto& part : parts) {
    step = std::gcd(step, part.first - parts.begin()->first);
  }
  if ((sign != Signs::positive && sign != Signs::negative) || degree / step > Algebra::max_root) {
    return {};
  }
  const Expr ratio = algebra.expr(sides.rbegin()->second) / below;
  const Expr unit = pow(ratio, Rational(step, degree));
  const Search::Tactic from_fact = [&](const Goal& part) {
    return search.apply(part, Combine{fact.expr / below, {{below, sign}}});
  };
  const Search::Tactic from_power = [&](const Goal& part) {
    return search.apply(part, Raise{unit, 1, static_cast<int>(degree / step)}, from_fact);
  };
  const Search::Tactic freed = [&](const Goal& part) {
    return search.apply(part, forgetting(part, [&](std::size_t i) { return i == index; }), then);
  };
  const Combine rule =
      raised_by(algebra, parts, unit, step, product_signs(fact.signs, sign), goal.claim.signs);
  std::vector tactics{freed, step == degree ? from_fact : from_power};
  tactics.resize(rule.parts.size());
  return given_value(search, goal, unit, [&](const Goal& defined) {
    return search.apply_each(defined, rule, tactics);
  });
}

Outcome by_any_unit(Search& search, const Goal& goal, const Search::Tactic& then) {
  std::vector<Search::Attempt> attempts;
  for (std::size_t i = 0; i < goal.facts.size(); ++i) {
    const auto& [expr, signs] = goal.facts[i];
    if (!within(Signs::nonzero, signs) && expr.variables() == goal.claim.expr.variables() &&
        search.shape(expr).polynomial) {
      attempts.emplace_back([&, i] { return by_unit_of(search, goal, i, then); });
    }
  }
  return search.in_turn(attempts);
}

Outcome by_unit_and_reductions(Search& search, const Goal& goal) {
  return by_any_unit(search, goal, by_reductions(search));
}

Outcome by_unit_and_any_method(Search& search, const Goal& goal) {
  return search.guess([&] { return by_any_unit(search, goal, {}); });
}

bool is_constrained_ratio(Search& search, const Goal& goal) {
  return is_constrained(goal) && !has_functions(search, goal) &&
         goal.claim.expr.variables().size() > 1;
}

}  // namespace

Method homogenising_method() {
  return {.name = "homogenising",
          .meaning = "An assumption is used to give all terms one degree, and is then dropped.",
          .turns = {{.stage = Stage::reducing,
                     .place = 50,
                     .run = by_unit_and_reductions,
                     .applies = is_constrained_ratio},
                    {.stage = Stage::competing,
                     .place = 55,
                     .run = by_unit_and_any_method,
                     .applies = is_constrained_ratio}}};
}

}  // namespace proviso::proof
